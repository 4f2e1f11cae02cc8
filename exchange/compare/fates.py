"""Which orders fared differently, and by how much."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Final

from exchange.compare.report import Difference, Fate
from exchange.history import Fill
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SHARES_PER_CONTRACT, Side, side_name
from exchange.scenario.session import Session

_MOST_PRICES: Final = 6


def differences(sessions: Sequence[Session]) -> Iterator[Difference]:
    """The orders that fared differently, in order of entry, and then the quotes."""
    records = {record.id: record for each in sessions for record in each.history.orders()}
    for record in sorted(records.values(), key=lambda record: record.at):
        left, right = (_order_fate(session, record.id) for session in sessions)
        if left != right:
            price = "market" if record.price is None else dollars(record.price)
            way = side_name(record.side) if record.side else "respond"
            terms = f"{record.member}: {way} {record.qty} {record.instrument} at {price}"
            yield Difference(record.id, terms, (left, right), _by(left, right, record.side))

    for key, side in dict.fromkeys(quote for each in sessions for quote in _quotes_traded(each)):
        left, right = (
            _fate(fill for fill in session.history.fills(key) if fill.side == side)
            for session in sessions
        )
        if left != right:
            member, _, series = key.partition(":")
            terms = f"{member}: quoted {'bids' if side == BUY else 'offers'} in {series}"
            yield Difference(key, terms, (left, right), _by(left, right, side))


def totals(session: Session) -> dict[str, int]:
    history = session.history
    return {
        "Contracts traded here": sum(trade.event.qty for trade in history.trades()),
        "Contracts routed": sum(route.event.qty for route in history.routes()),
        "Orders rejected": sum(record.rejected for record in history.orders()),
        "Violations": sum(1 for _ in history.violations()),
    }


def _quotes_traded(session: Session) -> Iterator[tuple[str, Side]]:
    for logged in session.history.trades():
        trade = logged.event
        for party, side in ((trade.taker, trade.side), (trade.maker, -trade.side)):
            if party.kind == "quote":
                yield party.order, side


def _order_fate(session: Session, order_id: str) -> Fate:
    status, qty, rule = session.status(order_id)
    ending = {"unknown": "never entered", "filled": ""}.get(status, status)
    return _fate(session.history.fills(order_id), f"{qty} {ending}" if qty else ending, rule)


def _fate(fills: Iterable[Fill], ending: str = "", rule: str = "") -> Fate:
    sizes: Counter[tuple[int, str]] = Counter()
    for fill in fills:
        sizes[fill.price, fill.exchange] += fill.qty
    filled = sum(sizes.values())
    value = sum(price * qty for (price, _), qty in sizes.items())
    lots = [
        f"{qty} at {dollars(price)}{exchange and f' on {exchange}'}"
        for (price, exchange), qty in sorted(sizes.items())
    ]
    if len(lots) > _MOST_PRICES:
        lots = [f"{filled} at {len(lots)} prices, averaging {_price(Fraction(value, filled))}"]
    return Fate(filled, value, ", ".join(lots), ending, rule)


def _by(left: Fate, right: Fate, side: Side) -> str:
    parts = []
    if more := right.filled - left.filled:
        parts.append(f"{abs(more)} {'more' if more > 0 else 'fewer'} filled")
    if left.filled and right.filled:
        dearer = Fraction(right.value, right.filled) - Fraction(left.value, left.filled)
        if dearer:
            verdict = "worse" if side * dearer > 0 else "better"
            parts.append(f"average price {_price(abs(dearer))} {verdict}")
    if cash := (right.value - left.value) * SHARES_PER_CONTRACT:
        flow = "paid" if side == BUY else "received"
        parts.append(f"${abs(cash) // 100:,} {'more' if cash > 0 else 'less'} {flow}")
    if parts:
        return "; ".join(parts)
    return "the same fills, ending another way" if left.fills == right.fills else "other fills"


def _price(cents: Fraction) -> str:
    """An average price as text, to four places if it is not a whole number of cents."""
    whole, part = divmod(round(abs(cents) * 100), 100)
    return f"{'-' if cents < 0 else ''}{dollars(whole)}{f'{part:02d}'.rstrip('0')}"
