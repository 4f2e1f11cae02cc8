"""The classes, series, strategies and members of the seeded market."""

import datetime
from collections.abc import Iterator
from math import log
from typing import Final, NamedTuple

from exchange.model.commands import (
    AddMember,
    Command,
    DefineStrategy,
    Leg,
    ListClass,
    ListSeries,
    StockQuote,
)
from exchange.model.terms import Category, Right
from exchange.state.book import Book

HOME_SERIES: Final = "XYZ-JAN50C"
HOME_MEMBER: Final = "BRK"
BAND_PERCENT: Final = 5


class Listing(NamedTuple):
    category: Category
    stock: int
    volatility: float
    strikes: tuple[int, ...]  # whole dollars


CLASSES: Final = {
    "XYZ": Listing("penny", 5000, 0.33, (40, 45, 48, 50, 52, 55, 60)),
    "ABC": Listing("non-penny", 2010, 0.55, (16, 18, 20, 22, 24)),
    "IDX": Listing("penny-all", 10020, 0.18, (94, 97, 100, 103, 106)),
}
_EXPIRIES: Final = {"JAN": datetime.date(2027, 1, 15), "FEB": datetime.date(2027, 2, 19)}
_RIGHTS: Final[dict[str, Right]] = {"C": "call", "P": "put"}
_SERIES: Final = {
    f"{name}-{month}{strike}{letter}": (name, expiry, right, strike * 1000)
    for name, listing in CLASSES.items()
    for month, expiry in _EXPIRIES.items()
    for strike in listing.strikes
    for letter, right in _RIGHTS.items()
}
_STRATEGIES: Final = {
    "XYZ-VERTICAL": ((1, "XYZ-JAN50C"), (-1, "XYZ-JAN55C")),
    "XYZ-STRADDLE": ((1, "XYZ-JAN50C"), (1, "XYZ-JAN50P")),
    "XYZ-CALENDAR": ((1, "XYZ-FEB52C"), (-1, "XYZ-JAN52C")),
    "XYZ-BUTTERFLY": ((1, "XYZ-JAN45P"), (-2, "XYZ-JAN50P"), (1, "XYZ-JAN55P")),
    "XYZ-BUYWRITE": ((1, "XYZ"), (-1, "XYZ-JAN55C")),
    "ABC-VERTICAL": ((1, "ABC-JAN20C"), (-1, "ABC-JAN22C")),
    "IDX-VERTICAL": ((1, "IDX-JAN100P"), (-1, "IDX-JAN97P")),
}


def declarations() -> Iterator[Command]:
    for name, listing in CLASSES.items():
        yield ListClass(name, listing.category)
        yield StockQuote(name, listing.stock - 1, listing.stock + 1, bands_around(listing.stock))
    for name, terms in _SERIES.items():
        yield ListSeries(name, *terms)
    for name, legs in _STRATEGIES.items():
        yield DefineStrategy(name, tuple(Leg(*leg) for leg in legs))
    yield AddMember("PMM", "pmm", tuple(CLASSES))
    for name in ("MM1", "MM2", "MM3"):
        yield AddMember(name, "cmm", tuple(CLASSES))
    for name in (HOME_MEMBER, "BRK2"):
        yield AddMember(name, "eam")


def bands_around(stock: int) -> tuple[int, int]:
    reach = max(5, stock * BAND_PERCENT // 100)
    return max(1, stock - reach), stock + reach


def listed_volatility(book: Book) -> float | None:
    """The volatility of a seeded series, with the usual skew towards low strikes."""
    name = book.option_class.name
    if _SERIES.get(book.name) != (name, book.expiry, book.right, book.strike):
        return None
    moneyness = log(book.strike / 10 / CLASSES[name].stock)
    return CLASSES[name].volatility * (1 - 0.6 * moneyness + 2 * moneyness**2)
