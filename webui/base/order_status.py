"""An order's terms, and its status, in a few words."""

from typing import Final

from exchange.history.records import OrderRecord
from exchange.model.prices import dollars
from exchange.model.terms import Kind
from exchange.scenario.session import Session
from webui.rooms import order_ids
from webui.runtime.scene import Scene, Viewer

_KINDS: Final[dict[Kind, str]] = {
    "agency": "auction",
    "contra": "counter-side",
    "response": "response",
}
_SWITCHES: Final = {
    **{name: name.upper() for name in ("gtc", "ioc", "fok", "aon", "iso", "alo", "dnr", "dntt")},
    "noflash": "no flash",
    "sweep": "sweep",
    "expose": "expose",
}


def visible_order(scene: Scene, viewer: Viewer, order_id: str) -> OrderRecord | None:
    """The order that the viewer means by this id. In the member view, another's is as none."""
    record = scene.history.order(order_id)
    if record is None or viewer.xray or viewer.owns(record.member):
        return record
    own_id = order_ids.journalled(order_id, viewer.member, scene.history)
    return scene.history.order(own_id) if own_id != order_id else None


def order_terms(record: OrderRecord) -> str:
    """The terms that set an order apart from a plain day order, separated by commas."""
    flags = record.flags
    terms = [
        _KINDS.get(record.kind),
        *(label for name, label in _SWITCHES.items() if getattr(flags, name)),
        flags.show and f"shows {flags.show}",
        flags.stop and f"stop {dollars(flags.stop)}",
        flags.minqty and f"min {flags.minqty}{' each time' if flags.every else ''}",
        flags.prefer and f"prefers {flags.prefer}",
        flags.directed and f"directed to {flags.directed}",
    ]
    return ", ".join(str(term) for term in terms if term)


def average_price(record: OrderRecord) -> str:
    """The average fill price, marked "about" if it is rounded."""
    cents, rest = divmod(record.value, record.filled)
    if not rest:
        return dollars(cents)
    return f"about {dollars(cents + (2 * rest >= record.filled))}"


def order_status(session: Session, record: OrderRecord) -> tuple[str, str]:
    """An order's status in words, and the rule that rejected or cancelled it, if any."""
    status, qty, rule = session.status(record.id)
    filled = f"{record.filled} filled at {average_price(record)}" if record.filled else ""
    words = {"filled": "", "cancelled": f"{qty} cancelled"}.get(status, status)
    if 0 < (away := session.awaited(record.id)) < (qty or 0):
        words = f"{away} routed, {(qty or 0) - away} waiting here"
    cancelled = (
        f"{record.cancelled} cancelled" if record.cancelled and status != "cancelled" else ""
    )
    text = ", ".join(filter(None, (filled, cancelled, words)))
    return text[:1].upper() + text[1:], rule
