"""The input sheets and their columns. The help is what a manager sees in the header's note."""

from dataclasses import replace

from xlplanner.model import Kind, RequestKind, RuleKind
from xlplanner.model.rules import Counting
from xlplanner.resources import WORKING_TIME_SETS
from xlplanner.workbook.inputs import kinds, parts
from xlplanner.workbook.inputs.declare import Column, Sheet

# fmt: off
NAME = Column("Name", kinds.TEXT, "The person, as on Staff.",
              ("Employee", "Person", "Staff", "Employee name", "Staff name", "Full name", "Names",
               "Staff member", "Team member", "Worker", "Agent", "Nurse"),
              required=True, lists=("Staff",))
DAY = Column("Day", kinds.DAYS,
             "A date, a weekday, or several: Mon-Fri, Weekend, Every day. Also First Monday, Odd "
             "weeks, Holidays or a name from Dates. Rows for any of those, or for a date, replace "
             "the weekday rows on that day.",
             ("Date", "Days", "Weekday", "Day of week", "Day of the week", "Dates"),
             required=True, carries=True)
FROM = Column("From", kinds.CLOCK, "When it starts, such as 09:00.",
              ("Start", "Start time", "Starts", "Begin", "Time from", "From time"))
TO = Column("To", kinds.CLOCK, "When it ends. At or before From means the next day.",
            ("End", "End time", "Ends", "Finish", "Until", "Time to", "To time"))
TIME = Column("Time", kinds.TIME_OR_RANGE,
              "In place of From and To: a range such as 09:00-12:00, or evenly spaced start times.",
              ("Times", "Hour", "Period", "Slot", "Time slot", "Interval", "Time of day"))

# Each is a column of Contracts and of Staff, and a row of Settings.
LIMITS = {
    "min_minutes_per_week": Column(
        "Min hours per week", kinds.WEEK_HOURS, "Fewest paid hours in a week, with any leave.",
        ("Min weekly hours", "Min hours a week", "Weekly min hours", "Min hours week")),
    "max_minutes_per_week": Column(
        "Max hours per week", kinds.WEEK_HOURS, "Most paid hours in a week, with any leave.",
        ("Max weekly hours", "Max hours a week", "Weekly max hours", "Max hours week")),
    "min_minutes": Column(
        "Min hours", kinds.HOURS, "Fewest paid hours in the whole period.", ("Min total hours",)),
    "max_minutes": Column(
        "Max hours", kinds.HOURS, "Most paid hours in the whole period.", ("Max total hours",)),
    "shortest_shift": Column(
        "Shortest shift", kinds.DAY_HOURS, "In hours, from start to end, breaks included.",
        ("Min shift", "Min shift length", "Min shift hours")),
    "longest_shift": Column(
        "Longest shift", kinds.DAY_HOURS, "In hours, from start to end, breaks included.",
        ("Max shift", "Max shift length", "Max shift hours")),
    "start_times": Column(
        "Start times", kinds.START_TIMES, "When a shift may start, such as 06:00-10:00, 14:00.",
        ("Shift starts", "Allowed starts", "Start window")),
    "min_rest": Column(
        "Min rest", kinds.WEEK_HOURS, "Hours from the end of one shift to the start of the next.",
        ("Rest", "Rest hours", "Min rest hours", "Rest between shifts", "Min rest between shifts")),
    "max_shifts_per_day": Column(
        "Max shifts per day", kinds.whole(1, 4), "2 or more allows split days of flexible shifts. "
        "Blank is 1.", ("Max shifts a day",), folded=True),
    "min_gap": Column(
        "Min gap", kinds.DAY_HOURS, "Fewest hours between the shifts of a split day. Blank is 1.",
        folded=True),
    "max_spread": Column(
        "Max spread", kinds.DAY_HOURS, "Most hours from a day's first start to its last end.",
        folded=True),
    "max_days_per_week": Column(
        "Max days per week", kinds.whole(0, 7), "Most days worked in a week.",
        ("Max days a week", "Max shifts per week")),
    "max_days": Column(
        "Max days", kinds.DAY_COUNT, "Most days worked in the whole period.", ("Max shifts",)),
    "max_days_in_a_row": Column(
        "Max days in a row", kinds.DAY_COUNT, "Most days worked without a day off.",
        ("Max consecutive days", "Max consecutive shifts")),
    "min_days_in_a_row": Column(
        "Min days in a row", kinds.DAY_COUNT, "Fewest days worked between days off.",
        ("Min consecutive days", "Min consecutive shifts")),
    "min_days_off_in_a_row": Column(
        "Min days off in a row", kinds.DAY_COUNT, "Fewest days off together, such as 2.",
        ("Min consecutive days off",)),
    "max_weekends": Column(
        "Max weekends", kinds.DAY_COUNT, "Most weekends with any work, in the whole period.",
        ("Max working weekends", "Max weekends worked")),
    "usual_day": Column(
        "Usual day", kinds.DAY_HOURS, "Hours in a working day, for a Days off plan.",
        ("Day length", "Hours per day", "Usual hours")),
    "working_time": Column(
        "Working time", kinds.WORDS, "A set of limits, breaks and overtime, such as Germany; or "
        "the name of a sheet that holds your own. None switches it off.", folded=True,
        suggests=tuple(WORKING_TIME_SETS)),
    "working_time_except": Column(
        "Working time except", kinds.WORDS, "Rules of that set that do not apply, such as Weekly "
        "max for an opt-out. Rules applied has their names.", folded=True),
}

