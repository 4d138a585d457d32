"""The cycle of a Rotation plan: as a grid of weeks, and as a row for Patterns."""

from xlplanner.model import Problem, rotation
from xlplanner.model.patterns import Pattern
from xlplanner.model.rotation import WEEK
from xlplanner.model.words import WEEKDAYS, all_times, day_name
from xlplanner.views import palette
from xlplanner.views.table import Column, Entry, Form, Marked, Table, in_hours


def weeks(problem: Problem) -> Table | None:
    """Returns the cycle with a row for each week; None unless a cycle was designed."""
    if (cycle := rotation.cycle_of(problem)) is None:
        return None
    calendar, tones = problem.calendar, palette.tones(problem)
    rows: list[list[Entry]] = []
    crews = rotation.crews(problem)[: len(cycle.days) // WEEK]  # without any who have left Staff
    for week, crew in enumerate(crews):
        names = [day.shift for day in cycle.days[week * WEEK : (week + 1) * WEEK]]
        paid = sum(problem.shift_type(name).paid(problem.shape) for name in names if name)
        days = (Marked(name, tones[name]) if name else "off" for name in names)
        rows.append([week + 1, *days, in_hours(paid), ", ".join(crew), week * WEEK])
    weekdays = (WEEKDAYS[calendar.weekday(cycle.starts + day)] for day in range(WEEK))
    columns = [Column("Week", Form.NUMBER), *map(Column, weekdays), Column("Hours", Form.NUMBER)]
    columns += [Column("Who starts here"), Column("Offset", Form.NUMBER)]
    first = day_name(calendar.date(cycle.starts))
    note = f"From {first}, everyone moves down a row each week, and from the last to the first."
    legend = [
        tones[named.name]._replace(label=f"{named.name} {all_times(named.parts)}")
        for named in problem.shift_types
        if named.parts
    ]
    return Table(columns, rows, note=note, legend=legend)


def pattern_row(problem: Problem, pattern: Pattern) -> dict[str, Entry]:
    """Returns the cells of Patterns for a pattern of named shifts."""
    between = ", " if any(" " in named.name for named in problem.shift_types) else " "
    return {
        "Pattern": pattern.name,
        "Days": between.join(day.shift or "-" for day in pattern.days),
        "Starts": problem.calendar.date(pattern.starts),
        "Weight": pattern.weight,
    }


def for_patterns(problem: Problem, cycle: Pattern) -> Table:
    """Returns the cycle as a table that can be copied onto Patterns."""
    cells, forms = pattern_row(problem, cycle), {"Starts": Form.DATE, "Weight": Form.NUMBER}
    return Table(
        [Column(title, forms.get(title, Form.TEXT)) for title in cells], [[*cells.values()]]
    )
