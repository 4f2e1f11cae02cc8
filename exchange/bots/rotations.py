"""The bots' part in a rotation: quotes that let it start, and answers to an imbalance."""

from collections.abc import Iterator
from itertools import takewhile
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.members import DEALER
from exchange.bots.quoting import free_makers
from exchange.model.commands import Command, EnterQuote
from exchange.model.events import Imbalance
from exchange.model.parameters import PARAMETERS
from exchange.model.prices import Lot, price_of, reaches
from exchange.model.terms import BUY, SELL
from exchange.rules.opening.rotation import valid_quotes
from exchange.state.book import Book

_LONGEST_PERIOD: Final = PARAMETERS["imbalance-period"].high or 0
_SIZES: Final = (20, 30, 50)
# The part of an imbalance that they take at each message. The first leaves most for people.
_ANSWERED_PERCENT: Final = (25, 50, 100)


def awaits_quotes(context: BotContext, book: Book) -> bool:
    waiting = book.rotation is not None and not book.rotation.messages
    return waiting and not context.held("series", book.name)


def quote_for_opening(context: BotContext, book: Book) -> Iterator[Command]:
    """Gives each market maker that the bots play a valid quote, until the rotation moves on."""
    for member, _ in free_makers(context, book):
        has_one = any(quote.member == member for quote in valid_quotes(book))
        if awaits_quotes(context, book) and not has_one:
            yield opening_quote(context, book, member)


def opening_quote(context: BotContext, book: Book, member: str) -> EnterQuote:
    """A two-sided quote around the series' value, narrowed until it is valid if it can be."""
    category, touch = book.option_class.category, context.values.touch(book)
    bid = max(1, touch[BUY])
    offer = max(bid + 1, touch[SELL])
    while (
        offer - bid > 1
        and price_of(category, offer) - price_of(category, bid) > book.values.opening_width
    ):
        bid, offer = (bid + 1, offer) if (offer - bid) % 2 else (bid, offer - 1)
    size = context.rng.choice(_SIZES)
    lots = Lot(size, price_of(category, bid)), Lot(size, price_of(category, offer))
    return EnterQuote(member, book.name, *lots, automated=True)


def imbalances(context: BotContext) -> Iterator[Imbalance]:
    """The messages whose periods are running. The history finds them without a pass over books."""
    market, since = context.market, context.market.now - _LONGEST_PERIOD
    steps = (step.event for step in context.session.history.opening_steps(newest_first=True))
    for event in takewhile(lambda each: each.at >= since, steps):
        rotation = market.books[event.instrument].rotation
        if isinstance(event, Imbalance) and rotation and rotation.messages[-1:] == [event]:
            yield event


def answer_imbalance(context: BotContext, series: str) -> Iterator[Command]:
    """A dealer takes a part of what is left over, if the price is in its favour."""
    book = context.market.books[series]
    if not (book.rotation and book.rotation.messages and context.plays(DEALER)):
        return
    message = book.rotation.messages[-1]
    if message.side and reaches(message.side, message.price, round(context.values.fair(book))):
        qty = max(1, message.qty * _ANSWERED_PERCENT[message.number - 1] // 100)
        yield context.order(-message.side, qty, series, message.price, "firm")
