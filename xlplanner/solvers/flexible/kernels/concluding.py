"""The end of a move: crews follow whoever was moved, and the whole is kept or taken back."""

from xlplanner.solvers.flexible.kernels.best_shift import best_with
from xlplanner.solvers.flexible.kernels.clashes import are_same, must_share
from xlplanner.solvers.flexible.kernels.drafts import abandon, blank, finish, movable, step
from xlplanner.solvers.flexible.kernels.pricing import exchange, price
from xlplanner.solvers.flexible.kernels.state import FIRM, State
from xlplanner.solvers.jit import inner_kernel


@inner_kernel
def _bring_crews(s: State) -> bool:
    """Gives the times of each changed day to all who must share it. False if someone cannot."""
    for index in range(s.lane.steps):
        person, day = s.shifts[s.drafts[index]].person, s.shifts[s.drafts[index]].day
        lead = s.shifts[s.live[person, day]]
        for link in s.links[s.people[person].first_link : s.people[person].last_link]:
            other, length = s.shifts[s.live[link.partner, day]], lead.end - lead.start
            if are_same(other, lead) or not link.always or link.price < FIRM:
                continue
            if must_share(s, link, link.partner, lead):
                row = best_with(s, link.partner, day, lead.split, lead.start, length, length)
            elif must_share(s, link, person, other):
                row = blank(s, link.partner, day)
            else:
                continue
            room = s.lane.steps < len(s.drafts) - 1
            if row < 0 or not (room and movable(s, link.partner, day) and step(s, row)):
                return abandon(s)
    return True


@inner_kernel
def conclude(s: State, row: int) -> bool:
    """Keeps the move if its whole change is below the lane's threshold, or else takes it back."""
    if s.site.crews:
        if not (step(s, row) and _bring_crews(s)) or s.lane.change >= s.lane.threshold:
            return abandon(s)
    else:
        if not finish(s, row):
            return abandon(s)
        s.lane.change += price(s, row)
        if s.lane.change >= s.lane.threshold:
            return abandon(s)
        s.drafts[s.lane.steps] = exchange(s, row)
    s.lane.accepted += s.lane.change
    s.lane.steps, s.lane.change = 0, 0.0
    return True