SETTINGS = Sheet("Settings", "The period to plan, and the limits that hold for everyone.", (
    Column("Setting", kinds.TEXT, "What is being set.",
           ("Settings", "Name", "Option", "Parameter", "Key"), required=True),
    Column("Value", kinds.ANYTHING, "Leave blank to use the default.", ("Values",)),
), ("Setting", "Options", "Setup", "Parameters", "Config", "Configuration"))

SKILL_LIST = Column("Skills", kinds.LIST,
                    "In place of a column per activity: what they can do, such as Till, Floor.",
                    ("Skill", "Activities", "Can do"))

STAFF = Sheet("Staff", "Everyone who can be put on the roster.", (
    Column("Name", kinds.TEXT, "As it should appear on the roster. No two may be the same.",
           NAME.synonyms, required=True),
    Column("Contract", kinds.TEXT, "One of those on Contracts. For one person's exception, "
           "add any column of Contracts to this sheet.",
           ("Contract type", "Contract name", "Employment type"), lists=("Contracts",)),
    Column("Groups", kinds.LIST, "Teams or grades, with commas between, for Cover and Rules.",
           ("Group", "Team", "Teams")),
    Column("Hourly cost", kinds.MONEY, "What an hour of their work costs.",
           ("Hourly rate", "Rate", "Wage", "Hourly wage", "Pay", "Pay rate", "Hourly pay", "Cost",
            "Cost per hour")),
    Column("Email", kinds.TEXT, "Their email address.", ("Email address", "Mail")),
    Column("First day", kinds.DATE, "For someone who joins. Minimums and fair shares go pro rata.",
           ("First working day",), folded=True),
    Column("Last day", kinds.DATE, "For someone who leaves: the last day that they can work.",
           ("Last working day",), folded=True),
    Column("Date of birth", replace(kinds.DATE, parse=lambda cell: cell, dated=False),
           "Picks Working time's rules for young people. Blank means an adult. It is never shared.",
           ("Birth date", "DOB"), folded=True),
    Column("Pattern", kinds.ANYTHING, "One of those on Patterns, if they work to one.",
           lists=("Patterns",), folded=True),
    Column("Offset", kinds.ANYTHING, "Days that they are ahead in the pattern. With 7, they begin "
           "on its eighth day.", ("Offset days", "Pattern offset"), folded=True),
    SKILL_LIST,
    *LIMITS.values(),
), ("People", "Employees", "Team", "Personnel", "Workers", "Staff list", "Employee"))

SKILLS = Sheet(
    "Skills", "Who can do what. Left empty, everyone can do everything.", (NAME, SKILL_LIST),
    ("Skill", "Skills matrix", "Skill matrix", "Competencies", "Qualifications"),
    Column("Activity", kinds.LEVEL, "x if they can do it, or a level from 1 (learning) to 12 (the "
           "same as x). Blank or 0 if they cannot."))

