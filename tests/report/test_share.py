import csv
import datetime as dt
import re
import zipfile
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import icalendar
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from tests.books import day
from tests.results import AWKWARD, days_off, judged, pair, shift, shifts_plan, shop, ward
from xlplanner.model import Calendar, InputError, Request, RequestKind, Roster
from xlplanner.report import calendars
from xlplanner.report.request_page import request_page
from xlplanner.report.share import file_names, share
from xlplanner.usecases.outputs import sharing_advice


@pytest.fixture(autouse=True)
def in_new_york(monkeypatch):
    monkeypatch.setattr(calendars, "get_localzone", lambda: ZoneInfo("America/New_York"))


def events(folder, name):
    path = folder / "staff" / "calendars" / f"{name}.ics"
    return icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")


def payroll(folder):
    with (folder / "payroll" / "Hours.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("make", [shop, ward, days_off])
def test_staff_get_no_wages_contracts_wishes_or_problems(make, tmp_path):
    made = make()
    people = tuple(replace(p, email="secret@example.org") for p in made.problem.people)
    away = (
        Request("Person 2", RequestKind.UNAVAILABLE, 0),
        Request("Person 3", RequestKind.PREFER_OFF, 0),
    )
    result = judged(replace(made.problem, people=people, requests=away), made.roster.shifts)
    assert "unavailable" in {finding.rule for finding in result.problems}
    share(result, tmp_path)

    staff = tmp_path / "staff"
    assert load_workbook(staff / "Roster.xlsx").sheetnames == ["Roster"]
    with zipfile.ZipFile(staff / "Roster.xlsx") as package:
        texts = [package.read(part).decode() for part in package.namelist()]
    texts += [p.read_text(encoding="utf-8") for p in (staff / "Roster.html", *staff.glob("*/*"))]
    everything = "".join(texts)
    costs = [f"{tally.cost:.2f}" for tally in result.verdict.tallies.values()]
    assert "Person 2" in everything and costs[0] == payroll(tmp_path)[0]["Cost"]
    page = (staff / "Requests.html").read_text(encoding="utf-8")
    assert "Person 2" in page and not re.search("secret|12.34|Full-time", page)
    assert page == request_page(made.problem)  # so it tells nothing of anyone's requests
    assert {path.name for path in staff.iterdir()} == {
        "Roster.xlsx", "Roster.html", "Requests.html", "calendars"
    }  # fmt: skip
    for secret in (
        "12.34",
        *costs,
        "secret",
        "Full-time",
        "navailable",
        "wished",
        "Short",
        "Rule ",
    ):
        assert secret not in everything


def test_payroll_has_each_persons_hours(tmp_path):
    shifts = (
        shift("Ann", 5, 9, "Till", 12, "Lunch", 12.5, "Till", 17),
        shift("Ann", 7, 22, "Till", 30),
    )
    leave = Request("Ann", RequestKind.LEAVE, 0, minutes=240)
    share(pair(*shifts, days=8, requests=(leave,)), tmp_path)
    assert payroll(tmp_path)[0] == {
        "Name": "Ann", "Contract": "", "From": "2026-01-05", "To": "2026-01-12",
        "Hours worked": "15.50", "Leave hours": "4.00", "Sick hours": "0.00",
        "Shifts": "2", "Nights": "1",
        "Weekend days": "1", "Hourly cost": "10.0", "Cost": "155.00",
        "Hours worked from 2026-01-05": "7.50", "Hours worked from 2026-01-12": "8.00",
    }  # fmt: skip
    header, ann, _ = load_workbook(tmp_path / "payroll" / "Hours.xlsx").active.values
    assert list(header) == list(payroll(tmp_path)[0])
    assert ann[2].date() == day(0) and ann[4:] == (15.5, 4, 0, 2, 1, 1, 10, 155, 7.5, 8)


def test_sharing_again_updates_moved_shifts_and_cancels_lost_ones(tmp_path):
    kept, moved, lost = (shift("Ann", on, 9, "Till", 17) for on in range(3))
    share(pair(kept, moved, lost, days=3), tmp_path)
    before = events(tmp_path, "Ann")
    replanned = pair(kept, shift("Ann", 1, 12, "Till", 20), days=3, title="Renamed")
    share(replace(replanned, problem=replace(replanned.problem, title="")), tmp_path)
    after = events(tmp_path, "Ann")
    assert [e["UID"] for e in after] == [e["UID"] for e in before]
    assert len({e["UID"] for e in after}) == 3
    assert [b["SEQUENCE"] < a["SEQUENCE"] for b, a in zip(before, after, strict=True)] == [0, 1, 1]
    assert [e["STATUS"] for e in after] == ["CONFIRMED", "CONFIRMED", "CANCELLED"]
    assert after[1].start == dt.datetime(2026, 1, 6, 17, tzinfo=dt.UTC)

    share(replanned, tmp_path)
    renamed = events(tmp_path, "Ann")
    assert [e["UID"] for e in renamed] == [e["UID"] for e in before]
    assert renamed[2].to_ical() == after[2].to_ical()


def test_a_new_folder_has_the_same_events_and_cancels_what_was_published(tmp_path):
    was = shift("Ann", 0, 9, "Till", 17)
    share(pair(was), tmp_path / "first")
    share(pair(replace(was, person="Bob"), published=Roster((was,))), tmp_path / "second")
    (old,), (new,), (bobs,) = (
        events(tmp_path / f, n) for f, n in (("first", "Ann"), ("second", "Ann"), ("second", "Bob"))
    )
    assert (new["UID"], new["STATUS"]) == (old["UID"], "CANCELLED")
    assert bobs["UID"] != old["UID"]


def test_the_shifts_of_someone_who_has_left_are_cancelled_and_other_files_are_left(tmp_path):
    share(shop(3), tmp_path)
    theirs = tmp_path / "staff" / "calendars" / "party.ics"
    theirs.write_text("not a calendar")
    share(shop(2), tmp_path)
    assert {event["STATUS"] for event in events(tmp_path, "Person 3")} == {"CANCELLED"}
    assert {event["STATUS"] for event in events(tmp_path, "Person 2")} == {"CONFIRMED"}
    assert theirs.read_text() == "not a calendar"


@pytest.mark.parametrize(
    ("eve", "starts", "hours"), [(dt.date(2026, 3, 28), 22, 7), (dt.date(2026, 10, 24), 21, 9)]
)
def test_events_are_right_across_a_clock_change(eve, starts, hours, tmp_path):
    calendar = Calendar(eve, 1, time_zone="Europe/London")
    share(pair(shift("Ann", 0, 22, "Till", 30), calendar=calendar), tmp_path)
    (event,) = events(tmp_path, "Ann")
    assert event.start == dt.datetime.combine(eve, dt.time(starts), dt.UTC)
    assert event.end - event.start == dt.timedelta(hours=hours)


def test_with_no_time_zone_the_computers_is_used_and_named(tmp_path):
    share(result := pair(shift("Ann", 0, 9, "Till", 17)), tmp_path)
    (event,) = events(tmp_path, "Ann")
    assert event.start == dt.datetime(2026, 1, 5, 14, tzinfo=dt.UTC)
    assert event["ORGANIZER"].endswith(".invalid")
    assert "America/New_York" in sharing_advice(result, tmp_path)
    london = pair(*result.roster.shifts, calendar=Calendar(day(0), 1, time_zone="Europe/London"))
    assert "zone" not in sharing_advice(london, Path("plan.share"))


def test_a_computer_with_no_known_zone_still_shares(tmp_path, monkeypatch):
    def unknown():
        raise ZoneInfoNotFoundError

    monkeypatch.setattr(calendars, "get_localzone", unknown)
    share(result := pair(shift("Ann", 0, 9, "Till", 17)), tmp_path)
    assert events(tmp_path, "Ann")[0].start == dt.datetime(2026, 1, 5, 9)
    assert "wrong hours" in sharing_advice(result, tmp_path)


def test_a_day_without_times_is_an_event_for_the_whole_day(tmp_path):
    share(days_off(1, 3), tmp_path)
    assert [(e.start, e.end) for e in events(tmp_path, "Person 1")] == [(day(2), day(3))]


def test_any_name_stays_text(tmp_path):
    result = shop(AWKWARD)
    title = "a;b,c\r\nEND:VEVENT\r\nBEGIN:VEVENT"
    result = replace(result, problem=replace(result.problem, title=title))
    for _ in range(2):
        written = share(result, tmp_path / "out")
    assert set(written) == {path for path in tmp_path.rglob("*") if path.is_file()}
    for stem in file_names(AWKWARD).values():
        found = events(tmp_path / "out", stem)
        assert len(found) == 5 and found[0]["DESCRIPTION"].startswith("a;b,c  END:VEVENT")
    names = [row["Name"] for row in payroll(tmp_path / "out")]
    assert names[0] == "'=1+1" and names[7] == "'@home" and names[1:6] == list(AWKWARD[1:6])
    first = load_workbook(tmp_path / "out" / "payroll" / "Hours.xlsx").active["A2"]
    assert (first.value, first.data_type) == ("=1+1", "s")


@given(st.sets(st.text(min_size=1) | st.sampled_from([*AWKWARD, "nul.x", "..", "COM1 "])))
def test_file_names_are_distinct_and_safe_on_any_system(names):
    files = [f"{stem}.ics" for stem in file_names(names).values()]
    assert len({file.casefold() for file in files}) == len(names)
    for file in files:
        assert not re.search(r'[\x00-\x1f<>:"/\\|?*]|^\.', file) and len(file.encode()) < 240
        assert PureWindowsPath(file).name == file
        assert file.partition(".")[0].strip().upper() not in ("CON", "NUL", "COM1")


def test_what_cannot_be_shared_is_refused_in_words(tmp_path):
    with pytest.raises(InputError, match="names nobody"):
        share(shifts_plan(), tmp_path)
    (tmp_path / "staff").write_text("a file in the way")
    with pytest.raises(InputError, match="could not be written"):
        share(shop(), tmp_path)
