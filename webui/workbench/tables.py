"""A room's records as tables, for download."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any, Final, NamedTuple

from exchange.explain import holder, sentence, visible, working
from exchange.history import Halt, Logged, OrderRecord
from exchange.history.segment import Segment
from exchange.model.clock import DAY, date_of, time_of_day
from exchange.model.events import Allocated, Event, Party, Traded
from exchange.model.terms import SELL, side_name
from exchange.scenario.session import Session
from exchange.scenario.words.trading import flag_words
from exchange.state.office import ErrorPosition
from webui.base.event_lines import members_named
from webui.base.spreadsheets import Row, Timestamp

# Whose view it is: a member's name, "" for an observer's, or None for X-ray.
ViewedBy = str | None


class Sharing(NamedTuple):
    """What decides whether a segment's rows, once written, serve another download."""

    basis: Callable[[Session, Segment], Hashable]  # all that they rest on which can still change
    members: Callable[[Any], Iterable[str]]  # those who may see more of an item than an observer


class Table(NamedTuple):
    """A row for each item in each segment of a history. `row` gives None for a hidden item."""

    title: str
    about: str
    columns: str
    items: Callable[[Session, Segment], Sequence[Any]]
    row: Callable[[Session, Any, ViewedBy], Row | None]
    sharing: Sharing | None = None


def _dollars(cents: int | None) -> Decimal | None:
    return None if cents is None else Decimal(cents).scaleb(-2)


def _date_and_time(at: int | None) -> Row:
    return (None, None) if at is None else (Timestamp(date_of(at)), Timestamp(time_of_day(at)))


def _ms(at: int | None) -> int | None:
    """Milliseconds since midnight, because a spreadsheet shows a time to the second."""
    return None if at is None else at % DAY


def _side(side: int) -> str | None:
    return side_name(side) if side else None


def _visible_to(event: Event, member: ViewedBy) -> Event | None:
    return event if member is None else visible(event, member)


def _party(party: Party) -> Row:
    return (party.member, party.order, party.capacity) if party.member else (None, None, None)


def _trade(session: Session, logged: Logged[Traded], member: ViewedBy) -> Row | None:
    if not isinstance(x := _visible_to(logged.event, member), Traded):
        return None
    buyer, seller = (x.maker, x.taker) if x.side == SELL else (x.taker, x.maker)
    nullification = session.market.office.nullifications.get(x.trade)
    undone = nullification is not None and nullification.done_at is not None
    return (
        *(x.trade, logged.seq, *_date_and_time(x.at), x.instrument, x.qty, _dollars(x.price)),
        *(*_party(buyer), *_party(seller), _side(x.side), x.rule or None, undone, _ms(x.at)),
    )


def _nullified(session: Session, segment: Segment) -> Hashable:
    trades, nullifications = segment.trades, session.market.office.nullifications
    numbers = range(trades[0].event.trade, trades[-1].event.trade + 1) if trades else ()
    return tuple(n for n, x in nullifications.items() if n in numbers and x.done_at is not None)


def _orders(session: Session, segment: Segment) -> tuple[OrderRecord, ...]:
    return tuple(filter(None, map(session.history.order, segment.order_ids())))


def _order(session: Session, x: OrderRecord, member: ViewedBy) -> Row | None:
    if member not in (None, x.member):
        return None
    state = session.status(x.id)
    side = _side(x.side) if member is None or x.knows_its_side else None
    average = (Decimal(x.value) / x.filled / 100).quantize(Decimal("0.0001")) if x.filled else None
    return (
        *(x.id, x.seq, *_date_and_time(x.at), x.member, x.capacity, x.kind, x.instrument),
        *(side, x.qty, _dollars(x.price), " ".join(flag_words(x.flags)) or None),
        *(state.status, state.open, x.filled, average),
        *(x.cancelled, x.rule or None, _ms(x.at), session.awaited(x.id) if state.open else 0),
    )


