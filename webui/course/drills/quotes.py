"""Quote commands that the drills and cases share, so that each is written once for both sides."""

from exchange.model.prices import dollars
from exchange.model.terms import BUY, Side


def resting_quote(member: str, taker: Side, qty: int, price: int) -> str:
    """A one-sided quote in C50 that an order on the taker's side can trade with."""
    return f"quote {member} C50 {one_side(taker, qty, price)}"


def away_quote(exchange: str, taker: Side, qty: int, price: int) -> str:
    """The same, at another exchange."""
    return f"away {exchange} C50 {one_side(taker, qty, price)}"


def one_side(taker: Side, qty: int, price: int) -> str:
    lot = f"{qty}@{dollars(price)}"
    return f"- {lot}" if taker == BUY else f"{lot} -"
