"""Identifies a table's columns: option symbols by their content, and the rest by name."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import Final, NamedTuple

from exchange.chains.records import ChainError
from exchange.chains.symbols import RIGHTS, is_symbol, is_ticker
from exchange.model.terms import Right

# In lower case, without spaces or punctuation.
_SPELLINGS: Final = {
    "strike": "strike strikes strikeprice exerciseprice",
    "expiry": "expiry expirydate expiration expirationdate exp expdate expiredate expires maturity",
    "right": "type right optiontype contracttype callput putcall callorput putorcall cp cpflag",
    "root": "root optionroot symbol ticker underlying underlyingsymbol actsymbol",
    "bid": "bid bidprice bestbid bideod",
    "offer": "ask askprice bestask offer offerprice bestoffer askeod",
    "bid_size": "bidsize bidsz bidqty bidquantity bidsizeeod",
    "offer_size": "asksize asksz askqty askquantity offersize asksizeeod",
    "middle": "mid midpoint midprice mark",
    "stock": "underlyingprice underlyinglast stockprice spot spotprice",
    "date": "date quotedate datadate asof asofdate",
    "traded": "lasttrade lasttradedate lasttradedateedt lasttradedateest lasttradetime",
}
_FIELDS: Final = {word: name for name, words in _SPELLINGS.items() for word in words.split()}
_LABELS: Final = (re.compile(r"(?P<right>calls?|puts?|c|p)(?P<rest>.+)"),
                  re.compile(r"(?P<rest>.+?)(?P<right>calls?|puts?)"))  # fmt: skip
_OF_A_HALF: Final = ("symbol", "right", "bid", "offer", "bid_size", "offer_size", "middle")


class SeriesColumns(NamedTuple):
    """The columns of one series. A row has one half, or two where calls stand beside puts."""

    label: Right | None
    columns: dict[str, int]


class Layout(NamedTuple):
    halves: tuple[SeriesColumns, ...]
    width: int


@lru_cache(maxsize=4096)
def _meaning(cell: str) -> tuple[str, Right | None]:
    """The field that a column's name stands for, if any, and the right that it is labelled with."""
    word = re.sub("[^a-z]", "", re.sub(r"\(.*\)$", "", cell[:60].lower()))
    if word in _FIELDS:
        return _FIELDS[word], None
    for pattern in _LABELS:
        if (found := pattern.fullmatch(word)) and found["rest"] in _FIELDS:
            return _FIELDS[found["rest"]], RIGHTS[found["right"]]
    return "", None


def is_header(cells: list[str]) -> bool:
    # `Bid.1` is a name, as a data frame renames the second of two; `Bid: 1.05` is not.
    names = (c for c in cells if not c[:1].isdigit() and not re.search(r"[0-9].*[0-9]", c[:60]))
    fields = {_meaning(name)[0] for name in names}
    return "strike" in fields or {"bid", "offer"} <= fields


def layout_of(header: list[str], sample: list[list[str]], line: int) -> Layout | None:
    """A table's layout, or None if it holds no options, as with the underlying's own quote."""
    found: dict[str, list[tuple[int, Right | None]]] = defaultdict(list)
    for column, name in enumerate(header):
        field, label = _meaning(name)
        cells = [row[column] for row in sample if column < len(row) and row[column]]
        if any(map(is_symbol, cells)):
            field, label = "symbol", label or RIGHTS.get(name.lower())
        if field and (field != "root" or any(map(is_ticker, cells))):
            found[field].append((column, label))
    if not found["strike"] and not found["symbol"]:
        return None
    count = max(len(found["bid"]), len(found["offer"])) or len(found["symbol"][:2]) or 1
    if count > 2:
        raise ChainError(f"line {line}: there are {count} bids or asks a row; keep one or two")
    # Of a root and its underlying, the root names the series.
    found["root"].sort(key=lambda each: "root" not in header[each[0]].lower())
    labels = [label for _, label in found["bid"] or found["offer"] or found["symbol"]]
    labels += [None] * count
    halves = tuple(_half(found, count, index, labels[index]) for index in range(count))
    return Layout(halves, _width(header, sample))


def _width(header: list[str], sample: list[list[str]]) -> int:
    """The number of columns, without empty padding but with a nameless one that every row fills."""
    return 1 + max(
        column
        for column, name in enumerate(header)
        if name or all(any(row[column : column + 1]) for row in sample)
    )


def _half(
    found: dict[str, list[tuple[int, Right | None]]], count: int, index: int, label: Right | None
) -> SeriesColumns:
    columns = {}
    for field, places in found.items():
        if labelled := [column for column, each in places if label and each == label]:
            columns[field] = labelled[0]
        elif len(places) == count and field != "root":
            columns[field] = places[index][0]
        elif places and (count == 1 or field not in _OF_A_HALF):
            columns[field] = places[0][0]
    return SeriesColumns(label, columns)
