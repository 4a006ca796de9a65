"""Unpacks the workbook on stdin, and pickles its sheets to stdout.

It runs as a process of its own, with limited memory. calamine lays a sheet out in full, and ends
the process when one far cell makes that impossible.
"""

import io
import pickle
import resource
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

MEMORY = 4 * 2**30


def sheets(data: bytes, most_cells: int) -> list[tuple[Any, ...]]:
    """Return each sheet's name, whether it is hidden, its first row's number, cells and faults."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    from cgatools.formats.workbook_faults import cell_name, faults_of

    book, found = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    valueless = faults_of(data, book.sheet_names)
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        top, left = sheet.start or (0, 0)
        most_cells -= sheet.height * (left + sheet.width)
        if most_cells < 0:
            raise MemoryError
        rows = [[""] * left + row for row in sheet.to_python()]
        faults = {}
        for at, column, held in valueless.get(about.name, ()):
            faults[at + 1, column] = f"cell {cell_name(at, column)} holds {held}"
            if top <= at < top + len(rows) and column < len(rows[0]):
                rows[at - top][column] = ""  # Some programs save 0 there.
        for (first, column), (last, _) in sheet.merged_cell_ranges or []:
            if top <= first < top + len(rows) and column < len(rows[0]):
                # A cell merged downward speaks for each row that has anything else on it.
                for row in rows[first - top + 1 : last - top + 1]:
                    most_cells -= 1
                    if most_cells < 0:
                        raise MemoryError
                    if any(cell != "" for cell in row):
                        row[column] = rows[first - top][column]
        hidden = about.visible != SheetVisibleEnum.Visible
        found.append((about.name, hidden, top + 1, rows, faults))
    return found


def main() -> None:
    sys.path.insert(0, str(Path(__file__).parents[2]))  # The package need not be installed.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    answer: object
    try:
        answer = sheets(sys.stdin.buffer.read(), int(sys.argv[1]))
    except MemoryError:
        answer = None
    except BaseException as error:  # A panic in Rust is no Exception.
        answer = str(error)
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()
