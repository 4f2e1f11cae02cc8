"""What an order would do if it were sent now, found by sending it to a copy of the engine."""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from msgspec.structs import replace

from exchange.engine import Engine
from exchange.explain import sentence
from exchange.model import events as e
from exchange.model.clock import duration
from exchange.model.commands import EnterOrder, Wait
from exchange.model.prices import Lot, dollars
from exchange.model.reasons import Reason
from exchange.scenario.expectations import by_price
from exchange.scenario.grammar import ScenarioError
from webui.floor.sending import Line, seen_by
from webui.floor.visible_market import visible_engine
from webui.runtime.errors import BadInput, Forbidden
from webui.runtime.scene import Scene, Viewer

# Not an id that the scenario language allows, so no order has it.
_ID: Final = "(this)"
_MOST_TIMERS: Final = 20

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


class Preview(NamedTuple):
    refusal: Line | None
    now: Sequence[Line]
    later: Sequence[Line]  # once its timers have run, if nobody else acts
    partial: bool  # worked out from the visible book only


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


def _steps(events: Sequence[e.Event]) -> Iterator[Line]:
    fills: list[Lot] = []

    def filled() -> Iterator[Line]:
        if fills:
            lots = sorted(
                by_price(fills), key=lambda lot: [f.price for f in fills].index(lot.price)
            )
            first, *rest = (f"{lot.qty} at {dollars(lot.price)}" for lot in lots)
            yield Line(" and ".join([first.replace(" at", " filled at"), *rest]))
            fills.clear()

    for event in events:
        if isinstance(event, e.Traded):
            if _ID in (event.taker.order, event.maker.order):
                fills.append(Lot(event.qty, event.price))
        elif event.order == _ID and (text := _step(event)):
            yield from filled()
            yield Line(text, "" if event.reason is Reason.RESTED else event.rule)
    yield from filled()


def _run_on(engine: Engine) -> list[e.Event]:
    """Lets the clock run for as long as the order is waiting on it."""
    market, events = engine.market, []
    for _ in range(_MOST_TIMERS):
        order, due = market.orders.get(_ID), market.timers.next_due
        if order is None or due is None:
            break
        if order.status not in ("exposed", "routed") and not getattr(order, "timer", None):
            break
        events += engine.apply(Wait(due - market.now))
    return events


def preview(scene: Scene, viewer: Viewer, order: EnterOrder) -> Preview:
    if not scene.state.preview:
        raise Forbidden("The preview is off during a question.")
    if order.instrument not in scene.market.books:
        raise BadInput("Choose a series first.")
    order = replace(order, id=_ID)
    try:
        scene.session.verify(order)
    except ScenarioError as error:
        raise BadInput(f"{error}.") from None
    partial = not viewer.xray
    engine = visible_engine(scene.market, order) if partial else scene.session.engine.copy()
    events = engine.apply(order)
    for event in seen_by(events, order.member, viewer.xray):
        if isinstance(event, e.Rejected):
            text = sentence(event, order.member).replace(f" {_ID}", "")
            return Preview(Line(text, event.rule), (), (), partial)
    return Preview(None, list(_steps(events)), list(_steps(_run_on(engine))), partial)
