"""What members do."""

from typing import Final

from msgspec import convert

from exchange.model.commands import (
    AcceptDirected,
    Cancel,
    Command,
    EnterOrder,
    EnterQuote,
    FillHeld,
    Flags,
    GeminiRemoval,
    Modify,
    Reenter,
    Release,
    Respond,
    SetMarketWideRisk,
    SetRisk,
    StartAuction,
    VolunteerBackup,
)
from exchange.model.prices import Lot
from exchange.model.terms import Mechanism, Side
from exchange.simulation.crowd import BROKERS, MAKERS, Crowd, Move
from exchange.state.auctions import Auction
from exchange.state.orders import Order

_SWITCHES: Final = ("gtc", "ioc", "fok", "aon", "aon", "iso", "alo", "dnr", "noflash", "sweep")
_VALUED: Final = ("show", "show", "stop", "stop", "prefer")
_AUCTION_SIZES: Final[dict[Mechanism, tuple[int, ...]]] = {
    "pim": (1, 3, 10, 49, 50),
    "facilitate": (49, 50, 50, 60, 101),
    "block": (49, 50, 50, 60, 101),
    "solicit": (499, 500, 500, 500),
}


def plain_order(crowd: Crowd) -> Command:
    return _order(crowd, 0)


def flagged_order(crowd: Crowd) -> Command:
    return _order(crowd, crowd.dice.choice((1, 1, 1, 2, 2, 3)))


def _order(crowd: Crowd, flags: int) -> Command:
    series, side, (member, capacity) = crowd.some_series(), crowd.side(), crowd.trader()
    qty = crowd.qty() * crowd.dice.choice((1, 1, 1, 4)) if crowd.chance(0.995) else 1_000_000
    price = crowd.price(series, side, crowd.dice.choice((0, 0, 0, 2, crowd.reach, 2 * crowd.reach)))
    price += crowd.chance(0.02) + (crowd.chance(0.01) and side > 0) * 150
    limit = None if crowd.chance(0.12) else price
    chosen = _flags(crowd, series, side, flags)
    return EnterOrder(crowd.new_id(), member, side, qty, series, limit, capacity, chosen)


def _flags(crowd: Crowd, series: str, side: Side, count: int) -> Flags:
    before, dice = crowd.market.before, crowd.dice
    names = [*_SWITCHES, *_VALUED]
    names += ["minqty"] * (4 if "protections" in before else crowd.chance(0.1))
    names += ["directed"] * (6 if "directed" in before else crowd.chance(0.1))
    names += ["every", "dntt", "expose"] * crowd.chance(0.1)
    values = {
        "show": dice.randint(1, crowd.qty()),
        "minqty": crowd.qty(),
        "stop": crowd.price(series, -side),
        "prefer": dice.choice(MAKERS),
        "directed": dice.choice(MAKERS[:2]),
    }
    flags = {name: values.get(name, True) for name in dice.sample(names, count)}
    if "minqty" in flags and crowd.chance(0.4):
        flags["every"] = True
    return convert(flags, Flags)


def complex_order(crowd: Crowd) -> Command | None:
    if not crowd.market.strategies:
        return None
    strategy, side = crowd.dice.choice(list(crowd.market.strategies)), crowd.side()
    member, capacity = crowd.trader()
    price = None if crowd.chance(0.08) else crowd.net_price(strategy, side)
    odds = {"ioc": 0.1, "gtc": 0.1, "dntt": 0.15, "expose": 0.15, "aon": 0.01}
    flags = convert({name: crowd.chance(chance) for name, chance in odds.items()}, Flags)
    return EnterOrder(crowd.new_id(), member, side, crowd.qty(), strategy, price, capacity, flags)


def quote(crowd: Crowd) -> Command:
    series = crowd.some_series()
    bid, offer = crowd.two_sides(series)
    if offer and crowd.chance(0.02):
        offer = Lot(offer.qty, 900)
    member = crowd.dice.choice((*MAKERS, "PMM")) if crowd.chance(0.99) else "BRK"
    return EnterQuote(member, series, bid, offer, crowd.chance(0.3))


def cancel(crowd: Crowd) -> Command | None:
    name = crowd.some_id()
    return Cancel(name) if name else None


def modify(crowd: Crowd) -> Command | None:
    name = crowd.some_id()
    if name is None:
        return None
    order = crowd.market.orders.get(name)
    if order is None or crowd.chance(0.4):
        return Modify(name, crowd.qty())
    if not isinstance(order, Order):
        price = crowd.net_price(order.instrument, order.own_side)
    elif order.kind in ("contra", "response"):
        price = max(1, (order.price or 0) + order.side * crowd.dice.randint(-1, 2))
    else:
        price = crowd.price(order.instrument, order.side, crowd.dice.choice((0, crowd.reach)))
    return Modify(name, crowd.qty() if crowd.chance(0.3) else None, price)


