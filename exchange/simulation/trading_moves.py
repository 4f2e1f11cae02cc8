"""Random commands from members."""

from typing import Final

from msgspec import convert

from exchange.model.commands import (
    AcceptDirected,
    Cancel,
    Command,
    ContraParty,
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
from exchange.model.terms import SIDES, Mechanism, Side
from exchange.rules.complex_orders.strategies import net_market
from exchange.simulation.generator import BROKERS, MAKERS, CommandGenerator, Move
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


def plain_order(generator: CommandGenerator) -> Command:
    return _order(generator, 0)


def flagged_order(generator: CommandGenerator) -> Command:
    return _order(generator, generator.rng.choice((1, 1, 1, 2, 2, 3)))


def _order(generator: CommandGenerator, flags: int) -> Command:
    series, side, (member, capacity) = generator.some_series(), generator.side(), generator.trader()
    qty = (
        generator.qty() * generator.rng.choice((1, 1, 1, 4))
        if generator.chance(0.995)
        else 1_000_000
    )
    price = generator.price(
        series, side, generator.rng.choice((0, 0, 0, 2, generator.reach, 2 * generator.reach))
    )
    price += generator.chance(0.02) + (generator.chance(0.01) and side > 0) * 150
    limit = None if generator.chance(0.12) else price
    chosen = _flags(generator, series, side, flags)
    return EnterOrder(generator.new_id(), member, side, qty, series, limit, capacity, chosen)


def _flags(generator: CommandGenerator, series: str, side: Side, count: int) -> Flags:
    before, rng = generator.market.before, generator.rng
    names = [*_SWITCHES, *_VALUED]
    names += ["minqty"] * (4 if "protections" in before else generator.chance(0.1))
    names += ["directed"] * (6 if "directed" in before else generator.chance(0.1))
    names += ["every", "dntt", "expose"] * generator.chance(0.1)
    values = {
        "show": rng.randint(1, generator.qty()),
        "minqty": generator.qty(),
        "stop": generator.price(series, -side),
        "prefer": rng.choice(MAKERS),
        "directed": rng.choice(MAKERS[:2]),
    }
    flags = {name: values.get(name, True) for name in rng.sample(names, count)}
    if "minqty" in flags and generator.chance(0.4):
        flags["every"] = True
    return convert(flags, Flags)


def complex_order(generator: CommandGenerator) -> Command | None:
    if not generator.market.strategies:
        return None
    strategy, side = generator.rng.choice(list(generator.market.strategies)), generator.side()
    member, capacity = generator.trader()
    price = None if generator.chance(0.08) else generator.net_price(strategy, side)
    odds = {"ioc": 0.1, "gtc": 0.1, "dntt": 0.15, "expose": 0.15, "aon": 0.01}
    flags = convert({name: generator.chance(chance) for name, chance in odds.items()}, Flags)
    return EnterOrder(
        generator.new_id(), member, side, generator.qty(), strategy, price, capacity, flags
    )


def quote(generator: CommandGenerator) -> Command:
    series = generator.some_series()
    bid, offer = generator.two_sides(series)
    if offer and generator.chance(0.02):
        offer = Lot(offer.qty, 900)
    member = generator.rng.choice((*MAKERS, "PMM")) if generator.chance(0.99) else "BRK"
    return EnterQuote(member, series, bid, offer, generator.chance(0.3))


def cancel(generator: CommandGenerator) -> Command | None:
    name = generator.some_id()
    return Cancel(name) if name else None


def modify(generator: CommandGenerator) -> Command | None:
    name = generator.some_id()
    if name is None:
        return None
    order = generator.market.orders.get(name)
    if order is None or generator.chance(0.4):
        return Modify(name, generator.qty())
    if not isinstance(order, Order) and order.target:
        price = (order.own_price or 0) + order.own_side * generator.rng.randint(-1, 2)
    elif not isinstance(order, Order):
        price = generator.net_price(order.instrument, order.own_side)
    elif order.kind in ("contra", "response"):
        price = max(1, (order.price or 0) + order.side * generator.rng.randint(-1, 2))
    else:
        price = generator.price(
            order.instrument, order.side, generator.rng.choice((0, generator.reach))
        )
    return Modify(name, generator.qty() if generator.chance(0.3) else None, price)


def auction(generator: CommandGenerator) -> Command:
    series, side = generator.some_series(), generator.side()
    mechanism = generator.rng.choice((*_AUCTION_SIZES, "pim", "pim"))
    return _auction(generator, mechanism, series, side, _auction_price(generator, series, side))


def strategy_auction(generator: CommandGenerator) -> Command | None:
    market, rng, side = generator.market, generator.rng, generator.side()
    if not market.strategies:
        return None
    name = rng.choice(list(market.strategies))
    mechanisms: tuple[Mechanism, ...] = ("pim", "pim", "facilitate", "solicit")
    price = (generator.net_price(name, side) + generator.net_price(name, -side)) // 2
    bid, offer = (net_market(market, market.strategies[name].legs, each) for each in SIDES)
    if bid is not None and offer is not None and bid <= offer and generator.chance(0.8):
        price = rng.randint(bid, offer)
    return _auction(generator, rng.choice(mechanisms), name, side, price)


def _auction(
    generator: CommandGenerator, mechanism: Mechanism, instrument: str, side: Side, price: int
) -> Command:
    rng, qty = generator.rng, generator.rng.choice(_AUCTION_SIZES[mechanism])
    guaranteed = mechanism in ("pim", "facilitate")
    match = guaranteed and generator.chance(0.35)
    contra: tuple[ContraParty, ...] = ()
    if mechanism != "block" and generator.chance(0.3):
        part, other = rng.randint(1, qty), rng.choice(("BRK2", "BRK2", "MM1"))
        rest = qty - part + generator.chance(0.05)
        contra = (
            (ContraParty("BRK", part), ContraParty(other, rest)) if rest else (ContraParty(other),)
        )
    return StartAuction(
        mechanism,
        generator.new_id(),
        rng.choice(BROKERS) if generator.chance(0.95) else "MM1",
        side,
        qty,
        instrument,
        price,
        None if generator.chance(0.3) else "customer",
        match,
        price - side * rng.randint(0, 3) if match and generator.chance(0.5) else None,
        ("side", "price") if mechanism == "block" and generator.chance(0.3) else (),
        share=rng.choice((0, 1, 10, 25, 41)) if guaranteed and generator.chance(0.25) else None,
        contra=contra,
    )


def _auction_price(generator: CommandGenerator, series: str, side: Side) -> int:
    best = generator.market.books[series].sides[-side].nbbo_price() or generator.price(
        series, -side
    )
    return max(1, best - side * generator.rng.choice((-1, 0, 0, 0, 1, 1, 2, 3)))


def respond(generator: CommandGenerator) -> Command | None:
    if not generator.market.broadcasts and generator.chance(0.97):
        return None
    target = generator.some_id(list(generator.market.broadcasts))
    if target is None:
        return None
    broadcast, rng = generator.market.broadcasts.get(target), generator.rng
    member, capacity = generator.trader()
    if broadcast is None:
        return Respond(generator.new_id(), member, target, 1, 100, capacity)
    qty = rng.choice((generator.qty(), broadcast.qty, rng.randint(1, broadcast.qty + 1)))
    if not isinstance(broadcast, Auction) and broadcast.contra:
        price = (broadcast.price or 0) - broadcast.side * rng.choice((-1, 0, 0, 0, 1, 1, 2, 3, 20))
    elif not isinstance(broadcast, Auction):
        price = generator.net_price(broadcast.order.instrument, -broadcast.order.own_side)
    elif broadcast.kind in ("flash", "directed") and generator.chance(0.4):
        price = generator.price(broadcast.order.instrument, -broadcast.order.side, 1)
    else:
        better_by = rng.choice((-1, 0, 0, 0, 0, 1, 1, 2, 3, 5))
        price = max(1, broadcast.price - broadcast.order.side * better_by)
    return Respond(generator.new_id(), member, target, qty, price, capacity)


def desk(generator: CommandGenerator) -> Command | None:
    """A market maker deals with an order that it holds, or staff release a routed one."""
    waiting = [
        order
        for order in generator.market.orders.values()
        if isinstance(order, Order) and (order.held or order.routed or order.place == "directed")
    ]
    if not waiting:
        name = generator.some_id() if generator.chance(0.05) else None
        return generator.rng.choice((Release(name), FillHeld(name, 1, 100))) if name else None
    order = generator.rng.choice(waiting)
    series, side = order.instrument, order.side
    if generator.chance(0.45):
        return Release(order.id, generator.qty() if generator.chance(0.3) else None)
    if order.place != "directed":
        return FillHeld(order.id, generator.qty(), generator.price(series, -side))
    return StartAuction(
        "pim",
        generator.new_id(),
        order.flags.directed or "",
        side,
        order.open if generator.chance(0.9) else generator.qty(),
        series,
        _auction_price(generator, series, side),
        directed_order=order.id,
    )


def directed_order(generator: CommandGenerator) -> Command | None:
    """A marketable Directed Order, or its market maker backing away from the Guarantee."""
    market, rng, side = generator.market, generator.rng, generator.side()
    if "directed" not in market.before:
        return None
    book = market.books[generator.some_series()]
    if held := next(iter(book.directed), None):
        return EnterQuote(held.flags.directed or "", book.name, *generator.two_sides(book.name))
    quotes = [quote for quote in book.sides[-side].quotes.values() if quote.price]
    if not quotes:
        return None
    best = min(quotes, key=lambda quote: side * (quote.price or 0))
    if not market.members[best.member].accepts_directed:
        return AcceptDirected(best.member, True)
    flags = Flags(aon=generator.chance(0.3), directed=best.member)
    price = rng.choice((best.price, generator.price(book.name, side, 2 * generator.reach)))
    return EnterOrder(
        generator.new_id(), "BRK", side, 2 * generator.qty(), book.name, price, None, flags
    )


def risk(generator: CommandGenerator) -> Command:
    rng, member = generator.rng, generator.rng.choice(MAKERS)
    volume, percent, delta, vega = (
        rng.choice((None, None, size))
        for size in (3 * generator.qty(), 150, generator.qty(), generator.qty())
    )
    return rng.choice(
        (
            SetRisk(member, "XYZ", rng.choice((100, 1000, 5000)), volume, percent, delta, vega),
            SetRisk(member, "XYZ", volume=generator.qty()),
            SetMarketWideRisk(member, 2000, rng.randint(1, 2), generator.chance(0.5)),
            GeminiRemoval(member),
            Reenter(member),
        )
    )


def election(generator: CommandGenerator) -> Command:
    if generator.chance(0.5):
        return VolunteerBackup(generator.rng.choice(MAKERS), generator.chance(0.85))
    return AcceptDirected(generator.rng.choice(MAKERS[:2]), generator.chance(0.9))


MOVES: Final[dict[Move, float]] = {
    plain_order: 14,
    flagged_order: 16,
    complex_order: 12,
    quote: 16,
    cancel: 4,
    modify: 5,
    auction: 4,
    strategy_auction: 3,
    respond: 12,
    desk: 6,
    directed_order: 8,
    risk: 1.5,
    election: 2,
}
