"""Random commands from staff, the other exchanges and the clock."""

import datetime
from typing import Final

from exchange.model.commands import (
    AwayQuote,
    Command,
    DefineStrategy,
    EnterOrder,
    EnterQuote,
    Leg,
    Rotate,
    SetDate,
    SetDefault,
    SetLuld,
    SetParameter,
    SetRouter,
    SetState,
    SetStockHalt,
    StockQuote,
    Wait,
)
from exchange.model.office_commands import (
    ORIGINS,
    Admit,
    AssignPositions,
    AssumeSide,
    BrokerFill,
    CancelAffected,
    CloseIncident,
    DenyClaim,
    LiquidatePositions,
    MakeClaim,
    MarkAffected,
    Nullify,
    OpenIncident,
    RecordRouterTest,
    ReviewQuoting,
    Ties,
    TransferTrade,
)
from exchange.model.terms import LuldState
from exchange.simulation.generator import BROKERS, EXCHANGES, MAKERS, STOCK, CommandGenerator, Move

# Values that make each parameter bite in a small market. A few are out of range.
_SETTINGS: Final = {
    "atr": (1, 2, 3, 5, 10, 0),
    "atr-postings": (0, 1, 1, 2, 11),
    "atr-posting-period": (1, 100, 1000),
    "market-spread": (3, 10, 500),
    "limit-price-amount": (0, 5, 100),
    "limit-price-percent": (0, 1000),
    "max-size": (10_000, 5),
    "price-levels": (1, 1, 2, 3),
    "flash-period": (1, 150, 1000),
    "block-period": (100, 1000),
    "facilitation-period": (100, 1000),
    "solicit-period": (100, 1000),
    "pim-period": (100, 1000, 99),
    "complex-exposure-period": (1, 1000),
    "legging": (0, 1, 1),
    "legging-limit": (0, 1, 2, 3),
    "legging-interval": (1, 50, 1000),
    "complex-limit-amount": (0, 1, 2, 10),
    "complex-limit-percent": (0, 100, 50_000),
    "quote-width": (5, 500),
    "route-latency": (0, 50, 200, 2000),
    "route-max-value": (500, 5000),
    "risk-percent": (0, 1, 1),
    "strategy-protection": (0, 1, 1),
    "strategy-buffer-amount": (0, 0, 5, 101),
    "strategy-buffer-percent": (0, 100),
    "opening-width": (5, 20, 100),
    "opening-range": (0, 1, 2, 10),
    "opening-delay": (0, 100, 1000),
    "imbalance-period": (1, 50, 250),
}
_FAVOURITES: Final = (
    "atr",
    "atr-postings",
    "price-levels",
    "route-latency",
    "strategy-protection",
) * 3
_BANDS: Final = (STOCK - 250, STOCK + 250)


def wait(generator: CommandGenerator) -> Command:
    return Wait(generator.rng.choice((1, 20, 50, 99, 100, 100, 150, 200, 1000)))


def away(generator: CommandGenerator) -> Command:
    series = generator.some_series()
    lots = generator.two_sides(series) if generator.chance(0.75) else (None, None)
    return AwayQuote(generator.rng.choice(EXCHANGES), series, *lots)


def parameter(generator: CommandGenerator) -> Command:
    rng, category = generator.rng, generator.market.classes["XYZ"].category
    name = rng.choice((*_SETTINGS, *_FAVOURITES))
    if generator.chance(0.05):
        return SetDefault(category, name, rng.choice(_SETTINGS[name]))
    scope = rng.choice(("all", category, "XYZ", "XYZ", generator.some_series()))
    return SetParameter(scope, name, rng.choice(_SETTINGS[name]) if generator.chance(0.9) else None)


