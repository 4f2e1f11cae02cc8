"""Where a running rotation stands, in words."""

from typing import Final

from exchange.model.clock import time_of_day
from exchange.model.events import Imbalance
from exchange.model.prices import dollars
from exchange.model.terms import side_name
from exchange.rules.opening.rotation import (
    MOST_MESSAGES,
    Message,
    Need,
    decide,
    needs,
    opening_range,
)
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.rotation import Rotation

# Each need when it is met, and when it is not.
_NEEDS: Final = {
    "stock": ("The stock is trading.", "The stock is halted."),
    "luld": ("No Limit or Straddle State.", "The stock is in a Limit or Straddle State."),
    "away": ("The away market is not crossed.", "The other exchanges’ quotes are crossed."),
}
_POTENTIAL: Final = (
    "{potential}, which trades most and leaves least better-priced interest unfilled,"
)
_OBSTACLES: Final = {
    "reaches": "nothing trades here, and interest here reaches another exchange’s price",
    "away": _POTENTIAL + " is outside the other exchanges’ quotes",
    "range": _POTENTIAL + " is outside that range",
    "unfilled": "an opening at {potential} would leave {unfilled} better-priced contracts unfilled",
}


def need_text(market: Market, book: Book, need: Need) -> str:
    if need.name != "quotes":
        return _NEEDS[need.name][bool(need.unmet)]
    if not need.unmet:
        return "There are enough valid quotes."
    if "protections" in market.before:
        makers = "the PMM or its back-up"
    else:
        makers = "the PMM or two CMMs" if need.unmet.figures["until"] else "any market maker"
    widest = dollars(book.values.opening_width)
    return f"It needs a valid quote, two-sided and at most {widest} wide, from {makers}."


def outlook_text(book: Book, rotation: Rotation, *, xray: bool) -> str:
    """The opening range and, in X-ray, what the end of this imbalance period would bring."""
    if (within := opening_range(book)) is None:
        return ""
    text = f"The opening range is {dollars(within.low)} to {dollars(within.high)}."
    if not xray:
        return text
    outcome = decide(book, len(rotation.messages))
    if isinstance(outcome, Message):
        potential, unfilled = outcome.figures["potential"], outcome.figures["unfilled"]
        obstacle = _OBSTACLES[str(outcome.figures["obstacle"])]
        why_not = obstacle.format(potential=dollars(int(potential or 0)), unfilled=unfilled)
        return f"{text} As things stand it would not open: {why_not}."
    verb = "be forced open" if outcome.forced_within else "open"
    how = f"at {dollars(outcome.opening.price)}" if outcome.opening else "with no trade"
    return f"{text} As things stand it would {verb} {how} when this period ends."


def message_text(message: Imbalance) -> str:
    over = f"{message.qty:,} more to {side_name(message.side)}" if message.side else "none over"
    return f"{message.paired:,} paired at {dollars(message.price)}, with {over}"


def standing_text(market: Market, book: Book, rotation: Rotation) -> str:
    """Why the series has not opened yet, in words that any member may read."""
    if not rotation.messages:
        unmet = (need for need in needs(market, book, rotation) if need.unmet)
        return " ".join(need_text(market, book, need) for need in unmet)
    latest = rotation.messages[-1]
    return (
        f"Imbalance message {latest.number} of {MOST_MESSAGES} gave {message_text(latest)}, and "
        f"runs until {time_of_day(latest.ends_at)}."
    )