def auction(crowd: Crowd) -> Command:
    dice, series, side = crowd.dice, crowd.some_series(), crowd.side()
    mechanism = dice.choice((*_AUCTION_SIZES, "pim", "pim"))
    price = _auction_price(crowd, series, side)
    match = mechanism in ("pim", "facilitate") and crowd.chance(0.35)
    return StartAuction(
        mechanism,
        crowd.new_id(),
        dice.choice(BROKERS) if crowd.chance(0.98) else "MM1",
        side,
        dice.choice(_AUCTION_SIZES[mechanism]),
        series,
        price,
        None if crowd.chance(0.3) else "customer",
        match,
        max(1, price - side * dice.randint(0, 3)) if match and crowd.chance(0.5) else None,
        ("side", "price") if mechanism == "block" and crowd.chance(0.3) else (),
    )


def _auction_price(crowd: Crowd, series: str, side: Side) -> int:
    best = crowd.market.books[series].sides[-side].nbbo_price() or crowd.price(series, -side)
    return max(1, best - side * crowd.dice.choice((-1, 0, 0, 0, 1, 1, 2, 3)))


def respond(crowd: Crowd) -> Command | None:
    if not crowd.market.broadcasts and crowd.chance(0.97):
        return None
    target = crowd.some_id(list(crowd.market.broadcasts))
    if target is None:
        return None
    broadcast, dice = crowd.market.broadcasts.get(target), crowd.dice
    member, capacity = crowd.trader()
    if broadcast is None:
        return Respond(crowd.new_id(), member, target, 1, 100, capacity)
    qty = dice.choice((crowd.qty(), broadcast.qty, dice.randint(1, broadcast.qty + 1)))
    if not isinstance(broadcast, Auction):
        price = crowd.net_price(broadcast.order.instrument, -broadcast.order.own_side)
    elif broadcast.kind in ("flash", "directed") and crowd.chance(0.4):
        price = crowd.price(broadcast.order.instrument, -broadcast.order.side, 1)
    else:
        better_by = dice.choice((-1, 0, 0, 0, 0, 1, 1, 2, 3, 5))
        price = max(1, broadcast.price - broadcast.order.side * better_by)
    return Respond(crowd.new_id(), member, target, qty, price, capacity)


def desk(crowd: Crowd) -> Command | None:
    """A market maker deals with an order that it holds, or staff release a routed one."""
    waiting = [
        order
        for order in crowd.market.orders.values()
        if isinstance(order, Order) and (order.held or order.routed or order.place == "directed")
    ]
    if not waiting:
        name = crowd.some_id() if crowd.chance(0.05) else None
        return crowd.dice.choice((Release(name), FillHeld(name, 1, 100))) if name else None
    order = crowd.dice.choice(waiting)
    series, side = order.instrument, order.side
    if crowd.chance(0.45):
        return Release(order.id, crowd.qty() if crowd.chance(0.3) else None)
    if order.place != "directed":
        return FillHeld(order.id, crowd.qty(), crowd.price(series, -side))
    return StartAuction(
        "pim",
        crowd.new_id(),
        order.flags.directed or "",
        side,
        order.open if crowd.chance(0.9) else crowd.qty(),
        series,
        _auction_price(crowd, series, side),
        directed_order=order.id,
    )


def risk(crowd: Crowd) -> Command:
    dice, member = crowd.dice, crowd.dice.choice(MAKERS)
    volume, percent, delta, vega = (
        dice.choice((None, None, size)) for size in (3 * crowd.qty(), 150, crowd.qty(), crowd.qty())
    )
    return dice.choice(
        (
            SetRisk(member, "XYZ", dice.choice((100, 1000, 5000)), volume, percent, delta, vega),
            SetRisk(member, "XYZ", volume=crowd.qty()),
            SetMarketWideRisk(member, 2000, dice.randint(1, 2), crowd.chance(0.5)),
            GeminiRemoval(member),
            Reenter(member),
        )
    )


def election(crowd: Crowd) -> Command:
    if crowd.chance(0.5):
        return VolunteerBackup(crowd.dice.choice(MAKERS), crowd.chance(0.85))
    return AcceptDirected(crowd.dice.choice(MAKERS[:2]), crowd.chance(0.9))


MOVES: Final[dict[Move, float]] = {
    plain_order: 14,
    flagged_order: 16,
    complex_order: 12,
    quote: 16,
    cancel: 4,
    modify: 5,
    auction: 4,
    respond: 12,
    desk: 6,
    risk: 1.5,
    election: 2,
}
