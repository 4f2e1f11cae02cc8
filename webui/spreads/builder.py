"""The strategy builder: the legs picked so far, their net market, and their payoff."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exchange.explain import because
from exchange.explain.told import Told
from exchange.model.commands import Leg
from exchange.model.reasons import Reason
from exchange.model.terms import SELL
from exchange.rules.complex_orders.legging_in import MOST_LEGS
from exchange.rules.complex_orders.legging_orders import can_have_legging_orders
from exchange.rules.complex_orders.strategies import (
    check_strategy,
    one_way,
)
from exchange.state.complex_book import ComplexBook
from exchange.state.market import Market
from webui.base.formatting import price_text, stock_price
from webui.base.net_prices import net_price, net_prices
from webui.spreads.chart import chart
from webui.spreads.forms import declared_as
from webui.spreads.payoff import payoff


class LegRow(NamedTuple):
    name: str
    title: str
    side: str
    ratio: int
    bid: str
    offer: str


def draft(market: Market, legs: Sequence[Leg], *, xray: bool) -> dict[str, object]:
    """The context of `spreads/draft.html`, with as much as the legs so far allow."""
    found: dict[str, object] = {"legs": [_leg_row(market, leg, xray) for leg in legs]}
    books = [market.books[leg.name] for leg in legs if leg.name in market.books]
    if not books:
        return found
    option_class, cost = books[0].option_class, net_price(market, legs, SELL, xray=xray)
    found |= {
        "net": net_prices(market, legs, xray=xray),
        "cost": "" if cost is None else price_text(cost),
        "chart": chart(payoff(market, legs, cost or 0), stock_price(option_class)),
    }
    if len(legs) < 2:
        return found
    if refusal := check_strategy(market, legs):
        return found | {"refusal": Told(because(refusal), refusal.reason.rule)}
    book = ComplexBook("", 0, option_class, tuple(legs), tuple(book.name for book in books))
    return found | {"notes": list(_how_it_trades(market, book)), "known": declared_as(market, legs)}


def _leg_row(market: Market, leg: Leg, xray: bool) -> LegRow:
    book = market.books.get(leg.name)
    title = book.name if book else "100 shares"
    bid, offer = net_prices(market, [Leg(1, leg.name)], xray=xray)
    return LegRow(leg.name, title, "buy" if leg.ratio > 0 else "sell", abs(leg.ratio), bid, offer)


def _how_it_trades(market: Market, book: ComplexBook) -> Iterator[Told]:
    only = "it trades only with other complex orders."
    if book.has_stock:
        yield Told(f"With a stock leg, {only}", Reason.COMPLEX_BOOK_TRADE.rule)
    elif len(book.legs) > MOST_LEGS:
        yield Told(f"With more than {MOST_LEGS} legs, {only}", Reason.LEGGED_IN.rule)
    elif one_way(market, book):
        yield Told(f"With these legs on one side, {only}", Reason.ONE_WAY_LEGS.rule)
    elif can_have_legging_orders(book):
        yield Told("It can leg in, and can have legging orders.", Reason.LEGGING_GENERATED.rule)
    else:
        yield Told("It can leg in, but has no legging orders.", Reason.LEGGED_IN.rule)
