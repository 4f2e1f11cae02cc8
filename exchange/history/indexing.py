"""Indexes one command's events in a store."""

from typing import Final

from msgspec.structs import replace

from exchange.history.records import Entry, Fill, Halt, Logged, OrderRecord, Position
from exchange.history.store import Store
from exchange.model import events as e
from exchange.model.commands import NO_FLAGS, EnterOrder, Respond, StartAuction
from exchange.model.events import Adjusted
from exchange.model.reasons import OPENING_REASONS, Reason
from exchange.model.terms import BUY, SHARES_PER_CONTRACT, Kind, Side

_PARAMETER_CHANGES: Final = (Reason.PARAMETER_SET, Reason.PARAMETER_UNSET)
_INDEXED_NOTES: Final = OPENING_REASONS.union(_PARAMETER_CHANGES)
# Most events are of these kinds, which would otherwise be tried against every case below.
_UNINDEXED: Final = frozenset(
    (e.Quoted, e.Rested, e.Noted, e.LeggingPlaced, e.LeggingRemoved, e.LeggingRefused)
)


def index_entry(store: Store, entry: Entry) -> None:
    segment, seq = store.open, entry.seq
    segment.unpacked.append(entry)
    for event in entry.events:
        segment.named.add(event.order)
        segment.cited.setdefault(event.rule, seq)
        if type(event) in _UNINDEXED and event.reason not in _INDEXED_NOTES:
            continue
        match event:
            case e.Accepted():
                _accepted(store, seq, event)
            case e.Cancelled():
                for record in _records(store, event.order):
                    cancelled = record.cancelled + event.qty
                    store.put_order(replace(record, cancelled=cancelled, rule=event.rule))
            case e.Modified():
                for record in _records(store, event.order):
                    total = record.qty + event.qty - event.was_qty
                    store.put_order(replace(record, qty=total, price=event.price))
            case e.Traded():
                _traded(store, seq, event)
            case e.Allocated():
                segment.named.update(share.party.order for share in event.shares)
            case e.ComplexFilled():
                _fill(store, _own_fill(seq, event))
            case e.AwayFilled():
                _move(store, event.member, event, event.side)
                if event.reason is Reason.AWAY_FILL:
                    _fill(store, replace(_own_fill(seq, event), exchange=event.exchange))
            case Adjusted():
                _move(store, event.member, event, event.side)
            case e.BroadcastStarted() | e.BroadcastEnded():
                segment.add_to_indexes(Logged(seq, event), "broadcasts")
            case e.Routed():
                orders = (f"routes {record.id}" for record in _records(store, event.order))
                segment.add_to_indexes(Logged(seq, event), "routes ", *orders)
            case e.Violation():
                segment.add_to_indexes(
                    Logged(seq, event), "violations ", f"violations {event.member}"
                )
            case e.StateChanged():
                _state_changed(store, seq, event)
            case e.LuldChanged():
                segment.add_to_indexes(Logged(seq, event), "luld")
            case e.Rejected():
                _rejected(store, entry, event)
            case _ if event.reason in OPENING_REASONS:
                segment.add_to_indexes(
                    Logged(seq, event), "openings ", f"openings {event.instrument}"
                )
            case _ if event.reason in _PARAMETER_CHANGES:
                segment.add_to_indexes(replace(entry, events=(event,)), "parameters")


def _records(store: Store, order_id: str) -> list[OrderRecord]:
    """The records of an order and its twin. A quote has none, which its id shows at once."""
    record = None if ":" in order_id else store.order(order_id)
    twin = store.order(record.twin) if record and record.twin else None
    return [each for each in (record, twin) if each]


def _add(store: Store, record: OrderRecord) -> None:
    store.put_order(record)
    store.open.add_to_indexes(record.id, "orders ", f"orders {record.member}")


