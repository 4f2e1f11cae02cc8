"""Situations in which a protection steps in."""

from collections.abc import Iterator
from typing import Final

from exchange.bots.listing import bands_around
from exchange.bots.members import AGENT
from exchange.bots.stage import Say, Script, Stage, result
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
        f"The offers are thin. The best is {dollars(first)}, so a buyer’s range ends at "
        f"{dollars(limit)}. Here comes a market order for 60.",
        7 * SECOND,
    )
    yield (order := stage.order(BUY, 60, None))
    if order.id in stage.market.orders and stage.book.values.atr_postings:
        yield Say("The balance waits at the limit for a Posting Period before it goes on.")
    else:
        bought = sum(stage.traded_with(order.id).values())
        yield result(
            stage.ended_by(order.id) == "714(b)(1)(ii)",
            f"It bought {bought} and stopped at the limit. The other {60 - bought} were cancelled, "
            f"and the offer at {dollars(beyond)} is untouched.",
        )


def price_levels(stage: Stage) -> Script:
    yield from stage.clear()
    levels = stage.book.values.price_levels
    pmm = stage.option_class.pmm or ""
    yield stage.quote(pmm, 50, -2, levels + 3)
    for step in range(1, levels + 1):
        yield stage.order(SELL, 5, stage.price(step), "firm")
    yield Say(f"No other exchange is offering, and an order may trade at {levels} prices.")
    order = stage.order(BUY, 5 * levels + 20, None)
    yield order
    yield result(order.id in stage.market.orders, "The customer’s balance is held for the PMM.")
    if order.id not in stage.market.orders:
        return
    yield FillHeld(order.id, 10, stage.price(levels + 2))
    yield result(
        stage.traded_with(order.id).get(pmm) == 10,
        "The PMM fills 10 at a better price than the book’s.",
        3 * SECOND,
    )
    yield Release(order.id)
    yield result(
        stage.traded_with(order.id).get(pmm) == 20,
        "It released the other 10, which traded on the book.",
    )


def stock_into_band(stage: Stage) -> Script:
    name = stage.option_class.name
    stage.keep_bots_off("stock", name)
    stage.keep_bots_off("orders", name)
    yield from stage.clear()
    start = round(stage.context.values.stock(stage.option_class))
    bands = stage.option_class.bands
    if bands is None or not bands[0] < start - 1 < start + 1 < bands[1]:
        bands = bands_around(start)
    upper = bands[1]
    stage.put_back.append(StockQuote(name, start - 1, start + 1, bands))
    for quarter in range(4):
        price = start + (upper - 2 - start) * quarter // 4
        yield from _move(stage, StockQuote(name, price - 1, price + 1, bands))
        yield Say(f"{name} is running towards its upper band of {dollars(upper)}.", 2 * SECOND)
    yield from _move(stage, StockQuote(name, upper - 1, upper + 1, bands))
    yield Say("The offer is over the band: a Straddle State.", 4 * SECOND)
    yield from _move(stage, StockQuote(name, upper, upper + 2, bands))
    yield Say("The bid is at the band: a Limit State. A market order is on its way.", 4 * SECOND)
    yield (order := stage.order(BUY, 5, None))
    yield result(
        stage.ended_by(order.id) in ("702(d)(2)", "703A(b)(1)"),
        "The market order was rejected. Next, a limit order.",
    )
    yield (order := stage.order(BUY, 5, stage.book.sides[SELL].nbbo_price() or stage.price(3)))
    yield result(
        bool(stage.traded_with(order.id)),
        "The limit order traded: options do not halt in a Limit State.",
        8 * SECOND,
    )
    for quarter in (3, 2, 1, 0):
        price = start + (upper - 2 - start) * quarter // 4
        yield from _move(stage, StockQuote(name, price - 1, price + 1, bands))
        yield Say("The stock falls back, and market orders are accepted again.", 2 * SECOND)
    stage.put_back.clear()


def _move(stage: Stage, quote: StockQuote) -> Iterator[Command]:
    yield quote
    yield stage.recentred().quote(stage.makers[0], 30, -3, 3)