CONTRACTS = Sheet("Contracts", "Hours, shift lengths and rest. Blank takes the value on Settings, "
                  "if there is one.", (
    Column("Contract", kinds.TEXT, "A name to choose on Staff, such as Full time.",
           ("Name", "Contract name", "Contract type", "Type"), required=True),
    *LIMITS.values(),
), ("Contract", "Contract types"))

DEMAND = Sheet(
    "Demand", "How many people you need, and when. Shifts lie within the times that have a row.",
    (DAY, FROM, TO, TIME), ("Demands", "Requirements", "Staff needed", "Needs"),
    Column("Activity", kinds.PEOPLE, "People needed. Add a column for each activity. A column such "
           "as \"Till max\" says how many may be there before it counts as waste."))

BREAKS = Sheet("Breaks", "The breaks that a shift must have.", (
    Column("Break", kinds.TEXT, "Its name, such as Lunch.", ("Name", "Break name"), "Break"),
    Column("Shifts longer than", kinds.DAY_HOURS, "In hours. Every longer shift has this break.",
           ("Longer than", "Shift longer than", "Shifts over"), 0),
    Column("Minutes", kinds.minutes(1), "How long it lasts.", ("Length", "Duration", "Mins"),
           required=True),
    Column("Earliest", kinds.DAY_HOURS, "Hours into the shift at which it may first start.",
           ("Earliest start",), 0),
    Column("Latest", kinds.DAY_HOURS, "Hours into the shift by which it must start.",
           ("Latest start",)),
    Column("Paid", kinds.YES_NO, "Whether it counts as hours worked.", ("Is paid",), "no"),
), ("Break", "Break rules"))

SHIFTS = Sheet("Shifts", "Named shifts, such as Early, Late and Night.", (
    Column("Shift", kinds.TEXT, "Its name or letter, as shown on the roster.",
           ("Name", "Shift name", "Code", "Shift type"), required=True),
    Column("Start", kinds.CLOCK, "When it starts.", ("From", *FROM.synonyms)),
    Column("End", kinds.CLOCK, "At or before Start means the next day.", ("To", *TO.synonyms)),
    Column("Time", parts.TIMES, "In place of Start and End: 07:00-15:00. For a split shift: "
           "10:00-14:00, 17:00-22:00.", ("Times",)),
    Column("Hours", kinds.DAY_HOURS, "Paid hours. Blank: from Start to End, less unpaid breaks.",
           ("Length", "Duration", "Paid hours")),
    Column("Cannot be followed by", kinds.WORDS, "Shifts that are barred on the next day.",
           ("Not followed by", "Can't be followed by"), folded=True),
    Column("Colour", kinds.COLOUR, "A name such as blue, or a code such as #56B4E9.", ("Color",)),
    Column("On call", kinds.YES_NO, "Yes for a duty that goes beside a shift or a day off. It is "
           "paid its Hours, and is not counted as work.", folded=True),
), ("Shift", "Shift types", "Shift patterns"))

COVER = Sheet("Cover", "How many people each named shift needs, or who must be there between two "
              "times.", (
    DAY,
    Column("Shift", kinds.WORDS, "One of those on Shifts. With Early or Long, people on either "
           "count. With commas between, each shift needs this many.", ("Shift name", "Shifts"),
           lists=("Shifts",)),
    replace(FROM, help="In place of Shift: people are needed at every moment from this time, "
            "whatever else they do. With a Group, this is the keyholder or first-aider.",
            folded=True),
    replace(TO, folded=True),
    Column("Time", kinds.TIME_OR_RANGE, "In place of From and To: 09:00-17:00.", ("Times",)),
    Column("Activity", kinds.TEXT, "A post on the shift, such as In charge. It needs the skill, "
           "and a person fills one post a shift.", ("Post",), folded=True),
    Column("Group", kinds.TEXT, "A group from Staff. Blank means anyone.", ("Team", "Groups")),
    Column("Min", kinds.PEOPLE, "Fewest people.", ("Needed", "Required", "People", "At least",
           "Min people", "Min staff"), 0),
    Column("Preferred", kinds.PEOPLE, "People wanted, if more than Min. Min then stays firm, and "
           "Cost under prices each person short of this.", ("Ideal",), folded=True),
    Column("Max", kinds.PEOPLE, "Most people. Blank means no limit.",
           ("At most", "Max people", "Max staff")),
    Column("Cost under", kinds.NUMBER, "The price of each person too few. Blank makes Min firm.",
           folded=True),
    Column("Cost over", kinds.NUMBER, "The price of each person too many. Blank makes Max firm.",
           folded=True),
), ("Shift cover",))

