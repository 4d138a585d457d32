"""An Office package: a zip of parts, with their content types and relationships."""

import posixpath
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import IO, Any, TypeAlias
from urllib.parse import unquote

from lxml import etree

from xlplanner.model import InputError
from xlplanner.workbook.limits import LARGEST_UNPACKED, MEGABYTE

Element: TypeAlias = Any  # lxml has no types

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
TYPES_PART = "[Content_Types].xml"
MAX_PARSED = 32 * MEGABYTE  # of one part; the user's sheets are copied, and never parsed


class Unusable(ValueError):
    """A workbook that cannot take the result sheets. The message is a clause that says why."""


@contextmanager
def reporting_damage(path: Path) -> Iterator[None]:
    """Turns any exception that a damaged file can cause into one InputError."""
    damage = (zipfile.BadZipFile, zlib.error, etree.LxmlError, EOFError)
    try:
        yield
    except (*damage, OSError, LookupError, RuntimeError, ValueError) as error:
        reason = "it is damaged, has a password, or is not an Excel workbook"
        if isinstance(error, Unusable):
            reason = str(error)
        elif isinstance(error, FileNotFoundError | PermissionError):
            reason = f"it cannot be opened ({error.strerror})"
        raise InputError.saying(
            "file",
            f'"{path.name}" cannot take the result sheets, because {reason}. '
            'Open it in Excel, save a copy as "Excel Workbook (.xlsx)", and use that.',
        ) from error


