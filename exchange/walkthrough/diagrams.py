"""What a picture shows beside its books: lines across them, a timer, a path, a net price."""

from collections.abc import Iterator
from typing import Final

from msgspec.structs import replace

from exchange.history import OrderRecord
from exchange.model import events as e
from exchange.model.prices import dollars, reaches
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, Side
from exchange.rules.complex_orders.strategies import leg_side
from exchange.rules.opening.rotation import MOST_MESSAGES
from exchange.walkthrough.pictures import Mark, Net, NetLeg, Path, Period
from exchange.walkthrough.replay import Moment

_RELEASES: Final = (Reason.DIRECTED_RELEASED, Reason.DIRECTED_TIMED_OUT, Reason.DIRECTED_INTO_PIM)
_TIMERS: Final = {
    Reason.POSTED: "Posting Period",
    Reason.DIRECTED_HELD: "With the market maker",
    Reason.ROTATION_WAITING: "Opening delay",
}
_ROTATION: Final = (
    ("Waiting", "for the stock and quotes"),
    ("Imbalance", f"up to {MOST_MESSAGES} messages"),
    ("Opening", "at one price"),
)
_STAGES: Final = {
    **dict.fromkeys((Reason.ROTATION_STARTED, Reason.ROTATION_SET_BACK), 0),
    **dict.fromkeys((Reason.ROTATION_WAITING, Reason.ROTATION_AWAITS_PMM), 0),
    Reason.IMBALANCE: 1,
    **dict.fromkeys((Reason.OPENS_WITH_NO_TRADE, Reason.OPENS_AT_ONCE), 2),
    **dict.fromkeys((Reason.OPENS_IN_RANGE, Reason.OPENING_FORCED), 2),
}


def marks_of(
    moment: Moment, seen: e.Event | None, record: OrderRecord | None, *, ranged: bool
) -> Iterator[Mark]:
    """`record` is the order's, if the viewer may know it. `ranged` says that its range applies."""
    terms, standing = moment.terms, moment.standing
    if terms and terms.price is not None and terms.kind not in ("flash", "directed", "complex"):
        # A Block trades at a price of its own, anywhere within its limit.
        name = "the Block’s limit" if terms.kind == "block" else "the auction’s price"
        text = f"{dollars(terms.price)}: {name}"
        yield Mark(terms.price, terms.side or BUY, text, "limit" if terms.side else "trigger")
        return
    figures = seen.figures if isinstance(seen, e.Explained) else {}
    price, best, allowed = (figures.get(name) for name in ("price", "best", "allowed"))
    if isinstance(seen, e.Allocated) and seen.reason is Reason.OPENING_TRADE:
        price = seen.shares[0].price
        yield Mark(price, seen.side, f"{dollars(price)}: the opening price", "trigger")
        return
    if record is None or record.target or not record.side:
        return
    side, sign = record.side, "+" if record.side == BUY else "−"
    if seen and seen.reason is Reason.LIMIT_TOO_FAR:
        if isinstance(best, int) and isinstance(allowed, int):
            limit, sum_ = best + side * allowed, f"{dollars(best)} {sign} {dollars(allowed)}"
            yield Mark(
                limit, side, f"{dollars(limit)}: the furthest price accepted ({sum_})", "range"
            )
    elif seen and seen.reason is Reason.DIRECTED_GUARANTEE and isinstance(price, int):
        yield Mark(price, side, f"{dollars(price)}: the Guarantee", "trigger")
    price = standing.price if standing else record.price
    place = standing.place if standing else ""
    elected = seen is not None and seen.reason is Reason.STOP_ELECTED
    if (stop := record.flags.stop) is not None and (place == "stop" or elected):
        beyond = "higher" if side == BUY else "lower"
        yield Mark(stop, -side, f"{dollars(stop)} or {beyond} elects it", "trigger")
        return
    if (
        ranged
        and standing
        and standing.range_limit is not None
        and standing.range_reference is not None
    ):
        limit, reference = standing.range_limit, standing.range_reference
        if limit > 0 and price != limit and reaches(side, price, limit):
            sum_ = f"{dollars(reference)} {sign} {dollars(abs(limit - reference))}"
            yield Mark(limit, side, f"{dollars(limit)}: its range ends here ({sum_})", "range")
            return
    if price is not None and place != "book":
        yield Mark(price, side, f"{dollars(price)}: its limit", "limit")