REQUEST_KINDS = kinds.choice(RequestKind, {
    word: kind for kind, said in {
        RequestKind.UNAVAILABLE: ("Not available", "Cannot work", "Can't work", "Off", "Absent"),
        RequestKind.AVAILABLE: ("Only available", "Available only", "Can work"),
        RequestKind.LEAVE: ("Holiday", "Holidays", "Vacation", "Annual leave", "On leave", "Sick",
                            "Sick leave", "PTO"),
        RequestKind.WORK: ("Must work", "Fixed"),
        RequestKind.PREFER_OFF: ("Prefers off", "Prefer not to work", "Wish off"),
        RequestKind.PREFER_WORK: ("Prefers work", "Prefer to work", "Prefer on", "Wish to work"),
    }.items() for word in said
})

REQUESTS = Sheet("Requests", "Leave, availability, fixed shifts and wishes.", (
    Column("Name", kinds.WORDS, "A person or a group from Staff.", (*NAME.synonyms, "Who"),
           required=True, lists=("Staff",)),
    Column("Day", kinds.DAYS, "A date, or weekdays for every week: Tue, Mon-Fri, Weekend.",
           (*DAY.synonyms, "First day", "Start date", "From date", "Date from"),
           required=True, carries=True),
    Column("Until", kinds.DAYS, "The last date, for a request that lasts several days.",
           ("Last day", "End date", "To date", "Date to", "Through")),
    Column("From", kinds.CLOCK, "Leave From and To blank for the whole day.", FROM.synonyms),
    TO,
    Column("Time", kinds.TIME_OR_RANGE, "In place of From and To: 09:00-12:00.", ("Times",)),
    Column("Shift", kinds.WORDS, "A named shift, if the request is only about that.",
           ("Shift name",), lists=("Shifts",)),
    Column("Request", REQUEST_KINDS, "Unavailable, Leave, Work and Available (only then, and at no "
           "other time) are firm. Prefer off and Prefer work are wishes.",
           ("Type", "Kind", "Request type", "Status"), required=True),
    Column("Weight", kinds.NUMBER, "For a wish: 2 counts twice as much as 1.",
           ("Priority", "Importance"), 1, folded=True),
    Column("Hours", kinds.DAY_HOURS, "For Leave, the hours credited each day. For Work, the paid "
           "length of the day.", ("Hours per day", "Credited hours", "Paid hours")),
    Column("Activity", kinds.WORDS, "For Work: their activities or post, with commas between.",
           ("Activities", "Task"), folded=True),
), ("Request", "Wishes", "Time off", "Absences", "Leave", "Preferences"))

AVAILABILITY = Sheet(
    "Availability", "When people can work, as a grid of people by days: another way to write "
    "Available and Unavailable requests.", (NAME,), ("Availabilities", "Staff availability"),
    Column("Day", kinds.ANYTHING, "Headed by a weekday or a date. Times such as 9-17 or 8-10, "
           "12-17; x or yes for all day; off; or leave."))

# The same sheet, when it is kept as a list.
AVAILABILITY_LIST = Sheet(AVAILABILITY.name, "", tuple(
    replace(column, required=False, default=RequestKind.AVAILABLE) if column.name == "Request"
    else column for column in REQUESTS.columns))

RULE_KINDS = kinds.choice(RuleKind, {
    "Max": RuleKind.AT_MOST, "No more than": RuleKind.AT_MOST, "Min": RuleKind.AT_LEAST,
    "Not together": RuleKind.NEVER_TOGETHER, "All or nothing": RuleKind.ALL_OR_NONE,
    "Not in sequence": RuleKind.NEVER_IN_SEQUENCE, "Share equally": RuleKind.SHARE_FAIRLY,
})
COUNTINGS = kinds.choice(Counting, {
    "Shift": Counting.SHIFTS, "Days": Counting.SHIFTS, "Days worked": Counting.SHIFTS,
    "Hour": Counting.HOURS, "Day off": Counting.DAYS_OFF, "Weekend": Counting.WEEKENDS,
    "Weekends worked": Counting.WEEKENDS, "Weekend off": Counting.WEEKENDS_OFF,
})

