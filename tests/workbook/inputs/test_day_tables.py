"""The reader of people-by-days tables, on its own. Every sheet here is invented."""
# ruff: noqa: E501

import datetime as dt
import random

import pytest

from tests.rotas import LAYOUTS, turned
from xlplanner.model import InputError
from xlplanner.workbook.inputs import day_tables
from xlplanner.workbook.inputs.day_tables import Known
from xlplanner.workbook.inputs.day_tables.vocabulary import is_away
from xlplanner.workbook.inputs.names import Names, text

MARCH = dt.date(2027, 3, 1)  # a Monday
D = [MARCH + dt.timedelta(days=n) for n in range(40)]
T = dt.time
STAFF = ("Ada", "Bo", "Cy")
PEOPLE = ("Ada Okafor", "Bo", "May", "Cy D'Arcy", "李明", "Mona Day")
SHIFTS = (
    ("Early", "Late", "Night"),
    ("E", "L", "N"),
    ("07:00-15:00", "13:30-21:00"),
    ("09:00-17:00 Till", "12:00-20:00 Floor, Stock", "22:00-06:00 Stock"),
)


def read(rows, staff=STAFF, title="Rota", near=MARCH, duties=()):
    return day_tables.read(rows, title, Known(near, Names(staff), Names(duties)))


def worked(table):
    found = {}
    for entry in table.entries:
        if entry.value is not None and not is_away(entry.value):
            found.setdefault(entry.name, {})[entry.day] = text(entry.value)
    return found


def drawn(seed):
    draw = random.Random(seed)
    first = dt.date(2026, 11, 1) + dt.timedelta(days=draw.randrange(500))
    dates = [
        first + dt.timedelta(days=n) for n in range(draw.choice((7, 8, 14, 17, 28, 30, 31, 45)))
    ]
    shifts = SHIFTS[seed % len(SHIFTS)]
    roster = {
        name: {date: draw.choice(shifts) for date in dates if draw.random() < 0.7 or date == first}
        for name in draw.sample(PEOPLE, draw.randint(3, 6))
    }
    return roster, dates


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_random_roster_is_read_back_from_each_layout(layout):
    first = 4 * LAYOUTS.index(layout)  # each layout gets other dates, and every sort of shift
    for seed in range(first, first + 4):
        roster, dates = drawn(seed)
        for staff in (roster, ()):
            table = read(layout(roster, dates), staff, duties=SHIFTS[seed % 4][: 3 * bool(staff)])
            assert (table.faults, worked(table)) == ([], roster), (seed, bool(staff))


def sheet(typed):
    """Rows from lines with bars between the cells. @0 is 1 March 2027, and 9:00 is a time."""

    def cell(word):
        if word.startswith("@"):
            return MARCH + dt.timedelta(days=int(word[1:]))
        if word.replace(":", "", 1).isdigit():
            return T(*map(int, word.split(":"))) if ":" in word else int(word)
        return word.replace("\\", "\n") or None

    return [
        [cell(word.strip()) for word in line.split("|")] for line in typed.strip("\n").split("\n")
    ]


def said(table):
    """What was read, as "Ada 0 Early; Bo 1 Late", with days counted from 1 March 2027."""
    found = worked(table).items()
    return "; ".join(
        f"{name} {(date - MARCH).days} {days[date]}"
        for name, days in sorted(found)
        for date in sorted(days)
    )


