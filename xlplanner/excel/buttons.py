"""The one table of buttons. The ribbon is drawn from it, and clicks are looked up in it."""

from dataclasses import dataclass
from functools import partial

from xlplanner.excel import actions
from xlplanner.excel.job import Action


@dataclass(frozen=True)
class Button:
    """A control on the Planner tab, and the action that it runs."""

    id: str  # letters, digits and underscores
    group: str
    label: str
    icon: str  # one of Office's own
    tip: str
    action: Action
    reads: bool = True  # it is given the workbook's cells; only one such button runs at a time
    asks: str = ""  # a question to put first
    menu: str = ""  # the menu that it sits in


TEMPLATES = {
    "shop": ("Shop", "Who does what, with shifts that start and end as needed."),
    "restaurant": ("Restaurant", "Split days around lunch and dinner, with a keyholder."),
    "call-centre": ("Call centre", "From a forecast of calls to a roster with breaks."),
    "ward": ("Ward", "Who is on early, late and night shifts."),
    "fire-station": ("Fire station", "Crews on a pattern, with cover for leave."),
    "doctors": ("Doctors' rota", "Posts, on-call duties and fair holidays."),
    "rotation": ("Rotation", "Design a pattern that everyone works in turn."),
    "days-off": ("Days off", "Who works which days, for months ahead."),
    "shifts": ("Shifts", "Which shifts to run, with no staff list."),
}
MORE_SHEETS = {
    "Contracts": "Hours, shift lengths and rest that several people share.",
    "Skills": "Who can do what.",
    "Availability": "When people can work, as a grid of people by days.",
    "Requests": "Leave, fixed shifts and wishes.",
    "Breaks": "The breaks that a shift must have.",
    "Cover": "Who must be there, such as a keyholder.",
    "Rules": "Your own rules, such as at most two Sundays a month.",
    "Rule examples": "Rows to copy into Rules.",
    "Patterns": "Fixed patterns, such as four on and four off.",
    "Pay": "Overtime, and extra pay for nights or Sundays.",
    "Costs": "What a shift costs, in a plan with no staff list.",
    "Dates": "Names for sets of days, such as school holidays.",
    "Codes": "Your own abbreviations.",
    "Past shifts": "What was worked just before this period.",
}
MENUS = {  # each one's icon and tip
    "New": ("FileNew", "Start a workbook from a template."),
    "More sheets": ("SheetInsert", "Show or add a sheet that only some workplaces need."),
}


def _sheet(name: str, tip: str) -> Button:
    key, action = name.lower().replace(" ", "_"), partial(actions.more_sheets, name)
    return Button(f"sheet_{key}", "Start", name, "SheetInsert", tip, action, menu="More sheets")


def _new(kind: str, blank: bool) -> Button:
    label, tip = TEMPLATES[kind]
    return Button(
        f"{'blank' if blank else 'new'}_{kind.replace('-', '_')}",
        "Start",
        f"{label} ({'blank' if blank else 'example'})",
        "FileNew" if blank else "TableInsert",
        tip,
        partial(actions.new, kind, label, blank),
        reads=False,
        menu="New",
    )


BUTTONS = (
    *(_new(kind, blank) for blank in (False, True) for kind in TEMPLATES),
    Button("from_rota", "Start", "Start from my rota", "ImportExcel",
           "Open a rota that you already have, then press this. It makes a planner's workbook for "
           "the next period, and leaves yours as it is.", actions.from_rota),
    *(_sheet(name, tip) for name, tip in MORE_SHEETS.items()),
    Button("demand", "Plan", "Demand", "ChartTypeColumnInsertGallery",
           "Work out from the Forecast sheet how many people you need.", actions.demand),
    Button("check", "Plan", "Check", "ReviewAcceptChange",
           "Look for mistakes, and check the roster after you have typed in it.", actions.check),
    Button("solve", "Plan", "Solve", "MacroPlay",
           "Make the plan and put it in this workbook. You can keep working.", actions.solve),
    Button("what_if", "Plan", "What if", "WhatIfAnalysisMenu",
           "Try one more hire, or other hours, in a copy. Press it again there to see both plans "
           "side by side.", actions.what_if),
    Button("stop", "Plan", "Stop", "CancelRequest",
           "Finish now, and keep the best plan found so far.", actions.stop, reads=False),
    Button("cover", "Changes", "Cover", "AddressBook",
           "Click a shift in Roster first. See who could take it, or swap.", actions.cover),
    Button("replan", "Changes", "Re-plan", "Refresh",
           "Mend the roster after sickness or new demand, changing as little as possible.",
           actions.replan, asks="From which date may shifts change? Type a date, or today."),
    Button("detail", "Changes", "Draw shifts", "CalendarViewGallery",
           "From a Days off plan, start a roster of shifts for some of its weeks.", actions.detail,
           asks="From which date, and for how many weeks? For example: 2027-03-01, 2"),
    Button("next", "Changes", "Next period", "CalendarInsert",
           "Start the next period's workbook, with this roster as its past.", actions.next_period),
    Button("share", "Results", "Share", "FileSendAsAttachment",
           "Write the roster, calendars and request page for staff, and apart from them payroll "
           "hours and files for Teams Shifts and Deputy.", actions.share),
    Button("report", "Results", "Open report", "WebPagePreview",
           "See the latest plan in your browser.", actions.open_report, reads=False),
    Button("help", "Help", "Help", "Help",
           "How to get from an empty workbook to a roster.", actions.show_help, reads=False),
)  # fmt: skip
