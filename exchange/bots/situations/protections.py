"""Situations in which a protection steps in."""

from collections.abc import Iterator
from typing import Final

from exchange.bots.cast import AGENT
from exchange.bots.listing import bands_around
from exchange.bots.stage import Say, Script, Stage
from exchange.bots.staging import Situation
from exchange.model.clock import SECOND
from exchange.model.commands import (
    Command,
    FillHeld,
    Release,
    SetRisk,
    SetState,
    StartAuction,
    StockQuote,
)
from exchange.model.prices import dollars, round_passive
from exchange.model.terms import BUY, SELL
from exchange.rules.quote_risk import DEFAULT_THRESHOLDS, counters

_GROUP: Final = "Protections"
_HIT: Final = 20


def atr_sweep(stage: Stage) -> Script:
    yield from stage.clear()
    category, first = stage.option_class.category, stage.price(1)
    limit = first + stage.book.values.atr
    last = round_passive(category, BUY, limit)
    inside = sorted({first, round_passive(category, BUY, (first + last) // 2), last})
    beyond = round_passive(category, SELL, limit + 1)
    yield stage.quote(stage.makers[0], 10, -2, 1)
    for price in inside[1:]:
        yield stage.order(SELL, 10, price, "firm")
    yield stage.order(SELL, 50, beyond, "firm")
    yield Say(
        f"The offers are thin. The best is {dollars(first)}, so a buyer's range ends at "
        f"{dollars(limit)}. Here comes a market order for 60.",
        7 * SECOND,
    )
    yield stage.order(BUY, 60, None)
    if stage.book.values.atr_postings:
        yield Say("The balance waited at the limit for a Posting Period before it went on.")
    else:
        yield Say(
            f"It stopped at the limit and the rest was cancelled; {dollars(beyond)} is untouched."
        )


def price_levels(stage: Stage) -> Script:
    yield from stage.clear()
    levels = stage.book.values.price_levels
    yield stage.quote(stage.option_class.pmm or "", 50, -2, levels + 3)
    for step in range(1, levels + 1):
        yield stage.order(SELL, 5, stage.price(step), "firm")
    yield Say(f"No other exchange is offering, and an order may trade at {levels} prices.")
    order = stage.order(BUY, 5 * levels + 20, None)
    yield order
    yield Say("The customer's last 20 are held for the PMM.")
    yield FillHeld(order.id, 10, stage.price(levels + 2))
    yield Say("The PMM fills 10 at a better price than the book's.", 3 * SECOND)
    yield Release(order.id)
    yield Say("It released the other 10, which traded on the book.")


def stock_into_band(stage: Stage) -> Script:
    name = stage.option_class.name
    stage.keep_bots_off("stock", name)
    stage.keep_bots_off("orders", name)
    yield from stage.clear()
    start = round(stage.pit.values.stock(stage.option_class))
    bands = stage.option_class.bands
    if bands is None or not bands[0] < start - 1 < start + 1 < bands[1]:
        bands = bands_around(start)
    upper = bands[1]
    for quarter in range(4):
        price = start + (upper - 2 - start) * quarter // 4
        yield from _move(stage, StockQuote(name, price - 1, price + 1, bands))
        yield Say(f"{name} is running towards its upper band of {dollars(upper)}.", 2 * SECOND)
    yield from _move(stage, StockQuote(name, upper - 1, upper + 1, bands))
    yield Say("The offer is over the band: a Straddle State.", 4 * SECOND)
    yield from _move(stage, StockQuote(name, upper, upper + 2, bands))
    yield Say("The bid is at the band: a Limit State. A market order is on its way.", 4 * SECOND)
    yield stage.order(BUY, 5, None)
    yield Say("The market order was rejected. Next, a limit order.")
    if offer := stage.book.sides[SELL].nbbo_price():
        yield stage.order(BUY, 5, offer)
    yield Say("The limit order traded: options do not halt in a Limit State.", 8 * SECOND)
    for quarter in (3, 2, 1, 0):
        price = start + (upper - 2 - start) * quarter // 4
        yield from _move(stage, StockQuote(name, price - 1, price + 1, bands))
        yield Say("The stock falls back, and market orders are accepted again.", 2 * SECOND)


def _move(stage: Stage, quote: StockQuote) -> Iterator[Command]:
    yield quote
    yield stage.recentred().quote(stage.makers[0], 30, -3, 3)


def halt_in_auction(stage: Stage) -> Script:
    yield from stage.clear()
    yield stage.quote(stage.makers[0], 50, -3, 3)
    yield Say("A PIM is about to start, and the class will be halted while it runs.")
    price = stage.price(1)
    pim = StartAuction("pim", stage.pit.new_id(), AGENT, BUY, 100, stage.series, price, "customer")
    yield pim
    yield stage.part_of(pim.id, 30)
    yield stage.respond(stage.makers[1], pim.id, 40, price - 1)
    yield stage.part_of(pim.id, 65)
    name = stage.option_class.name
    books = stage.market.books_of(name)
    were_open = [book for book in books if book.state == "open"]
    targets = [name] if len(were_open) == len(books) else [book.name for book in were_open]
    for target in targets:
        yield SetState(target, "halted")
    if "protections" in stage.market.before:
        yield Say("Under the old rules the PIM executed just before the halt.", 12 * SECOND)
    else:
        yield Say("The PIM ended with no trade. Quotes are cancelled; orders stay.", 12 * SECOND)
    for target in targets:
        yield SetState(target, "open")
    yield stage.quote(stage.makers[0], 50, -3, 3)
    yield Say("The class has reopened, and the market makers are coming back.")


def risk_trip(stage: Stage) -> Script:
    member, name = stage.makers[0], stage.option_class.name
    stage.keep_bots_off("orders", name)
    stage.keep_bots_off("quote", member, name)
    yield from stage.clear()
    risk = stage.market.members[member].risk[name]
    period, volume = risk.period, risk.thresholds.get("volume", DEFAULT_THRESHOLDS["volume"])
    yield stage.quote(stage.makers[1], 50, -4, 4)
    yield stage.quote(member, 100, -2, 2)
    yield SetRisk(member, name, period=20 * SECOND)
    threshold = int(counters(stage.market, risk)["volume"]) + 2 * _HIT + _HIT // 2
    yield SetRisk(member, name, volume=threshold)
    yield Say(f"{member} will trade no more than {threshold} contracts in 20 seconds.")
    for _ in range(3):
        yield stage.order(BUY, _HIT, stage.price(2))
        if member not in stage.book.sides[SELL].quotes:
            break
        yield Say(f"Its volume counter is at {counters(stage.market, risk)['volume']}.", 3 * SECOND)
    yield Say(f"That order finished, and then every {name} quote of {member} went.", 8 * SECOND)
    yield SetRisk(member, name, period=period, volume=volume)


SITUATIONS: Final = (
    Situation(
        "atr-sweep",
        _GROUP,
        "A thin book is swept into the ATR",
        "The ladder's ATR line: the order stops there, with offers still beyond it.",
        atr_sweep,
        in_force="protections",
    ),
    Situation(
        "price-levels",
        _GROUP,
        "A sweep runs out of price levels",
        "The customer's balance is held for the PMM, who fills some and releases the rest.",
        price_levels,
        not_in_force="protections",
    ),
    Situation(
        "stock-into-band",
        _GROUP,
        "The stock runs into its band",
        "The class tab: Straddle, then Limit State. A market order fails; a limit order trades.",
        stock_into_band,
    ),
    Situation(
        "halt-in-auction",
        _GROUP,
        "A halt in mid-auction",
        "The auction card as the halt ends it, and which quotes and orders survive.",
        halt_in_auction,
    ),
    Situation(
        "risk-trip",
        _GROUP,
        "A market maker trips its risk limit",
        "Its volume counter filling, and then its quotes leaving the whole class.",
        risk_trip,
    ),
)
