"""What one command did to one order, in a few words a step."""

from collections.abc import Iterator, Sequence
from typing import Final

from exchange.explain.told import Told
from exchange.model import events as e
from exchange.model.clock import duration
from exchange.model.prices import dollars
from exchange.model.reasons import Reason
from exchange.model.terms import BUY
from exchange.rules.auction_entry import ENTRY_RULES

_CANCELLED: Final = {
    Reason.RANGE_REACHED: "at the limit of the trade range",
    Reason.IOC_BALANCE: "as it cannot wait",
    Reason.IOC_NOT_OPEN: "as the series is not open",
    Reason.FOK_UNFILLED: "as it cannot fill whole",
    Reason.ALO_WOULD_TAKE: "as it would lock or cross the NBBO",
    Reason.MARKET_BALANCE: "as a market order never rests",
    Reason.IOC_WOULD_TRADE_THROUGH: "as another exchange has a better price",
    Reason.DO_NOT_ROUTE: "as it may not be routed",
    Reason.ROUTER_DOWN: "as the router is down",
    Reason.MARKET_ACCESS: "as it is too large to route",
    Reason.SWEEP_BALANCE: "as a sweep never rests",
    Reason.OUTSIDE_STRATEGY_BOUNDS: "as the price is outside the strategy’s bounds",
    Reason.PRICE_LEVELS: "after the most price levels",
}


def _step_text(event: e.Event) -> str:
    match event:
        case e.BroadcastStarted():
            verb = "auctioned" if event.kind in ENTRY_RULES else "exposed"
            price = "" if event.price is None else f" at {dollars(event.price)}"
            return f"{event.qty} {verb} for {duration(event.ends_at - event.at)}{price}"
        case e.LeggingPlaced():
            word = "bid" if event.side == BUY else "offer"
            return f"a legging {word} of {dollars(event.price)} in {event.instrument}"
        case e.Routed():
            return f"{event.qty} routed to {event.exchange} at {dollars(event.price)}"
        case e.Rested():
            place = "at the market" if event.price is None else f"at {dollars(event.price)}"
            return f"{event.qty} resting {place}"
        case e.Cancelled():
            return f"{event.qty} cancelled {_CANCELLED.get(event.reason, '')}".rstrip()
    return {
        Reason.STOP_HELD: "held unseen until its stop price is reached",
        Reason.STOP_ELECTED: "elected",
        Reason.DIRECTED_HELD: "held by the market maker",
        Reason.HELD_FOR_PMM: "the rest held for the PMM",
        Reason.POSTED: "posted at the limit of the trade range",
    }.get(event.reason, "")


def _fills_step(fills: dict[int, int]) -> Told:
    first, *rest = fills.items()
    lots = [f"{qty} at {dollars(price)}" for price, qty in rest]
    return Told(" and ".join([f"{first[1]} filled at {dollars(first[0])}", *lots]))


def order_steps(events: Sequence[e.Event], order: str) -> Iterator[Told]:
    """What the events did to `order`, with consecutive fills joined into one step."""
    fills: dict[int, int] = {}
    # A complex order's prints are those of its legs, so its fills are taken at net prices instead.
    is_complex = any(isinstance(x, e.ComplexFilled) and x.order == order for x in events)
    for event in events:
        if isinstance(event, e.Traded):
            if not is_complex and order in (event.taker.order, event.maker.order):
                fills[event.price] = fills.get(event.price, 0) + event.qty
        elif event.order != order:
            continue
        elif isinstance(event, e.ComplexFilled):
            fills[event.price] = fills.get(event.price, 0) + event.qty
        elif text := _step_text(event):
            if fills:
                yield _fills_step(fills)
            fills = {}
            cited = not isinstance(event, e.Rested | e.LeggingPlaced)
            yield Told(text, event.rule if cited else "")
    if fills:
        yield _fills_step(fills)
