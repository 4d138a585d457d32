"""The page on which staff mark days off and wishes, and get lines to send to the manager."""

from xlplanner.model import PlanKind, Problem, words
from xlplanner.report.page import page_environment
from xlplanner.views import summary

LATER = 182  # days after the next period, for which leave can already be asked


def request_page(problem: Problem) -> str:
    """Returns the page as HTML. It asks about the period after this one, as Next period makes it.

    It holds people's names and the shifts' names, and nothing that anyone has asked for before.
    """
    calendar = problem.calendar
    first, last = calendar.days, 2 * calendar.days - 1
    names = [p.name for p in problem.people if p.last_day is None or p.last_day >= 0]
    return (
        page_environment()
        .get_template("requests.html")
        .render(
            title=problem.title,
            names=sorted(names, key=str.casefold),
            shifts=[duty.name for duty in problem.duty_types] if problem.kind.is_roster else [],
            has_times=problem.kind is not PlanKind.DAYS_OFF,
            current=summary.period(calendar),
            next=summary.period(calendar, first, last),
            example=f"{words.day_name(calendar.date(first))} {calendar.date(first).year}",
            plan={
                "title": problem.title,
                "start": calendar.start.isoformat(),
                "days": calendar.days,
                "later": LATER,
                "weekStarts": calendar.week_starts,
                "weekend": sorted(calendar.weekend_days),
            },
        )
    )