def _order_states(session: Session, segment: Segment) -> Hashable:
    records, live = _orders(session, segment), session.market.orders
    ids = (x.id for x in records if x.id in live or x.twin in live)
    return records, tuple((session.status(each), session.awaited(each)) for each in ids)


def _events(session: Session, segment: Segment) -> list[Logged[Event]]:
    return [Logged(entry.seq, event) for entry in segment.entries for event in entry.events]


def _event(session: Session, logged: Logged[Event], member: ViewedBy) -> Row | None:
    if (x := _visible_to(logged.event, member)) is None:
        return None
    shares = (
        [f"{holder(s.party)} gets {s.qty}: {working(s, x)}" for s in x.shares]
        if isinstance(x, Allocated)
        else []
    )
    return (
        *(logged.seq, *_date_and_time(x.at), x.reason.partition(" ")[2], x.rule or None),
        *(x.instrument or None, x.member or None, x.order or None, sentence(x)),
        "; ".join(shares) or None,
        _ms(x.at),
    )


def _members(logged: Logged[Event]) -> Iterable[str]:
    return members_named(logged.event)


def _halts(session: Session, segment: Segment) -> Sequence[Halt]:
    """They are few, so all of them go with the last segment, as do the error positions."""
    return () if segment.packed else session.history.halts()


def _halt(session: Session, x: Halt, member: ViewedBy) -> Row:
    return (
        *(x.number, x.seq, x.instrument, len(x.series), *_date_and_time(x.started_at)),
        *(*_date_and_time(x.ended_at), x.ended_as, x.duration(session.market.now)),
        *((x.quotes_cancelled, x.orders_kept) if member is None else (None, None)),
        *(_ms(x.started_at), _ms(x.ended_at)),
    )


def _error_positions(session: Session, segment: Segment) -> Sequence[ErrorPosition]:
    return () if segment.packed else list(session.market.office.positions.values())


def _error_position(session: Session, x: ErrorPosition, member: ViewedBy) -> Row | None:
    if member is not None and (x.status != "assigned" or x.member != member):
        return None
    return (
        *(x.id, *_date_and_time(x.at), x.account, x.instrument, _side(x.side), x.qty),
        *(_dollars(x.price), x.member, x.order or None, x.exchange or None),
        *(x.trade or None, x.incident or None, x.status),
        *(_dollars(x.closing_price), _dollars(x.gain), _ms(x.at)),
    )


TABLES: Final = {
    "trades": Table(
        "Trades",
        "Every print here, with both parties and the rule that allocated it.",
        "trade seq date time instrument qty price buyer buy_order buy_capacity "
        "seller sell_order sell_capacity taker_side rule nullified time_ms",
        lambda _, segment: segment.trades,
        _trade,
        Sharing(_nullified, _members),
    ),
    "orders": Table(
        "Orders",
        "Each order and response, with its terms and what became of it.",
        "id seq date time member capacity kind instrument side qty price flags "
        "status open filled average_price cancelled rule time_ms open_routed",
        _orders,
        _order,
        Sharing(_order_states, lambda record: (record.member,)),
    ),
    "events": Table(
        "Explained event log",
        "Everything that happened, as a sentence with its rule and working.",
        "seq date time reason rule instrument member order explanation allocation time_ms",
        _events,
        _event,
        Sharing(lambda *_: None, _members),
    ),
    "halts": Table(
        "Halts",
        "When each began and ended, and how long it lasted.",
        "halt seq instrument series start_date start_time end_date end_time ended_as "
        "duration_ms quotes_cancelled orders_kept start_time_ms end_time_ms",
        _halts,
        _halt,
    ),
    "error-positions": Table(
        "Error positions",
        "What the router's error account took on, and how each was resolved.",
        "id date time account instrument side qty price member order exchange trade incident "
        "status closing_price gain time_ms",
        _error_positions,
        _error_position,
    ),
}
