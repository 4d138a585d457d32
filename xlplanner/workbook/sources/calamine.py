"""Run as a program: an .xls or .xlsb file on standard input, its sheets pickled on standard output.

calamine trusts the sizes that a file states, and a damaged file can make it abort the process. So
it has a process of its own, which imports nothing else of ours.
"""

import io
import pickle
import sys

MEMORY = 450_000_000


def main() -> None:
    """Writes each sheet's title, filled cells and merged ranges."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    if sys.platform == "linux":
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (min(MEMORY, ceiling % 2**64), ceiling))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for about in workbook.sheets_metadata:
        cells = []
        merged = None
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            top, left = sheet.start or (0, 0)
            merged = sheet.merged_cell_ranges
            for row, values in enumerate(sheet.to_python(), top):
                cells += [(row, at, cell) for at, cell in enumerate(values, left) if cell != ""]
        sheets.append((about.name, cells, merged or []))
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    main()