TWO = "Ada 0 E; Ada 1 L; Bo 2 E"
# fmt: off
CASES = {
    "weekdays under dates": ("|@0|@1|@2\nName|Mon|Tue|Wed\nAda|E|L\nBo|||E", TWO),
    "Name on a row of its own": ("|@0|@1|@2\nName\nAda|E|L\nBo|||E", TWO),
    "a blank row inside the header": ("|Mon|Tue|Wed\n\n|@0|@1|@2\n\nAda|E|L\nBo|||E", TWO),
    "a merged month over day numbers": ("|@0|@0|@0\nName|1|2|3\nAda|E|L\nBo|||E", TWO),
    "month and year in cells apart": ("Month:|March||Year:|2027\nName|1|2|3\nAda|E|L\nBo|||E", TWO),
    "the month in the corner": ("März 2027|1|2|3\n|Mo|Di|Mi\nAda|E|L\nBo|||E", TWO),
    "ordinals": ("Rota for March 2027\n|Mon 1st|Tue 2nd|Wed 3rd\nAda|E|L\nBo|||E", TWO),
    "two lines in a heading": ("|Mon\\1 Mar|Tue\\2 Mar|Wed\\3 Mar\nAda|E|L\nBo|||E", TWO),
    "American dates": ("|3/1/2027|3/2/2027|3/3/2027\nAda|E|L\nBo|||E", TWO),
    "British dates": ("|01/03/2027|02/03/2027|03/03/2027\nAda|E|L\nBo|||E", TWO),
    "German dates": ("|Mo 01.03.|Di 02.03.|Mi 03.03.\nAda|E|L\nBo|||E", TWO),
    "French dates": ("Nom|lun 1 mars|mar 2 mars|mer 3 mars\nAda|E|L\nBo|||E", TWO),
    "short dates": ("|1-Mar|2-Mar|3-Mar\nAda|E|L\nBo|||E", TWO),
    "months first": ("|Mon, March 1, 2027|Tue, March 2, 2027|Wed, March 3, 2027\nAda|E|L\nBo|||E", TWO),
    "serial numbers": ("|46447|46448|46449\nAda|E|L\nBo|||E", TWO),
    "a holiday in a heading": ("|Mon 1 Mar (closed pm)|Tue 2 Mar|Wed 3 Mar*\nAda|E|L\nBo|||E", TWO),
    "week ending": ("Week ending|@6\n|Mon|Tue|Wed|Thu|Fri|Sat|Sun\nAda|E|L\nBo|||E", TWO),
    "from and to": ("From|@0|To|@6\nManager:|Zed\n\nName|Mon|Tue|Wed\nAda|E|L\nBo|||E", TWO),
    "a range in the title": ("Rota 1st - 7th March 2027\n|Mon|Tue|Wed\nAda|E|L\nBo|||E", TWO),
    "a numbered week": ("KW 9 / 2027\n|Montag|Dienstag|Mittwoch\nAda|E|L\nBo|||E", TWO),
    "a week merged over weekdays": ("|@0|@0|@0|@7|@7|@7\n|Mon|Tue|Wed|Mon|Tue|Wed\nAda|E||||L",
                                    "Ada 0 E; Ada 8 L"),
    "week numbers above": ("|Week 9|||Week 10\n|@4|@5|@6|@7\nAda|E|||L", "Ada 4 E; Ada 7 L"),
    "a month's end": ("April 2027\nName|29|30|31|1|2|3|4\n|M|T|W|T|F|S|S\nAda|E|||L", "Ada 28 E; Ada 31 L"),
    "no weekends": ("March 2027\n|4|5|8|9|10\nAda|E||L", "Ada 3 E; Ada 7 L"),
    "a blank day 31": ("April 2027\nName|28|29|30|31\nAda|E||L|", "Ada 58 E; Ada 60 L"),
    "names on the right": ("@0|@1|@2|Name\nE|L||Ada\n||E|Bo", TWO),
    "totals between weeks": ("Name|@5|@6|Hours|@7|@8|Hours\nAda|E||8||L|8", "Ada 5 E; Ada 8 L"),
    "counts beneath": ("|@0|@1|@2\nAda|E|L\nBo|||E\nE|1|0|1\nStaff in|1|2|3\n|8|8|8", TWO),
    "a key beneath": ("|@0|@1|@2\nAda|E|L\nBo|||E\n\nKey\nE|Early|7:00|15:00\nAL|Annual leave", TWO),
    "a key with no heading": ("|@0|@1|@2\nAda|E|L\nBo|||E\n\nE|Early|7:00|15:00\nL = Late", TWO),
    "a row of notes": ("|@0|@1|@2\nNotes|Delivery||Audit\nAda|E|L\nBo|||E", TWO),
    "departments in blocks": ("Kitchen\n|Mon|Tue|Wed\nAda|E|L\n\nFront\n|Mon|Tue|Wed\nBo|||E", TWO),
    "weeks with no dates": ("Week 1|Mon|Tue|Wed\nAda|E\nWeek 2|Mon|Tue|Wed\nAda||L", "Ada 0 E; Ada 8 L"),
    "part weeks": ("||@-2|@-1\nAda||E\n\n|@0|@1|@2\nAda|L\n\n|@3\nAda|N", "Ada -2 E; Ada 0 L; Ada 3 N"),
    "hours that count up": ("Name|@0|@1|@2|@3|@4\nAda|4|5|6|7|8\nBo|8",
                            "Ada 0 4; Ada 1 5; Ada 2 6; Ada 3 7; Ada 4 8; Bo 0 8"),
    "in, out and hours": ("|Mon|Mon|Mon|Tue|Tue|Tue\n|@0|@0|@0|@1|@1|@1\n|In|Out|Hrs|In|Out|Hrs\n"
                          "Ada|9:00|17:00|8|OFF||0\nBo|||0|9|1|4", "Ada 0 09:00-17:00; Bo 1 9-1"),
    "times with no headings": ("|@0||@1||@2\nAda|9:00|17:00|||12:00|20:00",
                               "Ada 0 09:00-17:00; Ada 2 12:00-20:00"),
    "start in the heading": ("Name|Mon Start|Mon End|Tue Start|Tue End\nAda|||9:00|5:00", "Ada 1 9:00-5:00"),
    "two starts": ("|@0||||@1\nName|In|Out|In|Out|In|Out|In|Out\nAda|10:00|14:00|17:00|22:00",
                   "Ada 0 10:00-14:00, 17:00-22:00"),
    "ticks under shifts": ("|@0||@1||@2\nName|Early|Late|Early|Late|Early|Late\nAda|x|||x\nBo|||||x",
                           "Ada 0 Early; Ada 1 Late; Bo 2 Early"),
    "lunch and dinner": ("|@0||@1\nName|Lunch|Dinner|Lunch|Dinner\nAda|10-14|17-22|off|17-22",
                         "Ada 0 10-14, 17-22; Ada 1 17-22"),
    "a second line for the task": ("|@0|@1|@2\nAda|9-17\n|Till\nBo||10-18\n||Floor",
                                   "Ada 0 9-17 Till; Bo 1 10-18 Floor"),
    "hours under each name": ("|@0|@1|@2\nAda|E|L\nHours|8|8\nBo|||E\nHours|||8", TWO),
    "names under shifts": ("@0||@1\nEarly|Late|Early|Late\nAda|Bo|Cy|Ada\nCy",
                           "Ada 0 Early; Ada 1 Late; Bo 0 Late; Cy 0 Early; Cy 1 Early"),
    "several names": ("|@0|@1|@2\nEarly|Ada & Bo|Ada / Cy|-\nLate|Cy|tbc|Ada and Bo\nOff||Bo|Cy",
                      "Ada 0 Early; Ada 1 Early; Ada 2 Late; Bo 0 Early; Bo 2 Late; Cy 0 Late; "
                      "Cy 1 Early"),
    "times beside names": ("|@0|@1|@2\nTill|Ada 9-13, Bo (13-17)\nFloor|Ada 13-17|Cy 9:30-5",
                           "Ada 0 9-17 Till, Floor; Bo 0 13-17 Till; Cy 1 9:30-5 Floor"),
    "a duty's times beside it": ("Shift|From|To|@0|@1|@2\nEarly|6:00|14:00|Ada||Bo",
                                 "Ada 0 06:00-14:00 Early; Bo 2 06:00-14:00 Early"),
    "hour by hour": ("|@0|@1|@2\n9:00|Ada\n10:00|Ada, Bo\n11:00|Ada|Cy\n12:00|Ada|Cy",
                     "Ada 0 09:00-13:00; Bo 0 10:00-11:00; Cy 1 11:00-13:00"),
    "posts under shifts": ("|@0|@1|@2\nEarly\nTriage|Ada\nLate\nTriage||Bo|Cy",
                           "Ada 0 Early Triage; Bo 1 Late Triage; Cy 2 Late Triage"),
    "shifts down each day": ("Date|Shift|Nurse 1|Nurse 2\n@0|Early|Ada|Bo\n|Late|Cy\n@1|Early|Bo\n|Late|Ada",
                             "Ada 0 Early Nurse 1; Ada 1 Late Nurse 1; Bo 0 Early Nurse 2; "
                             "Bo 1 Early Nurse 1; Cy 0 Late Nurse 1"),
    "on call by the week": ("Week of|Mon|Tue|Wed\n@0|Ada|Bo\n@7|||Cy", "Ada 0 Work; Bo 1 Work; Cy 9 Work"),
    "day numbers down": ("March 2027\n\n||Ada|Bo\n1|Mon|E\n2|Tue|L\n3|Wed||E", TWO),
    "weeks down, names again": ("Date|Ada|Bo\n@0|E\n@1|L\nTotal|2|0\n\nDate|Bo|Ada\n@2|E\n@3", TWO),
    "months side by side": ("March 2027||||April 2027\nDay|Ada|Bo||Day|Ada|Bo\n1|E|||1||L\n2|L|||2\n3||E||3",
                            TWO + "; Bo 31 L"),
    "start and end under names": ("|Ada||Bo\nDate|Start|End|Start|End\n@0|9:00|17:00\n@1|||8:00|12:00\n@2",
                                  "Ada 0 09:00-17:00; Bo 1 08:00-12:00"),
    "a list with dates carried down": ("Date|Shift|Staff\n@0|E|Ada\n|L|Bo, Cy\n@1|E|Bo",
                                       "Ada 0 E; Bo 0 L; Bo 1 E; Cy 0 L"),
    "a list under days": ("Day|Name|From|To\nMon 1 Mar\n|Ada|9:00|17:00\nTue 2 Mar\n|Bo|9:00|13:00",
                          "Ada 0 09:00-17:00; Bo 1 09:00-13:00"),
    "a list of moments": ("Employee|Start|End\nAda|2027-03-01 22:00|2027-03-02 06:00", "Ada 0 22:00-06:00"),
    "an export": ("Member|Work Email|Start Date|Start Time|End Date|End Time\nAda|a@example.com|3/1/2027|"
                  "09:00|3/1/2027|17:00\nBo|b@example.com|3/2/2027|09:00|3/2/2027|12:00",
                  "Ada 0 09:00-17:00; Bo 1 09:00-12:00"),
    "a title in words": ("The Crown - Staff Rota\nMonday 1st March to Sunday 7th March 2027\n\nSTAFF|MON|TUES|WEDS|THURS|FRI|SAT|SUN|HRS\nAda|E|L||||||16\nBo|||E|||||8", TWO),
    "role before name": ("Role|Name|@0|@1|@2\nChef|Ada|E|L\n|Bo|||E", TWO),
    "year, month and day in rows": ("Year|2027|2027|2027\nMonth|Mar|Mar|Mar\nDay|1|2|3\nAda|E|L\nBo|||E", TWO),
    "months between weekdays and numbers": ("|Mon|Tue|Wed\n|Mar|Mar|Mar\n|1|2|3\nAda|E|L\nBo|||E", TWO),
    "week numbers down": ("Week|Date|Day|Ada|Bo\n1|@0|Mon|E\n|@1|Tue|L\n|@2|Wed||E", TWO),
    "notes beside days down": ("Date|Ada|Bo|Notes\n@0|E||Delivery day\n@1|L\n@2||E|Audit", TWO),
    "bookings row": ("|@0|@1|@2\nBookings|40|12|33\nAda|E|L\nBo|||E", TWO),
    "opening hours row": ("|@0|@1|@2\nOpening hours|9-5|9-5|9-8\nAda|E|L\nBo|||E", TWO),
    "manager on duty row": ("|@0|@1|@2\nAda|E|L\nBo|||E\nManager on duty|Ada|Ada|Bo", TWO),
    "the header again": ("Name|@0|@1|@2\nAda|E|L\nName|@0|@1|@2\nBo|||E", TWO),
    "side key": ("Name|@0|@1|@2||Key\nAda|E|L|||E|Early\nBo|||E||L|Late", TWO),
    "key table above": ("Shift|Start|End\nE|6:00|14:00\nL|14:00|22:00\n\nName|@0|@1|@2\nAda|E|L\nBo|||E", TWO),
    "summary below": ("Name|@0|@1|@2\nAda|E|L\nBo|||E\n\nSummary\nName|Hours|Shifts\nAda|16|2\nBo|8|1", TWO),
    "summary by day below": ("Name|@0|@1|@2\nAda|E|L\nBo|||E\n\nHours worked\nName|@0|@1|@2\nAda|8|8|0\nBo|0|0|8", TWO),
    "blank columns between days": ("Name||@0||@1||@2\nAda||E||L\nBo||||||E", TWO),
    "blank rows between days": ("Date|Ada|Bo\n\n@0|E\n\n@1|L\n\n@2||E", TWO),
    "hours beside each shift": ("Name|@0||@1||@2|\nAda|E|8|L|8\nBo|||||E|8", TWO),
    "team over names": ("|Kitchen|Front\nDate|Ada|Bo\n@0|E\n@1|L\n@2||E", TWO),
    "sunday first": ("w/c 28/02/2027\nName|Sun|Mon|Tue|Wed|Thu|Fri|Sat\nAda||E|L\nBo||||E", TWO),
    "two tables side by side": ("Name|@0|@1|@2||Name|@0|@1|@2\nAda|E|L|||Bo|||E", TWO),
    "a list with no headings": ("@0|Ada|E\n@1|Ada|L\n@2|Bo|E", TWO),
    "a list with other headings": ("When|Colleague name|What\n@0|Ada|E\n@1|Ada|L\n@2|Bo|E", TWO),
    "a list with names carried down": ("Name|Date|Shift\nAda|@0|E\n|@1|L\nBo|@2|E", TWO),
    "names indented under sections": ("|||@0|@1|@2\nKitchen\n|Ada||E|L\nFront\n|Bo||||E", TWO),
    "Japanese headings": ("2027年3月\n氏名|1|2|3|4|5\n|月|火|水|木|金\nAda|E|L\nBo|||E", TWO),
    "a dash between start and end": ("Name|@0|||@1|||@2\nAda|9:00|-|17:00|9:00|to|13:00\nBo|||||||9|-|17", "Ada 0 09:00-17:00; Ada 1 09:00-13:00; Bo 2 9-17"),
    "sessions down each day": ("Day|Session|Desk|Phones\nMon|AM|Ada|Bo\n|PM|Cy\nTue|AM|Bo\n|PM|Ada", "Ada 0 AM Desk; Ada 1 PM Desk; Bo 0 AM Phones; Bo 1 AM Desk; Cy 0 PM Desk"),
    "each week's date in the corner": ("@0|Mon|Tue|Wed\nAda|E|L\n\n@14|Mon|Tue|Wed\nAda|E", "Ada 0 E; Ada 1 L; Ada 14 E"),
    "numbered weeks down the side": ("Week|Name|Mon|Tue|Wed\n1|Ada|E|L\n1|Bo|||E\n2|Ada|N\n2|Bo|L", "Ada 0 E; Ada 1 L; Ada 7 N; Bo 2 E; Bo 7 L"),
    "weeks as dated sections": ("Name|Mon|Tue|Wed\nw/c 1 March 2027\nAda|E|L\nw/c 15 March 2027\nAda|N", "Ada 0 E; Ada 1 L; Ada 14 N"),
    "months down the side": ("Month|Name|1|2|3|4|5\nMarch 2027|Ada|E|L\n|Bo|||E\nApril 2027|Ada|N", "Ada 0 E; Ada 1 L; Ada 31 N; Bo 2 E"),
    "a list of runs of days": ("Name|From|To|Shift\nAda|@0|@2|E\nBo|@1|@1|L", "Ada 0 E; Ada 1 E; Ada 2 E; Bo 1 L"),
    "a list for each day": ("Monday 1 March 2027\nName|Start|End\nAda|9:00|17:00\n\nTuesday 2 March 2027\nName|Start|End\nBo|9:00|13:00", "Ada 0 09:00-17:00; Bo 1 09:00-13:00"),
    "sections over the days": ("Name|@0|@1|@2\n|Kitchen|Kitchen|Kitchen\nAda|E|L\n|Front|Front|Front\nBo|||E", TWO),
    "totals above": ("Name|@0|@1|@2\nRequired|2|2|2\nScheduled|1|1|1\nAda|E|L\nBo|||E", TWO),
    "a line to sign": ("Name|@0|@1|@2\nAda|E|L\nBo|||E\n\nPlease check your shifts\nSigned:|______\nDate:|@0", TWO),
    "a remark inside the header": ("|@0|@1|@2\n||BH\nName|Mon|Tue|Wed\nAda|E|L\nBo|||E", TWO),
    "names merged over shift and hours": ("Name|@0|@1|@2\nAda|E|L\nAda|8|8\nBo|||E\nBo|||8", TWO),
    "subtotals": ("Name|@0|@1|@2\nAda|E|L\nKitchen total|1|1|0\nBo|||E\nFront total|0|0|1\nGrand total|1|1|1", TWO),
    "start and end down each day": ("Date||Ada|Bo\n@0|Start|9:00\n|End|17:00\n@1|Start||8:00\n|End||12:00\n@2|Start\n|End", "Ada 0 09:00-17:00; Bo 1 08:00-12:00"),
    "shifts as sections": ("|Mon|Tue|Wed\nEARLY\n|Ada|Bo|Ada\n|Cy\nLATE\n|Bo|Cy|Cy", "Ada 0 EARLY; Ada 2 EARLY; Bo 0 LATE; Bo 1 EARLY; Cy 0 EARLY; Cy 1 LATE; Cy 2 LATE"),
    "a week at a time": ("Week commencing|On call\n@0|Ada\n@7|Bo\n@14", "; ".join(f"{('Ada', 'Bo')[n // 7]} {n} On call" for n in range(14))),
}
# fmt: on


