"""A market set out in tables, for where there is no floor. It works nothing out."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Final

from msgspec import Struct

from exchange.model.commands import Command
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL, Side
from exchange.scenario.session import Session
from exchange.scenario.words.trading import flag_words
from exchange.state.book import Book

_KINDS: Final = {"order": "", "complex": "", "contra": "counter-side", "agency": "agency order"}


class Row(Struct, frozen=True):
    side: str
    price: str
    size: int
    who: str
    notes: str


class BookTable(Struct, frozen=True):
    """One series or strategy, with the highest price first and time order within a price."""

    title: str
    rows: tuple[Row, ...]


def instruments(session: Session, commands: Sequence[Command], named: Iterable[str]) -> list[str]:
    """The series and strategies that are named, or that the commands concern, with their legs."""
    market, names = session.market, list(named)
    for command in commands:
        for field in ("instrument", "series", "target", "id"):
            name = getattr(command, field, "")
            record = session.history.order(name) if isinstance(name, str) and name else None
            names.append(record.instrument if record else name)
    for name, strategy in market.strategies.items():
        legs = [leg.name for leg in strategy.legs]
        if name in names or set(legs) & set(names):
            names += (name, *legs)
    found = [
        name for name in dict.fromkeys(names) if name in market.books or name in market.strategies
    ]
    return found or [name for name, book in market.books.items() if any(_rows(session, name, book))]


def books(session: Session, names: Iterable[str]) -> tuple[BookTable, ...]:
    return tuple(_table(session, name) for name in names)


def _table(session: Session, name: str) -> BookTable:
    book = session.market.books.get(name)
    if book is None:
        legs = session.market.strategies[name].legs
        title = f"{name}: " + " ".join(f"{leg.ratio:+d} {leg.name}" for leg in legs)
    else:
        luld = book.option_class.luld
        title = f"{name}, {book.state}" + ("" if luld == "normal" else f", stock in a {luld} state")
    ranked = sorted(_rows(session, name, book), key=lambda each: each[0])
    return BookTable(title, tuple(row for _, row in ranked))


def _row(
    side: Side, price: int | None, size: int, who: str, notes: Iterable[str]
) -> tuple[tuple[int, float], Row]:
    rank = side, -(side * float("inf") if price is None else price)
    shown = "market" if price is None else dollars(price)
    return rank, Row("Bid" if side == BUY else "Offer", shown, size, who, ", ".join(notes))


def _rows(
    session: Session, name: str, book: Book | None
) -> Iterator[tuple[tuple[int, float], Row]]:
    listed = set()
    for side in (SELL, BUY) if book else ():
        assert book
        half = book.sides[side]
        for order in half.resting():
            listed.add(order.id)
            kind = "quote" if order.kind == "quote" else _capacity(order.capacity)
            notes = (kind, *flag_words(order.flags))
            yield _row(side, order.book_price, order.open, order.member, notes)
        if legging := half.legging:
            yield _row(side, legging.price, legging.open, legging.member, ["legging order"])
        for exchange, lot in half.away.items():
            yield _row(side, lot.price, lot.qty, exchange, ["another exchange"])
    for order_id in session.market.orders:
        record, status = session.history.order(order_id), session.status(order_id)
        if record and record.instrument == name and order_id not in listed:
            kind = _KINDS.get(record.kind, record.kind)
            flags = (each for each in flag_words(record.flags) if each != "expose")
            words = (_capacity(record.capacity), kind, status.status, *flags)
            yield _row(record.side, record.price, status.open, record.member, filter(None, words))


def _capacity(capacity: str | None) -> str:
    return {"customer": "Priority Customer", "mm": "market maker"}.get(capacity or "") or (
        capacity or "firm"
    )
