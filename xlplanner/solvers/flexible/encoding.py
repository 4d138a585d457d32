"""From Constraints to the search's arrays."""

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.primitives import (
    SHIFT_MINUTES,
    UNEVEN,
    Constraints,
    Watch,
)
from xlplanner.model import HOUR, Calendar, Demand, Problem, Shift
from xlplanner.model.arrays import Floats, Ints, Records
from xlplanner.policy.fit import weeks
from xlplanner.policy.prices import DRIFT_PRICE, EARLIER_PRICE, STEADY, WANDER_PRICE
from xlplanner.solvers.breaks.presence import at_work
from xlplanner.solvers.flexible import rosters
from xlplanner.solvers.flexible.day_tables import day_tables
from xlplanner.solvers.flexible.kernels import state as layout
from xlplanner.solvers.flexible.kernels.annealing import JOINT_MOVES, MOVES
from xlplanner.solvers.flexible.kernels.state import AWAY, FIRM, NEVER, NOWHERE, State
from xlplanner.solvers.flexible.layers import Layers
from xlplanner.solvers.flexible.people import People
from xlplanner.solvers.flexible.splits import shortlists
from xlplanner.solvers.records import Record
from xlplanner.solvers.rng import new_rng
from xlplanner.solvers.shift_grid import Gaps, ShiftGrid, slots_for
from xlplanner.solvers.totals import dearest_change

LONGEST_MOVE = 10  # N3 changes five days for two people


def encode(constraints: Constraints, demand: Demand, lanes: int, watch: Watch = iter) -> State:
    """A state with an empty roster, but for what is pinned, and spare rows for so many lanes."""
    problem, calendar = constraints.problem, constraints.problem.calendar
    count, days, activities = len(constraints.people), calendar.days, max(len(demand.activities), 1)
    grid, terms = ShiftGrid(constraints, demand), np.zeros((count, days), layout.TERMS)
    splits = shortlists(constraints, grid, demand)
    tables = day_tables(constraints, grid, splits, watch)
    people = People(constraints, grid, terms, watch)
    layers = Layers(constraints, grid, people)
    past = _days_of_history(problem, people)
    terms["table"], terms["splits"], terms["published"] = tables.table, tables.splits, -1
    terms["shape"] = [[grid.shape_of(p.name, day) for day in range(days)] for p in problem.people]
    partners = (people.people["last_link"] - people.people["first_link"]).max()
    steps = LONGEST_MOVE * (1 + int(partners)) + 2
    rows = count * days + len(problem.published.shifts if problem.published else ()) + lanes * steps
    clock_of, clocks = _clocks(grid, splits)
    lane = np.zeros(1, layout.LANE)[0]
    lane["width"] = calendar.slots
    state = State(
        site=_site(constraints, grid, people, activities),
        clock=grid.clock.astype(np.int64),
        clock_of=clock_of,
        gaps=_gaps([gaps for _, gaps in clocks], grid.most_parts),
        weekend_of=_weekends(calendar),
        terms=terms,
        day_costs=tables.day_costs,
        day_short=tables.day_short,
        absent=tables.absent,
        starts=tables.starts,
        reach=tables.reach,
        kinds_of=np.array([people.kinds_of(options) for options, _ in clocks]),
        unpaid=grid.unpaid,
        break_windows=grid.break_windows,
        skill_costs=_skill_costs(constraints, terms, activities),
        entries=people.entries,
        sequences=people.sequences,
        steps=people.steps,
        ends=people.day_sets(),
        links=people.links,
        rests=people.rests,
        history=np.zeros((count, past, 2), np.int64),
        activity_sets=people.activity_sets(activities),
        activity_bits=np.array(list(people.activity_bits.values()), np.int64),
        roles=layers.roles,
        layers=layers.layers,
        live=np.arange(count * days, dtype=np.int64).reshape(count, days),
        shifts=np.zeros(rows, layout.SHIFT),
        tasks=np.full((rows, grid.per_day + grid.longest), AWAY, np.int16),
        breaks=np.full((rows, len(problem.breaks) * grid.most_parts), NOWHERE, np.int64),
        works=np.zeros((count, days), np.int64),
        kinds=np.zeros((count, past + days), np.int64),
        people=people.people,
        sums=people.sums,
        cells=_cells(problem, demand, activities),
        gain=np.zeros((calendar.slots, activities), np.float32),
        loss=np.zeros((calendar.slots, activities), np.float32),
        spells=layers.spells,
        lane=lane,
        rng=new_rng(0),
        members=np.arange(count, dtype=np.int64),
        drafts=np.arange(rows - lanes * steps, rows, dtype=np.int64),
        tally=np.zeros((len(MOVES + JOINT_MOVES), 2), np.int64),
        table=np.full((grid.longest + 1, activities), np.array((0, NEVER), layout.STEP)),
        able=np.zeros(activities, np.uint16),
        cheapest=np.zeros(grid.longest + 1, np.float32),
        guide=np.zeros(grid.longest + 1),
        leaning=np.zeros(activities, np.float32),
    )
    _add_settled_days(constraints, people, state)
    rosters.load(problem, state)
    return state


def _clocks(
    grid: ShiftGrid, splits: list[list[Gaps]]
) -> tuple[Ints, list[tuple[DayOptions, Gaps]]]:
    """State.clock_of, and the options and gaps of each table to which it points."""
    tables, firsts = list[tuple[DayOptions, Gaps]](), dict[object, int]()
    clock_of = np.zeros(len(splits), np.int64)
    for day, ways in enumerate(splits):
        clock_of[day] = firsts.setdefault((grid.options(day), *ways), len(tables))
        if clock_of[day] == len(tables):
            tables += [(grid.options(day, 0, gaps), gaps) for gaps in ways]
    return clock_of, tables


