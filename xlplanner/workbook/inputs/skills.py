"""Reads who can do each activity, from the Skills sheet or a list of skills on Staff."""

from collections.abc import Iterable
from dataclasses import replace

from xlplanner.model import Person, Problem, Rule, RuleKind
from xlplanner.model.people import TOP_SKILL
from xlplanner.model.rules import Selection
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.names import Names, key, parse_list, quoted, text
from xlplanner.workbook.inputs.people import Team, distinct
from xlplanner.workbook.inputs.sheets import SKILL_LIST, SKILLS, STAFF
from xlplanner.workbook.inputs.table import Row, Table


def read_skills(
    book: Book, team: Team, problem: Problem
) -> tuple[tuple[Person, ...], tuple[Rule, ...]]:
    """Returns the people with their levels at activities and posts, and the rules of skills.

    In a plan with no activities a skill may be named after a shift. The rules bar it to others.
    """
    posts = [post for found in problem.posts.values() for post in found]
    work = Names([*problem.activities, *posts])
    names_shifts = (not problem.activities or problem.call_types) and not book.errors
    named = skills_named(book) if names_shifts else Names()
    shifts = [shift.name for shift in problem.duty_types if named.find(shift.name)]
    wanted = Names([*work, *shifts])
    skills = _read_skills(book, team, wanted) if wanted else {}
    if named and not wanted:
        message = "Skills are not used, as this plan has no activities."
        book.note(book.table(SKILLS, only=()).place(), message, "unread")
    for name in skills if problem.activities else ():
        if not skills[name] and not shifts:
            message = f"{name} has no skill that this plan needs, and so gets no work."
            book.note(book.table(SKILLS).place(), message, "no_skills")
    rules = []
    for shift in shifts:
        if unable := tuple(name for name in skills if wanted.find(shift) not in skills[name]):
            named_one, place = frozenset({shift}), book.table(SKILLS).place(shift)
            barred = Selection(named_one - problem.call_names, calls=named_one & problem.call_names)
            rules.append(Rule(RuleKind.AT_MOST, unable, barred, 0, place=place))
    spellings = {name: work.find(name) or name for name in (*work, *posts)}
    levels = {
        person: {name: able[first] for name, first in spellings.items() if first in able}
        for person, able in skills.items()
        if work
    }
    return tuple(replace(p, skills=levels.get(p.name)) for p in team.people), tuple(rules)


def skills_named(book: Book) -> Names:
    """Everything that Skills or Staff names as a skill, before the activities are known."""
    found = Names()
    for sheet in (SKILLS, STAFF):
        grid = book.grid(sheet)
        if (header := layout.find_header(grid, sheet)) is None:
            continue
        rows = [cells for _, cells in layout.data_rows(grid, header)]
        for at, heading in enumerate(grid[header]):
            column = layout.headings(sheet).find(heading)
            if column is SKILL_LIST:
                for cell in {cells[at] for cells in rows if at in cells}:
                    for name in parse_list(cell) if book.reads(column, cell) else ():
                        found.add(name)
            elif sheet.others and not (column or layout.is_remark(heading)) and text(heading):
                filled = (cells[at] for cells in rows if at in cells)
                if any(book.reads(sheet.others, cell) for cell in filled):
                    found.add(text(heading))
    return found


def _read_skills(book: Book, team: Team, activities: Names) -> dict[str, dict[str, int]]:
    table = book.table(SKILLS, only=list(activities))
    names = team.names
    listing = [row for row in book.table(STAFF) if row["Skills"]]
    rows = distinct(book, table, "Name")
    if not listing and not any(row.others or row["Skills"] for row in rows.values()):
        _check_columns(book, table, activities, skills_named(book))
        return {}
    skills: dict[str, dict[str, int]] = {name: {} for name in names}
    for row in (*listing, *rows.values()):
        if name := book.find(names, row["Name"], row, "Name", "on Staff"):
            skills[name] |= dict.fromkeys(_listed(book, row, activities), TOP_SKILL)
            skills[name] |= {activity: level for activity, level in row.others.items() if level}
    _check_columns(book, table, activities, skills_named(book))
    return skills


def _listed(book: Book, row: Row, activities: Names) -> Iterable[str]:
    for name in row["Skills"] or ():
        if found := activities.find(name):
            yield found
        elif key(name) in ("all", "everything", "any"):
            yield from activities
        elif " " in name and all(map(activities.find, name.split())):
            yield from (activities.find(word) or word for word in name.split())
        elif activities.near(name, 0.75) or any(
            map(activities.find, name.replace("/", " ").split())
        ):
            message = f"{quoted(name)} is not an activity.{activities.hint(name)}"
            book.error(row.place("Skills"), f"{message} Put commas between them.", "unknown_name")
        else:
            message = f"{quoted(name)} is not an activity of this plan, so it was not read."
            book.note(row.table.place("Skills"), message, "unread")


def _check_columns(book: Book, table: Table, activities: Names, named: Names) -> None:
    """Reports each activity that has no column: as an error if another column may be meant."""
    spare = Names(name for name in named if not activities.find(name))
    for activity in activities:
        if not table or activity in table.columns or named.find(activity):
            continue
        header = list(map(text, book.grid(SKILLS)[table.header]))
        near = spare.near(activity)
        if near in header:
            place = Row(table, 0, cells={"": (table.header, header.index(near))}).place()
            message = f"{quoted(near)} is not an activity. Did you mean {quoted(activity)}?"
            book.error(place, f"{message} Spell it the same on every sheet.", "near_miss")
        elif spare and not table.others and "Skills" not in table.columns:
            message = f"No column is headed {quoted(activity)}. Add one, with an x for each person"
            book.error(table.place(), f"{message} who can do it.", "missing_column")
        elif named:
            message = f"No column is headed {quoted(activity)}, so nobody can do it."
            book.note(table.place(), message, "no_skills")