def halt_in_auction(stage: Stage) -> Script:
    yield from stage.clear()
    yield stage.quote(stage.makers[0], 50, -3, 3)
    yield Say("A PIM is about to start, and the class will be halted while it runs.")
    price = stage.price(1)
    pim = StartAuction(
        "pim", stage.context.new_id(), AGENT, BUY, 100, stage.series, price, "customer"
    )
    yield pim
    yield stage.part_of(pim.id, 30)
    yield stage.respond(stage.makers[1], pim.id, 40, price - 1)
    yield stage.part_of(pim.id, 65)
    name = stage.option_class.name
    books = stage.market.books_of(name)
    were_open = [book for book in books if book.state == "open"]
    targets = [name] if len(were_open) == len(books) else [book.name for book in were_open]
    running = pim.id in stage.market.broadcasts
    stage.put_back += (SetState(target, "open") for target in targets)
    for target in targets:
        yield SetState(target, "halted")
    if "protections" in stage.market.before:
        caption = "Under the old rules the PIM executed just before the halt."
    else:
        caption = "The halt ended the PIM with no trade. Quotes are cancelled, and orders stay."
    yield result(running, caption, 12 * SECOND)
    yield from stage.tidy_up()
    yield stage.quote(stage.makers[0], 50, -3, 3)
    yield Say("The class has reopened, and market makers may quote again.")


def risk_trip(stage: Stage) -> Script:
    member, name = stage.makers[0], stage.option_class.name
    stage.keep_bots_off("orders", name)
    stage.keep_bots_off("quote", member, name)
    yield from stage.clear()
    risk = stage.market.members[member].risk[name]
    period, volume = risk.period, risk.thresholds.get("volume", DEFAULT_THRESHOLDS["volume"])
    yield stage.quote(stage.makers[1], 50, -4, 4)
    yield stage.quote(member, 100, -2, 2)
    stage.put_back.append(SetRisk(member, name, period=period, volume=volume))
    yield SetRisk(member, name, period=20 * SECOND)
    threshold = int(counters(stage.market, risk)["volume"]) + 2 * _HIT + _HIT // 2
    yield SetRisk(member, name, volume=threshold)
    yield Say(f"{member} sets a threshold of {threshold} contracts in 20 seconds.")
    for _ in range(3):
        yield (order := stage.order(BUY, _HIT, stage.price(2)))
        if member not in stage.book.sides[SELL].quotes:
            break
        yield Say(f"Its volume counter is at {counters(stage.market, risk)['volume']}.", 3 * SECOND)
    yield result(
        bool(stage.traded_with(order.id)) and member not in stage.book.sides[BUY].quotes,
        f"That order took it over {threshold}. It traded in full, and then every {name} quote of "
        f"{member} was removed.",
        8 * SECOND,
    )


SITUATIONS: Final = (
    Situation(
        "atr-sweep",
        _GROUP,
        "A thin book is swept into the ATR",
        "The ladder’s ATR line: the order stops there, with offers still beyond it.",
        "ladder",
        atr_sweep,
        in_force="protections",
    ),
    Situation(
        "price-levels",
        _GROUP,
        "A sweep runs out of price levels",
        "The customer’s balance is held for the PMM, who fills some and releases the rest.",
        "ladder",
        price_levels,
        not_in_force="protections",
    ),
    Situation(
        "stock-into-band",
        _GROUP,
        "The stock runs into its band",
        "The class tab: Straddle, then Limit State. A market order fails; a limit order trades.",
        "classes",
        stock_into_band,
    ),
    Situation(
        "halt-in-auction",
        _GROUP,
        "A halt in mid-auction",
        "The auction card as the halt ends it, and which quotes and orders survive.",
        "auctions",
        halt_in_auction,
    ),
    Situation(
        "risk-trip",
        _GROUP,
        "A market maker trips its risk limit",
        "Its volume counter filling, and then its quotes leaving the whole class.",
        "risk",
        risk_trip,
    ),
)