def _gaps(ways: list[Gaps], most_parts: int) -> Ints:
    table = np.zeros((len(ways), 2 * most_parts - 1), np.int64)
    for row, gaps in zip(table, ways, strict=True):
        row[: 1 + 2 * len(gaps)] = len(gaps), *np.ravel(gaps)
    return table


def _days_of_history(problem: Problem, people: People) -> int:
    """As many as any sequence or rest could reach back to."""
    rests = np.where(
        people.rests["bit"], people.rests["days"] + people.rests["run"], -people.rests["first"]
    )
    reach = max(people.sequences["length"].max(initial=0), rests.max(initial=0))
    return min(-problem.known_from, int(reach))


def _add_settled_days(constraints: Constraints, people: People, state: State) -> None:
    """Works out the kinds of History's days and of pinned ones, by their own times."""
    problem, past = constraints.problem, state.site["past"]
    for at, person in enumerate(constraints.people if past or problem.pinned else ()):
        before = [person.outside[day] for day in range(-past, 0)]
        state.kinds[at, :past] = people.kinds_of(DayOptions.of(problem, before))
        for shift in before if len(people.rests) else ():
            if shift and shift.span:
                state.history[at, shift.day] = [problem.calendar.elapsed(0, m) for m in shift.span]
        pinned = [day for day in range(state.site["days"]) if (person.name, day) in problem.pinned]
        shifts = [problem.published_on(person.name, day) for day in pinned]
        state.shifts["kinds"][state.live[at, pinned]] = people.kinds_of(
            DayOptions.of(problem, shifts)
        )
        for shift in filter(None, shifts if state.people[at]["activity_bits"] else ()):
            _add_activities(problem, people, state, at, shift)


def _add_activities(problem: Problem, people: People, state: State, at: int, shift: Shift) -> None:
    """Counts a pinned shift's activities, of which the search has no slots."""
    minutes = [problem.minutes_on(chosen, shift) for chosen in people.activity_bits]
    state.shifts["kinds"][state.live[at, shift.day]] |= state.activity_bits @ np.sign(minutes)
    terms = state.terms[at, shift.day]
    for total, times, _ in state.entries[terms["last_entry"] : terms["last_spent"]]:
        state.sums["total"][total] += times * minutes[state.sums["activities"][total]]


def _site(constraints: Constraints, grid: ShiftGrid, people: People, activities: int) -> Record:
    problem, interval, site = constraints.problem, grid.interval, np.zeros(1, layout.SITE)[0]
    calendar, weights = problem.calendar, problem.weights
    for field, value in {
        "days": calendar.days,
        "per_day": grid.per_day,
        "slots": calendar.slots,
        "interval": interval,
        "repeats": calendar.repeats,
        "activities": activities,
        "shortest_activity": max(slots_for(problem.shape.shortest_activity, interval), 1),
        "handover": slots_for(problem.shape.handover, interval),
        "day_slots": slots_for(SHIFT_MINUTES, interval),
        "splits": grid.most_parts > 1,
        "past": _days_of_history(problem, people),
        "crews": (people.links["always"] * people.links["price"] >= FIRM).any(),
        "overstaffing": weights.overstaffing * interval / 15,
        "activity_change": weights.activity_changes,
        "roster_change": 0 if problem.published is None else weights.roster_changes,
        "drift": weights.steadiness * DRIFT_PRICE / HOUR,
        "earlier": weights.steadiness * EARLIER_PRICE / HOUR,
        "wander": weights.steadiness * WANDER_PRICE / HOUR * bool(weeks(calendar)),
        "steady": STEADY,
        "into_week": calendar.day_of_week(0),
        "uneven": UNEVEN,
        "dearest_change": dearest_change(constraints, grid.longest * interval),
    }.items():
        site[field] = value
    return site


def _weekends(calendar: Calendar) -> Ints:
    others = np.full((calendar.days, max(map(len, calendar.weekends), default=1) - 1), -1, np.int64)
    for weekend in calendar.weekends:
        for day in weekend:
            others[day, : len(weekend) - 1] = [other for other in weekend if other != day]
    return others


def _skill_costs(constraints: Constraints, terms: Records, width: int) -> Floats:
    """A row for each person, and one more for each day that is locked to some activities."""
    problem, activities = constraints.problem, constraints.problem.activities
    levels = np.zeros((len(constraints.people), width))
    levels[:, : len(activities)] = [person.levels for person in constraints.people]
    price = problem.weights.skill * problem.calendar.interval / HOUR
    rows = list(np.where(levels > 0, price * (levels.max(axis=0, initial=0) - levels), FIRM))
    for at, person in enumerate(constraints.people):
        terms["skills"][at] = at
        for day, allowed in person.only_activities.items():
            terms["skills"][at, day] = len(rows)
            rows.append(np.where([name in allowed for name in activities], rows[at], FIRM))
    return np.array(rows, np.float32).reshape(-1, width)


def _cells(problem: Problem, demand: Demand, width: int) -> Records:
    cells, used = np.zeros((problem.calendar.slots, width), layout.CELL), len(demand.activities)
    present = at_work(problem, (*problem.history.shifts, *problem.pinned_roster.shifts))
    for field, people in ("needed", demand.needed), ("most", demand.most), ("present", present):
        cells[field][:, :used] = people.T
    return cells