@pytest.mark.parametrize("staff", [STAFF, ()], ids=["with staff", "without"])
@pytest.mark.parametrize("case", CASES)
def test_layouts_as_managers_keep_them(case, staff):
    typed, right = CASES[case]
    table = read(sheet(typed), staff)
    assert (said(table), table.faults) == (right, [])


def test_times_that_excel_made_dates_of_are_no_header():
    made = [dt.datetime(2026, month, day) for month, day in ((9, 17), (9, 18), (10, 18))]
    table = read([["Name", *D[:3]], ["Zed", *made], ["Ada", "E"]], staff=())
    assert [entry.value for entry in table.entries] == [*made, "E", None, None]


@pytest.mark.parametrize(
    ("typed", "title", "guess"),
    [
        (
            "Name|1|2|3\nAda|E",
            "Rota",
            "No month is given, so the first day was taken to be Monday 1",
        ),
        ("Name|1|2|3\nAda|E", "Mar", "Monday 1 Mar 2027"),
        ("|1 Mar|2 Mar|3 Mar\nAda|E", "Rota", "No year is given"),
        ("|Mon|Tue|Wed\nAda|E", "Rota", "No dates are given"),
        ("|@0|@1|@2\nOkafor, Ada|E\nBW|E\nCy (PT)|E", "Rota", '"BW" as Bo Wu and "Cy (PT)" as Cy'),
    ],
)
def test_a_guess_is_said_aloud(typed, title, guess):
    table = read(sheet(typed), ("Ada Okafor", "Bo Wu", "Cy"), title)
    assert worked(table)["Ada Okafor"] == {MARCH: "E"}
    assert guess in " ".join(said.message for said in table.guesses)