def disrupt(generator: CommandGenerator) -> Command:
    rng = generator.rng
    target = rng.choice(("XYZ", generator.some_series()))
    states: tuple[LuldState, ...] = ("limit", "straddle")
    bid = rng.choice((STOCK - 3, STOCK, _BANDS[1], _BANDS[1] - 1, _BANDS[0] - 2))
    day = generator.market.date + datetime.timedelta(rng.choice((1, 0, -1)))
    return rng.choice(
        (
            *[SetState(target, "halted")] * 4,
            SetState(target, "closed"),
            *[SetLuld("XYZ", rng.choice(states))] * 2,
            *[StockQuote("XYZ", bid, bid + 2, _BANDS if generator.chance(0.6) else None)] * 2,
            SetStockHalt("XYZ", True),
            SetRouter(False),
            SetDate(day),
        )
    )


def recover(generator: CommandGenerator) -> Command | None:
    market = generator.market
    remedies: list[Command] = [] if market.router_up else [SetRouter(True)]
    if market.classes["XYZ"].luld != "normal":
        remedies.append(SetLuld("XYZ", "normal"))
    if market.classes["XYZ"].stock_halted:
        remedies += [SetStockHalt("XYZ", False)] * 3
    for name in generator.series:
        book, target = market.books[name], generator.rng.choice(("XYZ", name))
        if book.state == "open":
            continue
        if not book.rotation and generator.chance(generator.rotating):
            remedies.append(Rotate(target))
        elif not book.rotation or generator.chance(0.15):
            remedies.append(SetState(target, "open"))
    return generator.rng.choice(remedies) if remedies else None


def rotation_event(generator: CommandGenerator) -> Command | None:
    """What moves a rotation along: a quote, an order that crosses, or time."""
    rng = generator.rng
    books = [book for book in generator.market.books.values() if book.rotation]
    if not books:
        return None
    book, side = rng.choice(books), generator.side()
    if generator.chance(0.35):
        return Wait(book.values.imbalance_period)
    if generator.chance(0.5):
        return EnterQuote(rng.choice(MAKERS[:3]), book.name, *generator.two_sides(book.name))
    price = generator.price(book.name, side, rng.choice((2, 8, 20)))
    limit = price if generator.chance(0.8) else None
    return EnterOrder(generator.new_id(), "BRK", side, 4 * generator.qty(), book.name, limit)


def strategy(generator: CommandGenerator) -> Command:
    names = generator.rng.choices(generator.series, k=generator.rng.choice((2, 2, 3)))
    legs = tuple(
        Leg(generator.side() * generator.rng.choice((1, 1, 1, 2, 4)), name) for name in names
    )
    return DefineStrategy(f"S{generator.session.history.seq}", legs)


def back_office(generator: CommandGenerator) -> Command:
    rng, market, number = generator.rng, generator.market, generator.session.history.seq
    office, member = market.office, rng.choice((*BROKERS, *MAKERS))
    options: list[Command] = [
        OpenIncident(f"I{number}", rng.choice(ORIGINS)),
        Admit(f"M{number}", "eam", ties=Ties(owns_nasdaq=rng.choice((0, 2001)))),
        rng.choice((ReviewQuoting(), RecordRouterTest())),
    ]
    trade = market.trades and rng.randint(max(1, market.trades - 1), market.trades)
    if trade:
        options += [Nullify(trade, member, generator.chance(0.9)), TransferTrade(trade, member)]
    if office.incidents:
        incident = list(office.incidents)[-1]
        options[0] = rng.choice((options[0], CloseIncident(incident)))
        options += [
            AssignPositions(incident),
            LiquidatePositions(incident, generator.chance(0.5), generator.chance(0.5)),
            MakeClaim(member, incident, rng.choice((100_000, 30_000_000))),
        ]
        if name := generator.some_id([route.order.id for route in market.routes]):
            options += [MarkAffected(incident, (name,)), *[CancelAffected(incident, (name,))] * 3]
        if trade:
            options.append(AssumeSide(incident, trade, generator.side(), generator.chance(0.8)))
    options += [BrokerFill(name) for name in list(office.positions)[-1:]]
    options += [DenyClaim(name) for name in list(office.claims)[-1:]] * 3
    return rng.choice(options)


MOVES: Final[dict[Move, float]] = {
    wait: 9,
    away: 7,
    parameter: 2.5,
    disrupt: 1.5,
    recover: 9,
    rotation_event: 25,
    strategy: 0.3,
    back_office: 2,
}
