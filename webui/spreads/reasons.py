"""Why a complex order is not trading, or has no legging order, as far as the viewer may know."""

from exchange.explain import because, visible
from exchange.explain.told import Told
from exchange.model.events import Noted
from exchange.model.reasons import Why
from exchange.state.orders import ComplexOrder


def explain_reason(why: Why, order: ComplexOrder, xray: bool) -> Told:
    """`why` as a sentence with its rule. Without X-ray, the viewer must be the order's member."""
    event = Noted(0, why.reason, order.instrument, order.member, order.id, why.figures, why.cites)
    seen = event if xray else visible(event, order.member)
    assert isinstance(seen, Noted)
    return Told(because(Why(seen.reason, seen.figures)), event.rule)