def _accepted(store: Store, seq: int, event: e.Accepted) -> None:
    terms = (event.instrument, event.side, event.qty, event.price, event.capacity, event.flags)
    record = OrderRecord(event.order, seq, event.at, event.member, event.kind, *terms)
    if event.related and event.kind == "agency":
        record = replace(record, twin=event.related)
        for directed in _records(store, event.related):
            store.put_order(replace(directed, twin=record.id))
    elif event.related:
        record = replace(record, target=event.related)
    _add(store, record)


def _rejected(store: Store, entry: Entry, event: e.Rejected) -> None:
    x = entry.command
    if not isinstance(x, EnterOrder | StartAuction | Respond):
        if name := getattr(x, "name", None):
            store.open.add_to_indexes(x, f"refused {name}")
        return
    if isinstance(x, Respond):
        answered = store.order(x.target)
        kind: Kind = "response"
        instrument, side = (answered.instrument, -answered.side) if answered else ("", 0)
    elif isinstance(x, EnterOrder):
        kind, instrument, side = "order", x.instrument, x.side
    else:
        kind, instrument, side = "agency", x.series, x.side
    record = OrderRecord(
        *(x.id, entry.seq, event.at, x.member, kind, instrument, side, x.qty, x.price, x.capacity),
        flags=x.flags if isinstance(x, EnterOrder) else NO_FLAGS,
        target=x.target if isinstance(x, Respond) else "",
        rejected=True,
        rule=event.rule,
    )
    _add(store, record)
    if isinstance(x, StartAuction) and x.mechanism != "block":
        contra = replace(record, id=f"{x.id}.contra", kind="contra", side=-side, capacity=None)
        _add(store, replace(contra, target=x.id))


def _own_fill(seq: int, x: e.ComplexFilled | e.AwayFilled) -> Fill:
    return Fill(seq, x.at, x.order, x.member, x.instrument, x.side, x.qty, x.price, x.rule)


def _traded(store: Store, seq: int, x: e.Traded) -> None:
    store.open.add_to_indexes(Logged(seq, x), "trades ", f"trades {x.instrument}")
    for party, side in ((x.taker, x.side), (x.maker, -x.side)):
        store.open.named.add(party.order)
        is_leg = party.kind in ("complex", "legging")
        key = f"{party.order}:{x.instrument}" if is_leg else party.order
        terms = (x.instrument, side, x.qty, x.price, x.rule, x.trade)
        _fill(store, Fill(seq, x.at, key, party.member, *terms))
        _move(store, party.member, x, side)


def _fill(store: Store, fill: Fill) -> None:
    segment = store.open
    records = _records(store, fill.order)
    keys = [f"fills {record.id}" for record in records] or [f"fills {fill.order}"]
    segment.add_to_indexes(fill, f"fills-of {fill.member}", *keys)
    for record in records:
        value = record.value + fill.qty * fill.price
        store.put_order(replace(record, filled=record.filled + fill.qty, value=value))


def _move(store: Store, member: str, x: e.Traded | e.AwayFilled | Adjusted, side: Side) -> None:
    key = (member, x.instrument)
    was = store.positions.get(key) or Position()
    bought, sold = (x.qty, 0) if side == BUY else (0, x.qty)
    cash = was.cash - side * x.qty * x.price * SHARES_PER_CONTRACT
    store.put_position(key, Position(was.bought + bought, was.sold + sold, cash))


def _state_changed(store: Store, seq: int, x: e.StateChanged) -> None:
    if x.state == "halted":
        if x.series:
            facts = (x.instrument, x.series, x.at, x.quotes_cancelled, x.orders_kept, x.series)
            store.put_halt(Halt(len(store.halts) + 1, seq, *facts))
        return
    changed = set(x.series)
    for halt in [each for each in store.halts.values() if changed.intersection(each.still_halted)]:
        still = tuple(name for name in halt.still_halted if name not in changed)
        halt = replace(halt, still_halted=still)
        store.put_halt(halt if still else replace(halt, ended_at=x.at, ended_as=x.state))
