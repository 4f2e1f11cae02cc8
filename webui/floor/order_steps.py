"""What one command did to one order, in a few words a step."""

from collections.abc import Iterator, Sequence
from typing import Final

from exchange.model import events as e
from exchange.model.clock import duration
from exchange.model.prices import dollars
from exchange.model.reasons import Reason
from webui.floor.sending import Line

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
    Reason.PRICE_LEVELS: "after the most price levels",
}


def _step(event: e.Event) -> str:
    match event:
        case e.BroadcastStarted() if event.price is not None:
            period = duration(event.ends_at - event.at)
            return f"{event.qty} exposed for {period} at {dollars(event.price)}"
        case e.Routed():
            return f"{event.qty} routed to {event.exchange} at {dollars(event.price)}"
        case e.Rested():
            place = "for the opening" if event.price is None else f"at {dollars(event.price)}"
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


def _filled(fills: dict[int, int]) -> Line:
    first, *rest = fills.items()
    lots = [f"{qty} at {dollars(price)}" for price, qty in rest]
    return Line(" and ".join([f"{first[1]} filled at {dollars(first[0])}", *lots]))


def order_steps(events: Sequence[e.Event], order: str) -> Iterator[Line]:
    fills: dict[int, int] = {}
    for event in events:
        if isinstance(event, e.Traded):
            if order in (event.taker.order, event.maker.order):
                fills[event.price] = fills.get(event.price, 0) + event.qty
        elif event.order == order and (text := _step(event)):
            if fills:
                yield _filled(fills)
            fills = {}
            yield Line(text, "" if event.reason is Reason.RESTED else event.rule)
    if fills:
        yield _filled(fills)
