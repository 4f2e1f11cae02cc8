"""`chain`: prints an option chain as scenario lines."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Final, TypeVar, get_args

from exchange.chains import Answers, Chain, ChainError, Selection, commands_for, read_chain
from exchange.chains.records import (
    IGNORE,
    MEANINGS,
    PRICE_SCALES,
    STRIKE_SCALES,
    Column,
    Limits,
    Topic,
)
from exchange.chains.symbols import root_of
from exchange.chains.titles import stock_price
from exchange.model.terms import CATEGORIES, Right
from exchange.scenario import text
from exchange.scenario.language import write
from webui.limits import UPLOAD_BYTES

T = TypeVar("T")

_FLAGS: Final[dict[Topic, str]] = {
    "symbol": "--symbol XYZ",
    "expiry": "--expiry YYYY-MM-DD",
    "right": "--right call or --right put",
    "date": "--date YYYY-MM-DD",
    "date_order": "--date-order mdy or --date-order dmy",
    "decimal_mark": "--decimal point or --decimal comma",
    "strike_scale": "--strike-scale 1000 for thousandths, 100 for cents, or 1 for dollars",
    "price_scale": "--price-scale 100 for cents, or 1 for dollars",
    "columns": "--column NAME=MEANING, or --as-read if the reading below is right",
}
# A terminal reads text of any length, but a small workbook could unpack to fill the memory.
_LIMITS: Final = Limits(size=UPLOAD_BYTES, lines=sys.maxsize)
_MARKS: Final[dict[str | None, text.DecimalMark]] = {None: "", "point": ".", "comma": ","}


def main(argv: list[str]) -> int:
    options = _parser().parse_args(argv)
    path, expiries = options.file, options.expiry or []
    lowest, highest = options.strikes or (None, None)
    answers = Answers(
        options.symbol or "",
        expiries[0] if len(expiries) == 1 else None,
        options.right,
        options.date,
        options.date_order or "",
        _MARKS[options.decimal],
        options.stock,
        options.strike_scale,
        options.price_scale,
        tuple(options.column or ()),
        options.as_read,
    )
    try:
        chain = read_chain(path.read_bytes(), answers, limits=_LIMITS)
    except OSError as error:
        return _fail(f"{path}: cannot be read: {error.strerror}")
    except ChainError as error:
        return _fail(f"{path}: {error}", *_column_lines(error.columns))
    if chain.questions:
        asked = (f"{path}: {q.why} Give {_FLAGS[q.topic]}." for q in chain.questions)
        return _fail(*asked, *_column_lines(chain.columns))
    roots = [options.symbol] if options.symbol else []
    selection = Selection(roots, expiries, lowest, highest, options.nearest, options.category)
    chosen = selection.of(chain)
    absent = set(expiries) - set(chain.expiries)
    if absent or not chosen:
        what = f"expires on {min(absent)}" if absent else "is among those asked for"
        return _fail(f"{path}: no series {what}. The file has {_contents(chain)}.")
    for command in commands_for(chain, selection):
        print(write(command))
    for kind, remarks in (("skipped", chain.skipped), ("note", chain.notes)):
        for line, remark in remarks:
            print(f"{path}{f':{line}' if line else ''}: {kind}: {remark}", file=sys.stderr)
    for each in _column_lines(chain.columns) if options.show_columns else ():
        print(each, file=sys.stderr)
    totals = f"{len(chosen)} of {len(chain.series)} series, {len(chain.skipped)} skipped"
    print(f"{path}: {totals}", file=sys.stderr)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="chain",
        description="Print an option chain as scenario lines. Remarks go to standard error.",
        epilog="Exits 2 if the file holds no chain, or leaves open something that a flag must say.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, .xlsx, JSON or OSI symbols")
    add = parser.add_argument_group(
        "what to print, which also fills in what rows lack"
    ).add_argument
    add("--symbol", type=_argument_type(root_of), help="the option root, such as XYZ")
    add(
        "--expiry",
        type=_argument_type(text.date),
        action="append",
        metavar="DATE",
        help="may be repeated",
    )
    add = parser.add_argument_group("what to print").add_argument
    add("--strikes", type=_argument_type(_strike_range), metavar="LOW-HIGH", help="such as 45-55")
    add(
        "--nearest",
        type=_argument_type(text.quantity),
        metavar="N",
        help="N strikes around the stock",
    )
    add("--category", choices=CATEGORIES, help="in place of the one that the prices suggest")
    add = parser.add_argument_group("what the file lacks or leaves in doubt").add_argument
    add("--right", choices=get_args(Right), help="of the rows, or of their left half")
    add("--date", type=_argument_type(text.date), help="the trading date")
    add("--stock", type=_argument_type(stock_price), metavar="PRICE", help="the underlying's price")
    add("--date-order", choices=("mdy", "dmy"), help="month first or day first")
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add(
        "--strike-scale", type=int, choices=STRIKE_SCALES, help="1000 if 50000 means a strike of 50"
    )
    add("--price-scale", type=int, choices=PRICE_SCALES, help="100 if prices are in cents")
    add = parser.add_argument_group("what the columns mean").add_argument
    add(
        "--column",
        type=_argument_type(_correction),
        action="append",
        metavar="NAME=MEANING",
        help=f"a column by its name or number; may be repeated. Meanings: {', '.join(MEANINGS)}",
    )
    add("--show-columns", action="store_true", help="list what each column was taken for")
    add("--as-read", action="store_true", help="go on although the checks doubt the reading")
    return parser


def _correction(word: str) -> tuple[str, str]:
    name, _, meaning = text.tidy(word).rpartition("=")
    meaning = "-".join(meaning.lower().replace("_", " ").replace("offer", "ask").split())
    if not name or meaning not in MEANINGS:
        raise text.TextError(f"write NAME=MEANING, with one of: {', '.join(MEANINGS)}")
    return name.strip(), meaning


def _column_lines(columns: tuple[Column, ...]) -> list[str]:
    width = max((len(str(column)) for column in columns), default=0)
    return [
        f"{column.number:>4}  {column!s:{width}}  "
        f"{'(not read)' if column.meaning == IGNORE else column.meaning:13}  "
        f"{' '.join(map(text.shown, column.examples))}"
        for column in columns
    ]


def _argument_type(read: Callable[[str], T]) -> Callable[[str], T]:
    def convert(word: str) -> T:
        try:
            return read(word)
        except text.TextError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _strike_range(word: str) -> tuple[int, int]:
    low, _, high = text.tidy(word).partition("-")
    lowest, highest = sorted((text.strike(low), text.strike(high or low)))
    return lowest, highest


def _contents(chain: Chain) -> str:
    return f"{', '.join(chain.roots)}, expiring on {', '.join(map(str, chain.expiries))}"


def _fail(*messages: str) -> int:
    print(*messages, sep="\n", file=sys.stderr)
    return 2
