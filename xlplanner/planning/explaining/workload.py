"""Workload that a Days off plan leaves uncovered, on the worst of its days."""

from dataclasses import replace

from xlplanner.model import Finding, Person, Shift, Stretch
from xlplanner.model.workload import usual_day
from xlplanner.planning.explaining.inquiry import Inquiry, Remedy, easiest, obstacle_in
from xlplanner.planning.explaining.obstacles import spelt, tallied


def explain_workload(inquiry: Inquiry, finding: Finding, day: int) -> Finding:
    """The finding, with what stops each person who has the skill, and the easiest remedy."""
    activity = finding.subject or ""

    def ask(person: Person) -> tuple[str, Remedy | None]:
        if inquiry.roster.on(person.name, day):
            return "at_work", None
        if obstacle := inquiry.absence(person, day):
            return obstacle, None
        if inquiry.exhausted:
            return inquiry.at_a_glance(person, day), None
        work = Stretch(None, None, activity, minutes=usual_day(person.contract))
        trial = inquiry.give(shift := Shift(person.name, day, (work,)))
        return obstacle_in(trial), inquiry.remedy(shift, trial, "help that day", wholly=False)

    answers = [ask(person) for person in inquiry.problem.people if person.level(activity)]
    if not answers:
        return replace(finding, why=f"There is nobody who can work {activity}.")
    obstacles = tallied(obstacle for obstacle, _ in answers)
    why = f"That day, of the {spelt(len(answers))} who can work {activity}, {obstacles}."
    return replace(finding, why=why, fix=easiest(remedy for _, remedy in answers))
