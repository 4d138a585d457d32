"""Reads the zip of an .xlsx, .xlsb or .ods file as a stream, so that none can exhaust memory."""

import posixpath
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from xlplanner.workbook.limits import LARGEST_TEXT, LARGEST_UNPACKED, MEGABYTE, too_large
from xlplanner.workbook.sources.sheets import DAMAGED, PASSWORD, unusable

CHUNK = 1 << 20
MOST_ELEMENTS = 500_000  # in a part that is not a sheet

Attributes = dict[str, str]


class Package:
    """A workbook's zip archive, checked for size. The names of its parts ignore case."""

    def __init__(self, path: Path, archive: ZipFile) -> None:
        self.path = path
        self.archive = archive
        self.parts = {p.filename.replace("\\", "/").lower(): p for p in archive.infolist()}
        # zipfile never gives more than a part's stated size, so the sum can be trusted.
        if (size := sum(part.file_size for part in archive.infolist())) > LARGEST_UNPACKED:
            what = f"{path.name} unpacks to {size // MEGABYTE:,} MB"
            raise too_large(what, LARGEST_UNPACKED // MEGABYTE, unit=" MB")
        if any(part.flag_bits & 1 for part in self.parts.values()):
            raise unusable(path, PASSWORD)
        if any(p.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for p in self.parts.values()):
            raise unusable(path, DAMAGED)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.parts

    def chunks(self, name: str) -> Iterator[bytes]:
        """Yields a part's bytes, a piece at a time."""
        with self.archive.open(self.parts[name.lower()]) as part:
            while chunk := part.read(CHUNK):
                yield chunk

    def check_size(self, name: str) -> None:
        """Raises InputError if a part is too large to hold in memory."""
        if (size := self.parts[name.lower()].file_size) > LARGEST_TEXT:
            what = f"{self.path.name} holds {size // MEGABYTE:,} MB of text"
            raise too_large(what, LARGEST_TEXT // MEGABYTE, unit=" MB")

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        """Returns the tag and attributes of each element of a small part, without prefixes."""
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            found.append((local(tag), {local(key): value for key, value in attributes.items()}))
            if len(found) > MOST_ELEMENTS:
                raise too_large(f"{self.path.name} has too many styles or names", MOST_ELEMENTS)

        self.check_size(name)
        self.parse(self.chunks(name), start)
        return found

    def related(self, part: str) -> dict[str, str]:
        """Returns the names of the parts that a part refers to, by relationship id and by type."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for tag, link in self.elements(listing) if listing in self else ():
            if tag == "Relationship":
                target = posixpath.normpath(posixpath.join(folder, unquote(link["Target"])))
                found[link["Id"]] = found[link["Type"].rpartition("/")[2]] = target.lstrip("/")
        return found

    def parse(
        self,
        chunks: Iterable[bytes],
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Parses XML, calling `start` and `end` for each element, and `text` for its text."""

        def refuse(*_: object) -> None:
            why = "holds XML entities, which no spreadsheet writes. Save it again from Excel."
            raise unusable(self.path, why)

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = text
        fed = 0
        for chunk in chunks:
            parser.Parse(chunk, False)
            fed += len(chunk)
            if fed - parser.CurrentByteIndex > 4 * CHUNK:  # one tag that never ends
                raise unusable(self.path, DAMAGED)
        parser.Parse(b"", True)


def local(name: str) -> str:
    """Returns an XML name without its namespace prefix."""
    return name.rpartition(":")[2]
