"""The rows of an Excel workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Final

from exchange.chains.delimited import Row
from exchange.chains.records import ChainError, Limits
from exchange.scenario.text import tidy

_UNCALCULATED: Final = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ChainError("this is an old or a locked Excel workbook; save it as .xlsx or CSV")
    return data.startswith(b"PK\x03\x04")


def sheets_of(data: bytes, limits: Limits) -> list[tuple[str, list[Row]]]:
    """The name and the rows of each visible sheet."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops.
            warnings.simplefilter("ignore")
            # A part never unpacks to more than its entry declares.
            if (size := sum(part.file_size for part in archive.infolist())) > limits.size:
                raise ChainError(
                    f"the workbook unpacks to {size:,} bytes, and the limit is {limits.size:,}"
                )
            if "xl/workbook.xml" not in archive.namelist():
                raise ChainError(
                    "this is a zip archive, and no .xlsx workbook; unpack or resave it"
                )
            sheets = dict(_sheets(data, limits, values=True))
            if any(_UNCALCULATED.search(archive.read(part)) for part in archive.infolist()):
                _show_formulas(sheets, dict(_sheets(data, limits, values=False)))
    except ChainError:
        raise
    except Exception as error:  # The zip, XML and workbook layers each have errors of their own.
        raise ChainError("the file is a damaged workbook; save it again, or as CSV") from error
    return [(name, [row for row in rows if any(row.cells)]) for name, rows in sheets.items()]


def _sheets(data: bytes, limits: Limits, values: bool) -> Iterator[tuple[str, list[Row]]]:
    # Imported late: it is slow to load, and every process that serves a page would pay.
    from openpyxl import load_workbook  # noqa: PLC0415

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    lines = cells = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        # The size that a sheet declares is often wrong.
        sheet.reset_dimensions()
        rows = []
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            lines, cells = lines + any(row), cells + len(row) + 1
            if lines > limits.lines or cells > limits.size:
                raise ChainError(
                    f"the workbook is over the limit of {limits.lines:,} rows "
                    f"or {limits.size:,} cells"
                )
            if row:
                rows.append(Row(number, [_text(value) for value in row]))
        # A sheet leaves out the empty cells at the end of a row.
        width = max((len(row.cells) for row in rows), default=0)
        if width * len(rows) > limits.size:
            raise ChainError(f"the workbook is over the limit of {limits.size:,} cells")
        yield sheet.title, [Row(n, each + [""] * (width - len(each))) for n, each in rows]


def _show_formulas(sheets: dict[str, list[Row]], formulas: dict[str, list[Row]]) -> None:
    """Puts in each formula that has no result, so that it is not taken for an empty side."""
    for name, rows in sheets.items():
        for row, written in zip(rows, formulas[name], strict=True):
            row.cells[:] = [a or b for a, b in zip(row.cells, written.cells, strict=True)]


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, float):
        # A fourth decimal keeps 52.125 from looking like thousands with a point.
        return re.sub(r"\.[0-9]{3}$", r"\g<0>0", f"{value:.15g}")
    return "" if value is None else " ".join(tidy(str(value)).split())
