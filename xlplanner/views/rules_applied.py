"""The Rules applied table: each row of Rules said back, and how the roster fares under it."""

from collections.abc import Sequence

from xlplanner.model import Place, PlanKind, Problem, Result, Rule, RuleKind
from xlplanner.model.result import Margin, Standing
from xlplanner.model.rule_words import bare, between, counted
from xlplanner.model.rules import Span
from xlplanner.model.words import count, hours, listed, number
from xlplanner.views import palette
from xlplanner.views.rule_sentences import sentence
from xlplanner.views.table import Column, Entry, Marked, Table

KEPT = palette.MET._replace(label="Kept")
PRICED = palette.Tone("Not kept, at a price", "FBEBA8")
TITLES = "In plain words", "Whom it binds", "Kept?", "Closest to the limit", "Their figure", "Where"
MOST_BOUND = 12  # names in a cell
MOST_CLOSEST = 4


def rules_applied(result: Result) -> Table | None:
    """Returns the table, or None if Rules has no rows. With no roster, it only says them back."""
    problem = result.problem
    if not problem.rules:
        return None
    standings = {id(standing.rule): standing for standing in result.verdict.rules}
    rows: list[list[Entry]] = []
    for rule in problem.rules:
        standing = standings.get(id(rule))
        fares = _fares(problem, standing) if standing else (_unjudged(problem, rule), None, None)
        bound = _people(problem, rule.people, MOST_BOUND)
        rows.append([sentence(problem, rule), bound, *fares, _link(rule.place)])
    note = "How each row of Rules was understood. If one is not what you meant, change its row."
    if standings:
        kept = sum(not standing.breached_by for standing in standings.values())
        note = f"{kept} of {count(len(standings), 'rule')} kept. {note}"
    return Table([Column(title) for title in TITLES], rows, note=note).without_empty(TITLES[2:])


def _link(place: Place | None) -> Entry:
    if place is None:
        return None
    row = "".join(filter(str.isdigit, place.cell or ""))
    return Marked(f"{place.sheet}, row {row}" if row else place.sheet, link=place)


def _people(problem: Problem, names: Sequence[str], most: int) -> str:
    if len(names) == len(problem.people) > 2:
        return f"All {len(names)} people"
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    return listed(names) or "Nobody"


def _unjudged(problem: Problem, rule: Rule) -> str | None:
    if problem.kind is PlanKind.SHIFTS:
        return "Not used: a Shifts plan names nobody"
    return None if problem.in_force(rule) else "Waits until you use Detail"


def _fares(problem: Problem, standing: Standing) -> tuple[Entry, str | None, str | None]:
    closest = standing.closest
    if not closest or not (closest[0].found or closest[0].limit):
        return _kept(problem, standing), None, None
    names = _people(problem, [margin.name for margin in closest], MOST_CLOSEST)
    return _kept(problem, standing), names, _figure(problem, standing.rule, closest)


def _kept(problem: Problem, standing: Standing) -> Marked:
    if not standing.breached_by:
        return Marked(KEPT.label, KEPT)
    said = f"Not kept for {_people(problem, standing.breached_by, MOST_CLOSEST)}"
    said = said.replace("for All ", "for all ", len(standing.breached_by) == len(problem.people))
    if standing.rule.weight is None:
        return Marked(said, palette.BROKEN)
    return Marked(f"{said}, at a cost of {number(standing.cost)}", PRICED)


def _figure(problem: Problem, rule: Rule, closest: Sequence[Margin]) -> str:
    """What those closest to the limit have; and when, if that is the same for them all."""
    _, found, limit, _, days = closest[0]
    same_days = all(margin.days == days for margin in closest)
    when = f" {between(problem.calendar, *days)}" if days and same_days else ""
    match rule.kind:
        case RuleKind.REST_AFTER:
            return f"{hours(max(found, 0))} of rest{when}"
        case RuleKind.DAYS_BETWEEN_RUNS | RuleKind.DAYS_OFF_AFTER:
            return f"{count(found, 'day')} between shifts{when}"
        case RuleKind.MAX_IN_A_ROW | RuleKind.MIN_IN_A_ROW:
            return f"{counted(rule, found)} in a row{when}"
        case RuleKind.SHARE_FAIRLY:
            return f"{counted(rule, found)}{when}; a fair share is up to {bare(rule, limit)}"
    if limit == rule.value:
        return f"{counted(rule, found)}{when}"
    why = "in all" if rule.per.span is Span.AVERAGE else "pro rata"
    return f"{counted(rule, found)}{when}; the limit is {bare(rule, limit)} {why}"
