"""Writes the least .xlsb file that [MS-XLSB] allows, since no program here can save one."""

import datetime as dt
import struct
import zipfile

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
# The id of each number format that a cell may have, given as (number, code). Ours start at 164.
STYLES = {"General": 0, "m/d/yy": 14, "h:mm": 20, "0%": 9, "[h]:mm": 164, "0.0 %": 165}


def _record(kind, body=b""):
    def number(n):
        return bytes([n]) if n < 128 else bytes([n & 127 | 128]) + number(n >> 7)

    return number(kind) + number(len(body)) + body


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _cell(column, value):
    style = 0
    if isinstance(value, dt.date):
        value, style = value.toordinal() - 693_594, 1
    elif isinstance(value, dt.time):
        value, style = (value.hour + value.minute / 60) / 24, 2
    elif isinstance(value, tuple):
        value, style = value[0], list(STYLES).index(value[1])
    where = struct.pack("<II", column, style)
    if value == "#N/A":
        return _record(3, where + b"\x2a")
    if isinstance(value, str):
        return _record(6, where + _text(value))
    if isinstance(value, int) and abs(value) < 2**29:
        return _record(2, where + struct.pack("<i", value << 2 | 2))
    return _record(5, where + struct.pack("<d", value))


def _sheet(rows, merged):
    size = struct.pack("<4I", 0, len(rows), 0, max(map(len, rows)))
    records = [_record(129), _record(148, size), _record(145)]
    for index, row in enumerate(rows):
        if row:
            records.append(_record(0, struct.pack("<I", index) + bytes(13)))
            records += [_cell(at, value) for at, value in enumerate(row) if value is not None]
    ranges = [_record(176, struct.pack("<4I", *box)) for box in merged]
    return b"".join([*records, _record(146), *ranges, _record(130)])


def _links(targets):
    links = "".join(
        f'<Relationship Id="r{n}" Type="{RELATIONSHIPS}/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(targets)
    )
    return f"<Relationships>{links}</Relationships>"


def save_xlsb(path, sheets, merged=()):
    """`merged` is (top, bottom, left, right) for each range, on every sheet."""
    listed = b"".join(
        _record(156, struct.pack("<II", 0, n + 1) + _text(f"r{n}") + _text(title))
        for n, title in enumerate(sheets)
    )
    styles = b"".join(_record(47, struct.pack("<HH12x", 0, shows)) for shows in STYLES.values())
    own = b"".join(
        _record(44, struct.pack("<H", n) + _text(code)) for code, n in STYLES.items() if n > 163
    )
    formats = _record(615, struct.pack("<I", 2)) + own + _record(616)
    parts = [f"worksheets/sheet{n}.bin" for n in range(len(sheets))]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", _links([("officeDocument", "xl/workbook.bin")]))
        archive.writestr(
            "xl/workbook.bin", _record(131) + _record(143) + listed + _record(144) + _record(132)
        )
        archive.writestr("xl/_rels/workbook.bin.rels", _links(("worksheet", p) for p in parts))
        archive.writestr(
            "xl/styles.bin",
            formats + _record(617, struct.pack("<I", len(STYLES))) + styles + _record(618),
        )
        for part, rows in zip(parts, sheets.values(), strict=True):
            archive.writestr(f"xl/{part}", _sheet(rows, merged))
    return path