@pytest.mark.parametrize(
    ("typed", "cell", "fault"),
    [
        ("|@0|@1|@2\n|Tue|Wed|Thu\nAda|E", "B1", "headed Tuesday, but its date is Monday"),
        ("April 2027\n|M|T|W|T|F\n|1|2|3|4|5\nAda|E", "B3", "its date is Thursday 1 Apr"),
        ("|@0|@366|@2\nAda|E", "C1", "where Tuesday 2 Mar 2027 should be"),
        ("Name|Mon|Tusday|Wed|Thu\nAda|E|E|E", "C1", '"Tusday" is not a day'),
        ("Name|@0||@2|@3|@4\nAda|E|E|E", "C1", "This cell is blank"),
        ("April 2027\nName|28|29|30|31\nAda|E||L|L", "E2", '"31" is not a day'),
        ("|@0|@1|@2\nAda|E\nBo|L\nAda|L", "B4", "two cells for this day"),
        ("|@0|@1|@2\nAda|E\nBo|L\nCy|L\n|E", "A5", "Name is blank"),
        ("|@0||@1\nName|In|Out|In|Out\nAda|9:00", "B3", "needs an end"),
        ("Name|01/03/2027\nAda|E", "B1", "day first or month first"),
        ("Name|Date|Shift\nAda|@0|E\nAda|@1|E\nBo|soon|E", "B4", '"soon" is not a date'),
    ],
)
def test_what_cannot_be_read_is_named_with_its_cause(typed, cell, fault):
    (found,) = read(sheet(typed)).faults
    assert found.place("Rota").cell == cell
    assert fault in found.message


