"""The sentence for an event: a frame for its type, around the wording of its reason."""

from collections.abc import Iterable
from typing import Final

from exchange.explain.clauses import CLAUSES
from exchange.explain.complex_orders import OBSTACLES
from exchange.explain.facts import facts_of, in_words, it, lots, who
from exchange.explain.shares import STEPS
from exchange.explain.wording import Wordings, capital, count, fill, name_of
from exchange.model import events as e
from exchange.model.clock import duration
from exchange.model.commands import Flags
from exchange.model.prices import Lot, dollars
from exchange.model.reasons import Reason, Why
from exchange.model.terms import BUY, Side, side_name

_FRAMES: Final[dict[type[e.Event], Wordings]] = {
    e.Rejected: (
        "{live=1}a request about {it} was refused: {clause}",
        "{order=}{member=}the request was refused: {clause}",
        "{order=}{whose} request was refused: {clause}",
        "{member=}a request about {it} was refused: {clause}",
        "{it} was rejected: {clause}",
    ),
    e.Violation: "violation by {who}: {clause}",
    e.Cancelled: (
        "{kind=quote}{whose} {side:bid|offer} for {qty} {instrument} was cancelled: {clause}",
        "{qty=1}1 of {it} was cancelled: {clause}",
        "{qty} of {it} were cancelled: {clause}",
    ),
    e.Rested: (
        "{shown=0}{it} rests undisplayed, to {side:buy|sell} {qty} {instrument} at {price:$}",
        "{qty-shown=0}{it} rests, to {side:buy|sell} {qty} {instrument} at {price:$}",
        "{it} rests, to {side:buy|sell} {qty} {instrument} at {price:$}, showing {shown}",
        "{it} rests, to {side:buy|sell} {qty} {instrument} at the market",
    ),
    e.Modified: (
        "{it} changed from {was_qty} at {was_price:$} to {qty} at {price:$}, so {clause}",
        "{it} changed from {was_qty} at the market to {qty} at {price:$}, so {clause}",
        "{it} changed from {was_qty} to {qty}, so {clause}",
    ),
    e.Routed: (
        "{router} routed {qty} of {it} to {exchange} at {price:$}: {clause}",
        "{router} routed {qty} of {it} to {exchange}, for its better price of {price:$}",
    ),
    e.BroadcastEnded: "the {kind:name} {order} in {instrument} ended: {clause}",
    e.LeggingRemoved: "the legging {side:bid|offer} of {qty} {instrument} at {price:$} for {it} "
    "was removed: {clause}",
    e.LeggingRefused: "{it} has no legging {side:bid|offer} in {instrument}: {clause}",
}
FLAG_NAMES: Final = {
    "gtc": "good till cancelled",
    "ioc": "immediate or cancel",
    "fok": "fill or kill",
    "aon": "all or none",
    "iso": "intermarket sweep",
    "alo": "add liquidity only",
    "dnr": "do not route",
    "noflash": "no flash",
    "dntt": "do not trade through",
    "expose": "exposed first",
    "every": "minimum on every trade",
    "show": "showing {show}",
    "stop": "stop at {stop:$}",
    "minqty": "minimum {minqty}",
    "prefer": "preferring {prefer}",
    "directed": "directed to {directed}",
}


def sentence(event: e.Event, you: str = "") -> str:
    """An event as one sentence. The member named `you` is spoken to directly."""
    if isinstance(event, e.Traded):
        return _finished(_traded(event, you))
    facts = facts_of(event, you)
    clause = fill(CLAUSES[event.reason], facts)
    if frame := _FRAMES.get(type(event)):
        return _finished(fill(frame, facts | {"clause": clause}))
    if event.reason in OBSTACLES:
        return _finished(f"{facts['it']} is held back: {clause}")
    return _finished(_composed(event, you, str(facts["it"]), clause))


def because(why: Why) -> str:
    return _finished(fill(CLAUSES[why.reason], in_words(why.reason, why.figures)))


def _finished(text: str) -> str:
    # An id such as b1 is lower case, and stays so at the start of a sentence.
    first = text.partition(" ")[0]
    return f"{capital(text) if first.isalpha() else text}."


def _then(text: str, more: str) -> str:
    return f"{text}. {capital(more)}" if more else text


def _composed(event: e.Event, you: str, order: str, clause: str) -> str:
    """The sentence for an event type that needs more than a format string."""
    match event:
        case e.Accepted():
            return _accepted(event, you)
        case e.Quoted():
            return _quoted(who(event.member, you), event.instrument, event.bid, event.offer)
        case e.Allocated():
            return _then(_allocated(event, order), clause)
        case e.BroadcastStarted():
            return _then(_broadcast(event, you, order), clause)
        case e.StateChanged():
            return _state_changed(event, clause)
        case e.ComplexFilled():
            legs = (f"{_did(x.side)} {x.qty:,} {x.name} at {dollars(x.price)}" for x in event.legs)
            traded = f"{_did(event.side)} {event.qty:,} {event.instrument}"
            return f"{order} {traded} at a net {dollars(event.price)} {clause}: {_listed(legs)}"
        case e.LeggingPlaced():
            return _legging(event, order, clause)
    return clause


