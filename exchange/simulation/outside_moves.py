"""What staff, the other exchanges and the clock do."""

import datetime
from typing import Final

from exchange.model.commands import (
    AwayQuote,
    Command,
    DefineStrategy,
    Leg,
    SetDate,
    SetDefault,
    SetLuld,
    SetParameter,
    SetRouter,
    SetState,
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
from exchange.simulation.crowd import BROKERS, EXCHANGES, MAKERS, STOCK, Crowd, Move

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
}
_FAVOURITES: Final = ("atr", "atr-postings", "price-levels", "route-latency") * 3
_BANDS: Final = (STOCK - 250, STOCK + 250)


def wait(crowd: Crowd) -> Command:
    return Wait(crowd.dice.choice((1, 20, 50, 99, 100, 100, 150, 200, 1000)))


def away(crowd: Crowd) -> Command:
    series = crowd.some_series()
    lots = crowd.two_sides(series) if crowd.chance(0.75) else (None, None)
    return AwayQuote(crowd.dice.choice(EXCHANGES), series, *lots)


def parameter(crowd: Crowd) -> Command:
    dice, category = crowd.dice, crowd.market.classes["XYZ"].category
    name = dice.choice((*_SETTINGS, *_FAVOURITES))
    if crowd.chance(0.05):
        return SetDefault(category, name, dice.choice(_SETTINGS[name]))
    scope = dice.choice(("all", category, "XYZ", "XYZ", crowd.some_series()))
    return SetParameter(scope, name, dice.choice(_SETTINGS[name]) if crowd.chance(0.9) else None)


def disrupt(crowd: Crowd) -> Command:
    dice = crowd.dice
    target = dice.choice(("XYZ", crowd.some_series()))
    states: tuple[LuldState, ...] = ("limit", "straddle")
    bid = dice.choice((STOCK - 3, STOCK, _BANDS[1], _BANDS[1] - 1, _BANDS[0] - 2))
    day = crowd.market.date + datetime.timedelta(dice.choice((1, 0, -1)))
    return dice.choice(
        (
            *[SetState(target, "halted")] * 4,
            SetState(target, "closed"),
            *[SetLuld("XYZ", dice.choice(states))] * 2,
            *[StockQuote("XYZ", bid, bid + 2, _BANDS if crowd.chance(0.6) else None)] * 2,
            SetRouter(False),
            SetDate(day),
        )
    )


def recover(crowd: Crowd) -> Command | None:
    market = crowd.market
    remedies: list[Command] = [] if market.router_up else [SetRouter(True)]
    if market.classes["XYZ"].luld != "normal":
        remedies.append(SetLuld("XYZ", "normal"))
    for name in crowd.series:
        if market.books[name].state != "open":
            remedies.append(SetState(crowd.dice.choice(("XYZ", name)), "open"))
    return crowd.dice.choice(remedies) if remedies else None


def strategy(crowd: Crowd) -> Command:
    names = crowd.dice.choices(crowd.series, k=crowd.dice.choice((2, 2, 3)))
    legs = tuple(Leg(crowd.side() * crowd.dice.choice((1, 1, 1, 2, 4)), name) for name in names)
    return DefineStrategy(f"S{crowd.session.history.seq}", legs)


def back_office(crowd: Crowd) -> Command:
    dice, market, number = crowd.dice, crowd.market, crowd.session.history.seq
    office, member = market.office, dice.choice((*BROKERS, *MAKERS))
    options: list[Command] = [
        OpenIncident(f"I{number}", dice.choice(ORIGINS)),
        Admit(f"M{number}", "eam", ties=Ties(owns_nasdaq=dice.choice((0, 2001)))),
        dice.choice((ReviewQuoting(), RecordRouterTest())),
    ]
    trade = market.trades and dice.randint(max(1, market.trades - 1), market.trades)
    if trade:
        options += [Nullify(trade, member, crowd.chance(0.9)), TransferTrade(trade, member)]
    if office.incidents:
        incident = list(office.incidents)[-1]
        options[0] = dice.choice((options[0], CloseIncident(incident)))
        options += [
            AssignPositions(incident),
            LiquidatePositions(incident, crowd.chance(0.5), crowd.chance(0.5)),
            MakeClaim(member, incident, dice.choice((100_000, 30_000_000))),
        ]
        if name := crowd.some_id([route.order.id for route in market.routes]):
            options += [MarkAffected(incident, (name,)), *[CancelAffected(incident, (name,))] * 3]
        if trade:
            options.append(AssumeSide(incident, trade, crowd.side(), crowd.chance(0.8)))
    options += [BrokerFill(name) for name in list(office.positions)[-1:]]
    options += [DenyClaim(name) for name in list(office.claims)[-1:]] * 3
    return dice.choice(options)


MOVES: Final[dict[Move, float]] = {
    wait: 9,
    away: 7,
    parameter: 2.5,
    disrupt: 1.5,
    recover: 9,
    strategy: 0.3,
    back_office: 2,
}