RULES = Sheet("Rules", "Further rules on who works what, and with whom. A row reads as a sentence: "
              "at most 3 Night shifts in any 14 days.", (
    Column("Rule", RULE_KINDS, "What kind of rule it is. Fill in only the cells that it needs. A "
           "template has rows to copy, on Rule examples.",
           ("Type", "Rule type"), required=True),
    Column("Who", kinds.WORDS, "Names or groups, with commas between. Blank means everyone.",
           ("Name", "Names", "People", "Staff", "Group", "Applies to"), lists=("Staff",)),
    Column("Value", replace(kinds.ANYTHING, name="number or hours", wanted="a number"),
           "How many. For Hours, Unbroken rest and Rest after, hours such as 7.5 or 7:30.",
           ("Number", "Limit", "Count")),
    Column("Counting", COUNTINGS, "What is counted. Blank means shifts.", ("Unit",)),
    Column("Shift", kinds.WORDS, "Named shifts or activities, with commas between; or Opening, "
           "Closing, Night, starts before 07:00, ends after 21:00, touches 22:00-06:00, longer "
           "than 10. For a sequence: Night > Off > Early. Blank means any shift.",
           ("Shifts",), lists=("Shifts",),
           suggests=("Opening", "Closing", "Night", "starts before 07:00", "ends after 21:00",
                     "touches 22:00-06:00", "longer than 10", "Closing > Opening")),
    Column("Day", kinds.DAYS, "The days that it is about: Sun, Weekend, a date, First Monday, Odd "
           "weeks, Holidays or a name from Dates. Blank means every day.", ("Date", "Dates"),
           suggests=("Holidays", "First Monday", "Last Friday", "Odd weeks", "Even weeks")),
    Column("Per", kinds.PER, "Over how long to count: Day, Week, Month, 2 weeks, any 14 days, or "
           "Week, averaged over 17 weeks. Blank means the whole period.", ("Window",)),
    Column("With", kinds.WORDS, "For Only with: names or groups, one of whom must be at work too.",
           ("With whom",), lists=("Staff",)),
    Column("Weight", kinds.NUMBER, "The price of each shift, hour, day or weekend by which it is "
           "broken. Blank makes it firm.", ("Cost", "Penalty")),
), ("Rule", "Constraints"), strict=True)

DATES = Sheet("Dates", "Names for sets of days, such as School days, to type in any Day cell.", (
    Column("Name", kinds.TEXT, "Several rows may share a name. Rows named Holidays add to the "
           "Public holidays on Settings.", required=True),
    Column("Day", kinds.PLAIN_DAYS, "A date or several, or the first of a run of dates.",
           ("Date", "From", "First day"), required=True),
    Column("Until", kinds.DATE, "The last date of the run, if there is one.", ("To", "Last day")),
    Column("Only on", kinds.PLAIN_DAYS, "Keeps just some of those days, such as Mon-Fri."),
))

HISTORY = Sheet("Past shifts", "Earlier work, so that rest and days in a row carry over.", (
    NAME,
    Column("Date", kinds.DATE, "The day on which the shift started.", ("Day",), required=True,
           carries=True),
    Column("Shift", kinds.TEXT, "The named shift, if any.", ("Shift name",), lists=("Shifts",)),
    Column("Start", kinds.MOMENT, "When it started.", ("From", *FROM.synonyms)),
    Column("End", kinds.MOMENT, "When it ended.", ("To", *TO.synonyms)),
    Column("Time", parts.TIMES, "In place of Start and End: 09:00-17:00, or 10-14, 17-22.",
           ("Times",)),
    Column("Kind", kinds.choice(kind for kind in Kind if kind is not Kind.GAP),
           "Whether this part of the shift was work or a break.",
           ("Type",), Kind.WORK),
    Column("Activity", kinds.TEXT, "What they did, or the break's name.", ("Task",)),
    Column("Hours", kinds.DAY_HOURS, "Enough alone, where there are no times.", ("Length",)),
), ("Previous shifts", "History"))
# fmt: on