def _did(side: Side) -> str:
    return "bought" if side == BUY else "sold"


def _at(price: int | None) -> str:
    return "at the market" if price is None else f"at {dollars(price)}"


def _listed(parts: Iterable[str]) -> str:
    *rest, last = parts
    return f"{', '.join(rest)} and {last}" if rest else last


def instructions(flags: Flags) -> list[str]:
    given = {name: value for name in flags.__struct_fields__ if (value := getattr(flags, name))}
    return [fill(FLAG_NAMES.get(name, name), given) for name in given]


def _accepted(event: e.Accepted, you: str) -> str:
    sender, terms = who(event.member, you), f"{event.qty:,} {event.instrument} {_at(event.price)}"
    notes = [name_of(event.capacity)] if event.capacity in ("customer", "professional") else []
    notes += instructions(event.flags)
    how = f" ({', '.join(notes)})" if notes else ""
    if event.kind == "response":
        return f"{sender} responded to {event.related} with {event.order}: {terms}{how}"
    noun = {"agency": "agency order", "contra": "counter-side"}.get(event.kind, "order")
    return f"{sender} entered {noun} {event.order} to {side_name(event.side)} {terms}{how}"


def _quoted(maker: str, series: str, bid: Lot | None, offer: Lot | None) -> str:
    sides = [f"bid {dollars(bid.price)} for {bid.qty:,}"] if bid else []
    sides += [f"offered {offer.qty:,} at {dollars(offer.price)}"] if offer else []
    return f"{maker} {_listed(sides) if sides else 'withdrew the quote'} in {series}"


def _allocated(event: e.Allocated, order: str) -> str:
    prices = event.figures.get("lots") or lots(event.shares)
    traded = f"{event.qty:,} {event.instrument} {prices}"
    if event.reason is Reason.OPENING_TRADE:
        sharers = "sellers" if event.side == BUY else "buyers"
        return f"at the opening, the {sharers} shared {traded}, the best-priced first"
    if event.member:
        return f"{order} {_did(event.side)} {traded}"
    own = sum(share.qty for share in event.shares)
    return f"{event.qty:,} {event.instrument} traded {prices}" + (
        f", of which you {_did(-event.side)} {own:,}" if own else ""
    )


def _traded(event: e.Traded, you: str) -> str:
    terms = f"{event.qty:,} {event.instrument} at {dollars(event.price)}"
    taker, maker = (it(p.member, p.order, you, p.kind) for p in (event.taker, event.maker))
    if event.taker.member and event.maker.member:
        text = f"{taker} {_did(event.side)} {terms} {'from' if event.side == BUY else 'to'} {maker}"
    elif event.taker.member:
        text = f"{taker} {_did(event.side)} {terms}"
    elif event.maker.member:
        text = f"{maker} {_did(-event.side)} {terms}"
    else:
        text = f"{event.qty:,} {event.instrument} traded at {dollars(event.price)}"
    why = STEPS.get(event.reason) or fill(CLAUSES[event.reason], {})
    return f"{text} ({why})" if why else text


def _broadcast(event: e.BroadcastStarted, you: str, order: str) -> str:
    way = side_name(event.side) if event.side else "trade"
    size = f"{event.qty:,} " if event.qty else ""
    price = "" if event.price is None and "price" in event.hide else f" {_at(event.price)}"
    terms = f"to {way} {size}{event.instrument}{price}"
    period = duration(event.ends_at - event.at)
    if event.kind in ("flash", "directed", "complex"):
        shown = "flashed" if event.kind == "flash" else "broadcast"
        return f"{order} is {shown} to members for {period}, {terms}"
    hidden = f", with its {_listed(event.hide)} hidden" if event.hide else ""
    auction = f"{name_of(event.kind)} {event.order}"
    return f"{who(event.member, you)} started {auction} {terms}{hidden}, for {period}"


def _state_changed(event: e.StateChanged, verb: str) -> str:
    if not event.series:
        return f"{event.instrument} was already {event.state}"
    quotes, orders = event.quotes_cancelled, event.orders_kept
    effects = [f"{count(quotes, 'quote')} {'was' if quotes == 1 else 'were'} cancelled"] * bool(
        quotes
    )
    effects += [f"{count(orders, 'order')} {'stays' if orders == 1 else 'stay'}"] * bool(orders)
    return _then(f"{event.instrument} {verb}", " and ".join(effects))


def _legging(event: e.LeggingPlaced, order: str, clause: str) -> str:
    own, other = event.price, event.other_price
    cost = event.side * own + event.other_side * other
    sign = "+" if event.side == event.other_side else "−"
    total = f"{dollars(max(own, other))} {sign} {dollars(min(own, other))} = {dollars(abs(cost))}"
    return (
        f"{order} {clause} {side_name(event.side)} {event.qty:,} {event.instrument} {_at(own)}. "
        f"With {event.other_leg} {_did(event.other_side)} {_at(other)}, it would "
        f"{'pay' if cost >= 0 else 'receive'} {total}, "
        f"which meets its net price of {dollars(event.net)}"
    )
