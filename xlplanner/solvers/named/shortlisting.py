"""The local search again, with each person held to a shortlist of lines.

Many rules about runs make a large automaton, and so a slow best line. But a good roster uses only
lines that are nearly the best at the rows' true prices. Among those a sweep takes a twentieth of
the time, which allows softer rows and far more sweeps.
"""

from collections.abc import Generator, Iterator

import numpy as np

from xlplanner.model.arrays import Floats
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.incumbent import Incumbent
from xlplanner.solvers.named.kernels.shortlists import Shortlists
from xlplanner.solvers.named.kernels.state import LINK, ProblemData
from xlplanner.solvers.named.kernels.sweeps import price_lines, quick_sweep
from xlplanner.solvers.named.search import Search, effort

AT_A_TIME = 4  # sweeps between looks at the roster and the clock


def is_worth_it(data: ProblemData) -> bool:
    """Whether lines are slow to find, and short enough for a shortlist to hold a real choice."""
    has_prices = ((data.step_costs > 0) & (data.step_costs < data.short)).any()
    slow = data.following.shape[1] >= (
        tuning.MANY_PRICED_STATES if has_prices else tuning.MANY_STATES
    )
    return slow and not data.repeats and data.costs.shape[1] <= tuning.MOST_SHORTLISTED_DAYS


def draw_up(search: Search, prices: Floats, margin: float) -> Generator[None, None, Shortlists]:
    """Everyone's lines that come within `margin` of their best, at these prices of the rows."""
    data, space, (people, days) = search.data, search.workspaces[0], search.lines.shape
    plan = effort(tuning.QUICK[0], len(data.alike), tuning.SHORTLIST_WIDTH, margin)
    lines, results, found = search.lines.copy(), np.zeros((people, 2)), []
    for person in np.arange(people, dtype=np.int64)[:, None]:
        space.links[0]["day"] = -1
        price_lines(data, space, lines, prices, person, np.arange(days), plan, results)
        links = space.links[: np.argmax(space.links["day"] < 0)].copy()
        links["cost"] -= space.prices[links["day"], links["duty"]]
        links["duty"] = data.alike[links["duty"]]
        found.append(links)
        if len(found) % 20 == 0:
            yield
    first, end = np.cumsum([0, *map(len, found)]), days * tuning.SHORTLIST_WIDTH
    room = np.zeros(end + 1), np.zeros(end + 1, np.int64), np.zeros(space.prices.shape, np.int64)
    return Shortlists(np.concatenate(found, dtype=LINK), first, end, *room)


def quick_cycle(search: Search, incumbent: Incumbent, sweeps: int) -> Iterator[None]:
    """Stiffens the rows a little over so many sweeps, drawing up new shortlists now and then."""
    data, scale, (people, days) = search.data, incumbent.scale, search.lines.shape
    prices, due = search.multipliers.copy(), 0  # the multipliers swing, so these are their mean
    for swept in range(sweeps):
        if swept == due:
            shortlists = yield from draw_up(search, prices, tuning.SHORTLIST_MARGIN * scale)
            due += int(np.clip(swept, *tuning.REDRAW_AFTER))
        stiffness = scale * np.interp(swept / sweeps, (0, 1), tuning.QUICK_STIFFNESS)
        quick_sweep(
            data, search.workspaces[0], search.lines, search.counts, search.multipliers,
            search.random.permutation(people), np.arange(days), shortlists,
            float(stiffness), tuning.QUICK_RATE, scale * tuning.QUICK_NOISE,
        )  # fmt: skip
        prices += (search.multipliers - prices) / min(swept + 2, 100)
        if swept % AT_A_TIME == 0:
            incumbent.offer(search.found())
            yield
    search.multipliers[:] = prices
