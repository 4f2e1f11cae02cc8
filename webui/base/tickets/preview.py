"""What an order would do if it were sent now, found by sending it to a copy of the engine."""

from collections.abc import Sequence
from typing import Final, NamedTuple

from msgspec.structs import replace

from exchange import budget
from exchange.engine import Engine
from exchange.explain import sentence
from exchange.explain.told import Told
from exchange.model import events as e
from exchange.model.commands import Wait
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.member_names import verify_as
from exchange.whatif.narrowing import narrowed_engine
from webui import limits
from webui.base.command_forms import visible_events
from webui.base.tickets.order_steps import order_steps
from webui.base.tickets.visible_market import Entry, series_of, visible_engine
from webui.errors import BadInput, Forbidden, OverLimit
from webui.runtime.scene import Scene, Viewer

# Not an id that the scenario language allows, so no order has it.
_ID: Final = "(this)"
_MOST_TIMERS: Final = 20


class Preview(NamedTuple):
    refusal: Told | None
    now: Sequence[Told]
    later: Sequence[Told]  # once its timers have run, if nobody else acts
    partial: bool  # worked out from the visible book only


def _run_timers(engine: Engine) -> list[e.Event]:
    """Advances the clock for as long as the previewed order is waiting on a timer."""
    market, events = engine.market, []
    for _ in range(_MOST_TIMERS):
        order, due = market.orders.get(_ID), market.timers.next_due
        if order is None or due is None:
            break
        if order.status not in ("exposed", "routed") and not getattr(order, "timer", None):
            break
        events += engine.apply(Wait(due - market.now))
    return events


def preview(scene: Scene, viewer: Viewer, order: Entry) -> Preview:
    """Sends `order` to a copy of the engine that holds only what the viewer may see."""
    if not scene.state.preview:
        raise Forbidden("The preview is off during a question.")
    order = replace(order, id=_ID)
    try:
        if not (viewer.xray or scene.state.xray or viewer.role == "instructor"):
            verify_as(order.member, order, scene.session)
        scene.session.verify(order)
    except ScenarioError as error:
        raise BadInput(f"{error}.") from None
    market, partial = scene.market, not viewer.xray
    if partial:
        engine = visible_engine(market, order)
    else:
        engine = narrowed_engine(market, series_of(market, order))
    try:
        with budget.limited(limits.PREVIEW_STEPS):
            events = engine.apply(order)
            timed = _run_timers(engine)
    except budget.OverBudget:
        raise OverLimit("This order would set off too much to preview. It can be sent.") from None
    for event in visible_events(events, order.member, viewer.xray):
        if isinstance(event, e.Rejected):
            text = sentence(event, order.member).replace(f" {_ID}", "")
            return Preview(Told(_rejection_cause(text), event.rule), (), (), partial)
    now, later = (list(order_steps(each, _ID)) for each in (events, timed))
    return Preview(None, now, later, partial)


def _rejection_cause(rejection: str) -> str:
    """The cause of a rejection, without "Your order was rejected", since nothing was sent."""
    cause = rejection.partition(" rejected: ")[2]
    return cause[:1].upper() + cause[1:] or rejection