def test_every_unread_column_is_named():
    headings = [f"Field {letter}" for letter in "ABCDEFGHIJKLMN"]
    table = read([["Name", *headings, *D[:3]], ["Ada", *["some text"] * 14, "E"]])
    assert all(heading in table.unread[0].message for heading in headings)


ODD = (
    None, "", " ", "Name", "Total", "Key", "Start", "End", "Mon", "M", "S", "March", "Mar 99",
    "31/02", "0/0/0000", "9999-12-31", "w/c", "Week 99 2027", "9-17", "25:61-", "-", ",", "(", ":",
    "Ada, ", "Ada: ", "²", "٣", "1e999", "x" * 3000, "1-" * 400, 0, 1, 31, -1, 0.5, 1e300, 46447,
    float("nan"), True, MARCH, dt.date.min, dt.date.max, dt.datetime(1900, 1, 1), T(9),
    dt.timedelta(days=400),
)  # fmt: skip


def damaged(seed):
    draw = random.Random(seed)
    if seed % 3:
        rows = sheet(draw.choice(list(CASES.values()))[0])
    else:
        roster, dates = drawn(seed)
        rows = draw.choice(LAYOUTS)(roster, dates[:9])
    for _ in range(draw.randint(1, 6)):
        row = draw.choice(rows)
        at = draw.randint(0, len(row))
        row[at : at + draw.randint(0, 1)] = [draw.choice(ODD)] * draw.choice((0, 1, 1, 1, 4))
    return turned(rows) if draw.random() < 0.2 else rows


def test_a_damaged_sheet_gives_entries_from_real_cells_or_a_clear_error():
    for seed in range(200):
        rows = damaged(seed)
        try:
            table = read(rows, (STAFF + PEOPLE) * (seed % 2))
        except InputError:
            continue
        assert len({(entry.name, entry.day) for entry in table.entries}) == len(table.entries)
        for entry in table.entries:
            assert entry.name and isinstance(entry.day, dt.date), seed
            assert entry.value is None or rows[entry.at[0]][entry.at[1]] is not None, seed
