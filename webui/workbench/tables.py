"""A room's records as tables, for download."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Final, NamedTuple

from exchange.explain import holder, sentence, visible, working
from exchange.model.clock import date_of, time_of_day
from exchange.model.events import Allocated, Event, Party, Traded
from exchange.model.terms import SELL, side_name
from exchange.scenario.session import Session
from exchange.scenario.words.trading import flag_words
from webui.base.spreadsheets import Row

# Whose view it is: a member's name, "" for an observer's, or None for X-ray.
ViewedBy = str | None


class Table(NamedTuple):
    title: str
    about: str
    columns: str
    rows: Callable[[Session, ViewedBy], Iterator[Row]]


def as_json(columns: Sequence[str], rows: Iterable[Row]) -> str:
    """The rows as JSON objects. Prices are strings, such as "1.05", so no reader rounds them."""
    records = (dict(zip(columns, row, strict=True)) for row in rows)
    lines = (json.dumps(record, default=str, ensure_ascii=False) for record in records)
    return "[\n" + ",\n".join(lines) + "\n]\n"


def _dollars(cents: int | None) -> Decimal | None:
    return None if cents is None else Decimal(cents).scaleb(-2)


def _date_and_time(at: int | None) -> Row:
    return (None, None) if at is None else (str(date_of(at)), time_of_day(at))


def _side(side: int) -> str | None:
    return side_name(side) if side else None


def _visible_to(event: Event, member: ViewedBy) -> Event | None:
    return event if member is None else visible(event, member)


def _party(party: Party) -> Row:
    return (party.member, party.order, party.capacity) if party.member else (None, None, None)


def _trades(session: Session, member: ViewedBy) -> Iterator[Row]:
    nullifications = session.market.office.nullifications
    for logged in session.history.trades():
        if isinstance(x := _visible_to(logged.event, member), Traded):
            buyer, seller = (x.maker, x.taker) if x.side == SELL else (x.taker, x.maker)
            undone = x.trade in nullifications and nullifications[x.trade].done_at is not None
            yield (
                *(
                    x.trade,
                    logged.seq,
                    *_date_and_time(x.at),
                    x.instrument,
                    x.qty,
                    _dollars(x.price),
                ),
                *(*_party(buyer), *_party(seller), _side(x.side), x.rule or None, undone),
            )


def _orders(session: Session, member: ViewedBy) -> Iterator[Row]:
    for x in session.history.orders(member or "") if member != "" else ():
        state = session.status(x.id)
        side = _side(x.side) if member is None or x.knows_its_side else None
        average = (
            (Decimal(x.value) / x.filled / 100).quantize(Decimal("0.0001")) if x.filled else None
        )
        yield (
            *(x.id, x.seq, *_date_and_time(x.at), x.member, x.capacity, x.kind, x.instrument),
            *(side, x.qty, _dollars(x.price), " ".join(flag_words(x.flags)) or None),
            *(state.status, state.open, x.filled, average),
            *(x.cancelled, x.rule or None),
        )


def _events(session: Session, member: ViewedBy) -> Iterator[Row]:
    for entry in session.history.entries():
        for x in filter(None, (_visible_to(event, member) for event in entry.events)):
            shares = x.shares if isinstance(x, Allocated) else ()
            yield (
                *(entry.seq, *_date_and_time(x.at), x.reason.partition(" ")[2], x.rule or None),
                *(x.instrument or None, x.member or None, x.order or None, sentence(x)),
                "; ".join(f"{holder(s.party)} gets {s.qty}: {working(s)}" for s in shares) or None,
            )


def _halts(session: Session, member: ViewedBy) -> Iterator[Row]:
    for x in session.history.halts():
        yield (
            *(x.number, x.seq, x.instrument, len(x.series), *_date_and_time(x.started_at)),
            *(*_date_and_time(x.ended_at), x.ended_as, x.duration(session.market.now)),
            *((x.quotes_cancelled, x.orders_kept) if member is None else (None, None)),
        )


def _error_positions(session: Session, member: ViewedBy) -> Iterator[Row]:
    for x in session.market.office.positions.values():
        if member is None or (x.status == "assigned" and x.member == member):
            yield (
                *(x.id, *_date_and_time(x.at), x.account, x.instrument, _side(x.side), x.qty),
                *(_dollars(x.price), x.member, x.order or None, x.exchange or None),
                *(x.trade or None, x.incident or None, x.status),
                *(_dollars(x.closing_price), _dollars(x.gain)),
            )


TABLES: Final = {
    "trades": Table(
        "Trades",
        "Every print here, with both parties and the rule that allocated it.",
        "trade seq date time instrument qty price buyer buy_order buy_capacity "
        "seller sell_order sell_capacity taker_side rule nullified",
        _trades,
    ),
    "orders": Table(
        "Orders",
        "Each order and response, with its terms and what became of it.",
        "id seq date time member capacity kind instrument side qty price flags "
        "status open filled average_price cancelled rule",
        _orders,
    ),
    "events": Table(
        "Explained event log",
        "Everything that happened, as a sentence with its rule and working.",
        "seq date time reason rule instrument member order explanation allocation",
        _events,
    ),
    "halts": Table(
        "Halts",
        "When each began and ended, and how long it lasted.",
        "halt seq instrument series start_date start_time end_date end_time ended_as "
        "duration_ms quotes_cancelled orders_kept",
        _halts,
    ),
    "error-positions": Table(
        "Error positions",
        "What the router's error account took on, and how each was resolved.",
        "id date time account instrument side qty price member order exchange trade incident "
        "status closing_price gain",
        _error_positions,
    ),
}