class Package:
    """The parts of an Office file, by name. Only those opened with `edit` are rewritten."""

    def __init__(self, parts: dict[str, bytes]) -> None:
        self._parts = parts
        self._spelling = {name.lower(): name for name in parts}  # part names ignore case
        self._edited: dict[str, Element] = {}

    @classmethod
    def read(cls, file: Path) -> "Package":
        """Returns the package in a file. Raises Unusable if it unpacks too large."""
        with zipfile.ZipFile(file) as archive:
            entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
            if sum(entry.file_size for entry in entries) > LARGEST_UNPACKED:
                raise Unusable(f"it unpacks to more than {LARGEST_UNPACKED // MEGABYTE} MB")
            parts = {}
            for entry in entries:
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise zipfile.BadZipFile(entry.filename)
                with archive.open(entry) as stream:  # a bounded read, as the size may be a lie
                    parts[entry.filename] = stream.read(entry.file_size + 1)
            return cls(parts)

    def write(self, file: IO[bytes]) -> None:
        """Writes the package as a zip."""
        with zipfile.ZipFile(file, "w") as archive:
            for name in sorted(self._parts, key=lambda name: name != TYPES_PART):
                archive.writestr(zipfile.ZipInfo(name), self[name], zipfile.ZIP_DEFLATED, 3)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._spelling

    def __getitem__(self, name: str) -> bytes:
        if (root := self._edited.get(name.lower())) is not None:
            return bytes(etree.tostring(root, encoding="UTF-8", standalone=True))
        return self._parts[self._spelling[name.lower()]]

    def __setitem__(self, name: str, data: bytes) -> None:
        self._parts[self._spelling.setdefault(name.lower(), name)] = data
        self._edited.pop(name.lower(), None)

    def xml(self, name: str) -> Element:
        """Returns a part's XML for reading. To change it, use `edit`."""
        if (root := self._edited.get(name.lower())) is not None:
            return root
        if len(self[name]) > MAX_PARSED:
            raise Unusable(f"its part {name} is larger than {MAX_PARSED // MEGABYTE} MB")
        return parse(self[name])

    def edit(self, name: str) -> Element:
        """Returns a part's XML, whose changes will be saved."""
        return self._edited.setdefault(name.lower(), self.xml(name))

    def add(self, like: str, data: bytes, content_type: str) -> str:
        """Stores a new part under the first free name of the same pattern as `like`."""
        stem, suffix = posixpath.splitext(like)
        names = (f"{stem.rstrip('0123456789')}{n}{suffix}" for n in count(1))
        name = like if like not in self else next(name for name in names if name not in self)
        self.remove(name)  # a left-over content type or relationship would now be taken as ours
        self[name] = data
        types = self.edit(TYPES_PART)
        etree.SubElement(types, f"{TYPES}Override", PartName=f"/{name}", ContentType=content_type)
        return name

    def remove(self, name: str) -> None:
        """Removes a part, with its relationships and its content type."""
        self._forget(name)
        self.unlink(name)
        types = self.edit(TYPES_PART)
        for entry in list(types):
            if entry.get("PartName", "").lower() in (f"/{name}".lower(), f"/{_rels(name)}".lower()):
                types.remove(entry)

    def content_type(self, name: str) -> str:
        """Returns a part's content type, declared for its name or its extension."""
        entries = {
            (entry.get("PartName") or entry.get("Extension", "")).lower(): entry.get("ContentType")
            for entry in self.xml(TYPES_PART)
        }
        return str(entries.get(f"/{name.lower()}") or entries[name.rpartition(".")[2].lower()])

    def links(self, name: str, edit: bool = False) -> Element:
        """The relationships of a part; those of the package itself if `name` is empty."""
        if _rels(name) not in self:
            if not edit:
                return []
            self[_rels(name)] = f'<Relationships xmlns="{RELATIONSHIPS}"/>'.encode()
            self._declare_rels()
        return self.edit(_rels(name)) if edit else self.xml(_rels(name))

    def link(self, name: str, kind: str, target: str) -> str:
        """Adds a relationship from part `name` to `target`, and returns its id."""
        links = self.links(name, edit=True)
        taken = {link.get("Id") for link in links}
        key = next(f"rId{n}" for n in count(1) if f"rId{n}" not in taken)
        attributes = {"Id": key, "Type": f"{OFFICE}/{kind}", "Target": relative(name, target)}
        etree.SubElement(links, f"{{{RELATIONSHIPS}}}Relationship", attributes)
        return key

    def unlink(self, name: str) -> None:
        """Removes all the relationships from a part."""
        self._forget(_rels(name))

    def targets(self, name: str, kind: str = "") -> dict[str, str]:
        """The parts that `name` points at, by relationship id; of one kind, if that is given."""
        return {
            link.attrib["Id"]: resolve(name, link.attrib["Target"])
            for link in self.links(name)
            if link.get("TargetMode") != "External"
            and (not kind or link.attrib["Type"].endswith(f"/{kind}"))
        }

    def reachable(self, names: Iterable[str]) -> set[str]:
        """Returns these parts and all that their relationships lead to, in lower case."""
        found: set[str] = set()
        waiting = list(names)
        while waiting:
            if (name := waiting.pop().lower()) not in found:
                found.add(name)
                waiting += self.targets(name).values()
        return found

    def _forget(self, name: str) -> None:
        self._parts.pop(self._spelling.pop(name.lower(), name), None)
        self._edited.pop(name.lower(), None)

    def _declare_rels(self) -> None:
        types = self.edit(TYPES_PART)
        if not any(entry.get("Extension", "").lower() == "rels" for entry in types):
            kind = "application/vnd.openxmlformats-package.relationships+xml"
            types.insert(0, etree.Element(f"{TYPES}Default", Extension="rels", ContentType=kind))


def parse(data: bytes) -> Element:
    """Returns the root of an XML part. Raises Unusable if it declares a document type."""
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    root = etree.fromstring(data, parser)
    if root.getroottree().docinfo.doctype:
        raise Unusable("it declares XML entities, which Excel does not allow")
    return root


def child(parent: Element, tag: str, order: str) -> Element:
    """The child with this tag, made if need be at its place in the schema's `order`."""
    if (found := parent.find(MAIN + tag)) is not None:
        return found
    tags = order.split()
    later = {MAIN + name for name in tags[tags.index(tag) + 1 :]}
    place = next((i for i, other in enumerate(parent) if other.tag in later), len(parent))
    parent.insert(place, etree.SubElement(parent, MAIN + tag))
    return parent[place]


def resolve(name: str, target: str) -> str:
    """Returns the name of the part that a relationship's target means, from part `name`."""
    path = posixpath.join("/", posixpath.dirname(name), unquote(target).replace("\\", "/"))
    return posixpath.normpath(path).lstrip("/")


def relative(name: str, target: str) -> str:
    """Returns the path from part `name` to part `target`, for a relationship."""
    return posixpath.relpath(f"/{target}", posixpath.dirname(f"/{name}"))


def _rels(name: str) -> str:
    folder, file = posixpath.split(name)
    return posixpath.join(folder, "_rels", f"{file}.rels")
