"""From one shift to the next."""

from tests.naive.cells import DAY, listed
from tests.naive.opinion import BROKEN

LOOK_BACK = 7  # days: longer than any Min rest


def judge(cells, diary, opinion):
    """Tests each duty against the one before it."""
    for name in cells.staff:
        for duty in diary.of(name):
            earlier = (diary.on(name, duty.date - DAY * back) for back in range(1, LOOK_BACK))
            before = next(filter(None, earlier), None)
            if before and before.shift and before.date == duty.date - DAY:
                barred = listed(cells.shifts[before.shift].get("Cannot be followed by"))
                opinion.test(BROKEN, "succession", name, duty.date, duty.shift in barred)
            if before and before.end and duty.start:
                rest = cells.hours_between(before.end, duty.start)
                opinion.test(BROKEN, "overlap", name, duty.date, -rest)
                if rest >= 0 and (least := cells.limit(name, "Min rest")):
                    opinion.test(BROKEN, "min_rest", name, duty.date, least - rest)
