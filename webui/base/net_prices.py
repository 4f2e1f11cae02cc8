"""The prices that a strategy's legs make, as a viewer may know them."""

from collections.abc import Sequence

from exchange.model.commands import Leg
from exchange.model.terms import BUY, SELL, Side
from exchange.rules.complex_orders.strategies import displayed_net, net_market
from exchange.state.market import Market
from webui.base.formatting import price_text


def net_price(market: Market, legs: Sequence[Leg], side: Side, *, xray: bool) -> int | None:
    """The rules leave legging orders out of it, which would show a member where they are."""
    return (net_market if xray else displayed_net)(market, legs, side)


def net_prices(market: Market, legs: Sequence[Leg], *, xray: bool) -> tuple[str, str]:
    """The net bid and offer, as text."""
    bid, offer = (price_text(net_price(market, legs, side, xray=xray)) for side in (BUY, SELL))
    return bid, offer
