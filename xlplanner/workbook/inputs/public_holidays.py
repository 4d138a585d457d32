"""Public holidays, from the `holidays` package, which is only imported if Settings asks."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import NamedTuple

from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import closest, label, text

_ALSO_CALLED = {"greatbritain": "GB", "britain": "GB", "unitedstatesofamerica": "US"}
_KNOWN_BY_REGION = ("GB", "US", "CA", "AU", "DE")  # whose regions may be named alone, in full


class Region(NamedTuple):
    """A country and perhaps a part of it, by their ISO 3166 codes."""

    country: str
    part: str | None = None

    def holidays(self, years: Iterable[int]) -> set[dt.date]:
        """Returns its public holidays in these years, with the days given in their place."""
        import holidays

        return set(holidays.country_holidays(self.country, self.part, years))


def parse_region(value: object) -> Region:
    """Returns the region in a cell such as GB, Germany, GB-SCT or "US, California"."""
    from holidays.registry import COUNTRIES

    countries = {label(name): names[1] for names in COUNTRIES.values() for name in names}
    countries |= _ALSO_CALLED
    cell = text(value)
    if label(cell) in countries:
        return Region(countries[label(cell)])
    halves = [(cell[: gap.start()], cell[gap.end() :]) for gap in re.finditer("[-–,/( ]+", cell)]
    halves = halves[::-1] + [half[::-1] for half in halves]  # the longest name of a country first
    known = [(countries[label(one)], other) for one, other in halves if label(one) in countries]
    known += [(country, cell) for country in _KNOWN_BY_REGION if len(cell) > 3]
    for country, part in known:
        if code := _parts(country).get(label(part)):
            return Region(country, code)
    if known and known[0][1] != cell:
        country = known[0][0]
        choices = [country, *(f"{country}-{code}" for code in sorted({*_parts(country).values()}))]
        raise CellError(f"names no region that is known. Type one of {', '.join(choices)}.")
    near = closest(label(cell), countries)
    hint = f' Did you mean "{countries[near]}"?' if near else ""
    raise CellError(f"is not a country.{hint} Type one such as Germany, GB-SCT or US, California.")


def _parts(country: str) -> dict[str, str]:
    """The codes of a country's regions, by code and by name."""
    import holidays

    known = holidays.country_holidays(country)
    names = {code: code for code in known.subdivisions} | known.subdivisions_aliases
    return {label(name): code for name, code in names.items()}
