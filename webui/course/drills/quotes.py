"""A quote command that the drills share, so that each is written once for both sides."""

from exchange.model.prices import dollars
from exchange.model.terms import BUY, Side


def resting_quote(member: str, taker: Side, qty: int, price: int) -> str:
    """A one-sided quote in C50 that an order on the taker's side can trade with."""
    lot = f"{qty}@{dollars(price)}"
    return f"quote {member} C50 " + (f"- {lot}" if taker == BUY else f"{lot} -")
