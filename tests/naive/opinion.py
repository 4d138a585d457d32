"""What the naive judge finds."""

from collections import defaultdict

BROKEN, SHORT = "broken", "short"


class Opinion:
    """Faults by (severity, rule, who, date), each with its size, and costs by their names."""

    def __init__(self):
        self.faults, self.costs = defaultdict(float), defaultdict(float)
        self.kept = set()  # rules that were put to the test and held, somewhere
        self.tried = set()  # of the rows of Rules: (Rule, Counting, Per, whether it was broken)

    def test(self, severity, rule, who, date, excess, price=None, part="Rules"):
        """An excess above 0 is a fault, or a cost if it has a price. True is a fault of no size."""
        if excess <= 0:
            self.kept.add(rule)
        elif price is None:
            self.faults[severity, rule, who, date] += 0 if excess is True else excess
        else:
            self.charge(part, price * excess)

    def charge(self, part, cost):
        """Adds to one part of the penalty."""
        self.costs[part] += cost