def period_after(last: Period | None, moment: Moment, seen: e.Event | None) -> Period | None:
    """The timer that is running, or that has ended at this very instant."""
    now = moment.at
    if last and (now > last.end or (last.ended and now > last.now)):
        last = None
    if running := moment.period:
        same = last and (last.start, last.end) == (running.start, running.end)
        return replace(running, arrivals=last.arrivals) if last and same else running
    if started := _started(seen):
        return started
    if last is None:
        return None
    gone = moment.standing is not None and not moment.standing.outstanding
    ends = isinstance(seen, e.BroadcastEnded | e.Modified | e.StateChanged) or (
        seen is not None and seen.reason in (*_RELEASES, Reason.ROTATION_SET_BACK)
    )
    return replace(last, now=now, ended=last.ended or ends or gone or now == last.end)


def _started(seen: e.Event | None) -> Period | None:
    if isinstance(seen, e.Routed) and seen.answer_at > seen.at:
        return Period(f"Waiting for {seen.exchange}", seen.at, seen.answer_at, seen.at)
    if isinstance(seen, e.Imbalance):
        return Period("Imbalance period", seen.at, seen.ends_at, seen.at)
    if not isinstance(seen, e.Noted) or seen.reason not in _TIMERS:
        return None
    period, until = seen.figures.get("period"), seen.figures.get("until")
    end = seen.at + period if isinstance(period, int) else until
    return Period(_TIMERS[seen.reason], seen.at, end, seen.at) if isinstance(end, int) else None


def path_of(seen: e.Event | None, record: OrderRecord | None, router: str) -> Path | None:
    if isinstance(seen, e.Routed | e.AwayFilled):
        filled = isinstance(seen, e.AwayFilled)
        lot = f"{seen.qty:,} at {dollars(seen.price)}"
        there = (seen.exchange, f"filled {lot}" if filled else "has not answered")
        places = (("ISE", "may not trade through"), (router or "Router", "sends an ISO"), there)
        return Path(places, 2 if filled else 1)
    if seen and seen.reason in _STAGES:
        return Path(_ROTATION, _STAGES[seen.reason])
    if seen is None or record is None:
        return None
    if seen.reason in (Reason.STOP_HELD, Reason.STOP_ELECTED) and record.flags.stop is not None:
        becomes = "Market order" if record.price is None else "Limit order"
        elected = ("Elected", f"at {dollars(record.flags.stop)}")
        places = (("Held", "seen by nobody"), elected, (becomes, "checked and handled as new"))
        return Path(places, int(seen.reason is Reason.STOP_ELECTED))
    held = seen.reason in (Reason.DIRECTED_HELD, Reason.DIRECTED_GUARANTEE)
    if record.flags.directed and (held or seen.reason in _RELEASES):
        onward = "PIM" if seen.reason is Reason.DIRECTED_INTO_PIM else "The book"
        last = ("The book, or a PIM", "within a second") if held else (onward, "released")
        places = ((record.member, "directs it"), (record.flags.directed, "holds it"), last)
        return Path(places, 1 if held else 2)
    return None


def net_of(moment: Moment, seen: e.Event | None, side: int, limit: int | None) -> Net | None:
    """The leg prices that a step is about: those traded, a legging order's, or the best shown."""
    if not (moment.legs and side):
        return None
    prices: dict[str, int | None]
    if isinstance(seen, e.ComplexFilled):
        title, prices = "It traded at", {leg.name: leg.price for leg in seen.legs}
    elif isinstance(seen, e.LeggingPlaced):
        title = "If the legging order trades"
        prices = {seen.instrument: seen.price, seen.other_leg: seen.other_price}
    elif isinstance(seen, e.LeggingRemoved) and seen.reason is Reason.LEGGING_NET_LOST:
        title = "Left standing, it would make"
        prices = {x.name: _book_best(moment, x.name, -leg_side(x, side)) for x in moment.legs}
        prices[seen.instrument] = seen.price
    else:
        title, prices = "The legs’ best prices make", {}
        for leg in moment.legs:
            best = moment.books[leg.name].best if leg.name in moment.books else moment.stock
            prices[leg.name] = (best or {}).get(-leg_side(leg, side))
    legs = tuple(
        NetLeg(x.name, leg_side(x, side), x.ratio, prices.get(x.name)) for x in moment.legs
    )
    known = [leg.ratio * leg.price for leg in legs if leg.price is not None]
    return Net(title, legs, sum(known) if len(known) == len(legs) else None, limit)


def _book_best(moment: Moment, series: str, side: Side) -> int | None:
    """The best price displayed here, legging orders aside."""
    prices = (
        x.price
        for x in moment.books[series].interests
        if x.side == side and x.shown and x.price and x.style not in ("legging", "away")
    )
    return max(prices, key=lambda price: price * side, default=None)
