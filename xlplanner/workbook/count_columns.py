"""Tells which columns of an exported file are counts, and which only look like numbers."""

from typing import NamedTuple

import pandas as pd

from xlplanner.model.words import listed
from xlplanner.workbook.inputs.names import heading_words, quoted

_EVENTS = {
    "transaction", "receipt", "ticket", "order", "invoice", "call", "check", "cheque", "bill",
    "sale", "booking", "visit", "case", "txn", "trans", "bon", "beleg",
}  # fmt: skip
_SERIAL = {"id", "no", "nr", "num", "number", "ref", "reference", "#", "uuid"}
# Lengths and rates cannot be added up. Codes for places and people are no volume.
_MEASURES = {
    "duration", "aht", "asa", "average", "avg", "mean", "seconds", "secs", "wait", "talk", "hold",
    "wrap", "%", "percent", "rate", "sla", "level", "occupancy", "agents", "cashier", "operator",
    "extension", "caller", "week", "weekday", "day", "month", "year", "time", "minutes", "mins",
}  # fmt: skip
_OUTCOMES = {"answered", "handled", "abandoned", "missed", "lost"}  # parts of what was offered
_OFFERED = {"offered", "received", "incoming", "inbound", "presented", "total"}


class Choice(NamedTuple):
    """The columns to add up, or else the one that numbers each arrival; and what was assumed."""

    counts: list[str]
    serial: str | None
    said: list[str]


def choose(table: pd.DataFrame, times: "pd.Series[pd.Timestamp]") -> Choice:
    """Returns how to count a table's rows. `table` holds text, without its dates and times."""
    headings = list(map(str, table))
    in_order = table.loc[times.sort_values(kind="stable").index]
    serials = [h for h in headings if _is_serial(h, in_order[h])]
    serial = max(serials, key=lambda heading: table[heading].nunique(), default=None)
    if serial and (table[serial].nunique() * 2 > times.nunique()):
        said = [f"{quoted(serial)} numbers each arrival, so they were counted and not added up."]
        return Choice([], serial, said + _left_out([h for h in headings if h != serial]))
    words = {heading: set(heading_words(heading)) for heading in headings}
    counts = [h for h in headings if h not in serials and not _is_measure(words[h], table[h])]
    if any(words[h] & _OFFERED and not words[h] & _OUTCOMES for h in counts):
        counts = [h for h in counts if not words[h] & _OUTCOMES]
    if len(parts := [h for h in counts if words[h] != {"total"} and not words[h] & _OUTCOMES]) > 1:
        counts = parts
    said = [] if counts or not headings else ["No column holds counts, so each row is one arrival."]
    return Choice(counts, None, said + _left_out([h for h in headings if h not in counts]))


def _left_out(headings: list[str]) -> list[str]:
    return [f"Not counted: {listed(map(quoted, headings))}."] if headings else []


def _is_serial(heading: str, cells: "pd.Series[str]") -> bool:
    """Whether a column holds receipt numbers or the like, by its heading or by how it climbs."""
    words = heading_words(heading)
    if words and words[-1] in _SERIAL and not (words[1:] and words[-2].endswith("s")):
        # A bare "Number" may be a count, which comes round again. A serial number does not.
        return len(words) > 1 or words[0] != "number" or _climbs(cells, 2)
    is_event = len(words) == 1 and words[0] in _EVENTS
    return (is_event and cells.is_unique and len(cells) > 9) or _climbs(cells, 2 if is_event else 8)


def _climbs(cells: "pd.Series[str]", least: int) -> bool:
    """Whether whole numbers rise through time by steps that are small beside them."""
    digits = cells.str.extract(r"^\D{0,8}(\d{1,15})$")[0]
    if digits.isna().any() or digits.nunique() < least:
        return False
    steps = digits.astype("int64").diff().dropna()
    is_small = steps.median() <= max(digits.astype("int64").median() / 100, 1)
    return bool((steps >= 0).mean() >= 0.95 and is_small)


def _is_measure(words: set[str], cells: "pd.Series[str]") -> bool:
    """Whether a column holds words, lengths of time or rates."""
    filled = cells[cells != ""]
    is_text = len(filled) > 0 and not filled.str.fullmatch(r"[-+]?[\d., ]+").any()
    return bool(is_text or words & _MEASURES)
