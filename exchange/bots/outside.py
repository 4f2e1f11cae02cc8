"""The bots' moves of the stock and of other exchanges' quotes."""

from collections.abc import Iterator
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.quoting import away_quote
from exchange.model.commands import Command, StockQuote
from exchange.model.terms import BUY, SELL, SIDES

_PULL: Final = 0.05  # of the way back to the centre, at each move


def move_stock(context: BotContext) -> Iterator[Command]:
    """Moves the stock one step of a mean-reverting random walk, inside the LULD bands."""
    for book in context.some_books(1):
        option_class = book.option_class
        if option_class.luld != "normal" or context.held("stock", option_class.name):
            return
        stock = context.values.stock(option_class)
        centre = context.stock_centres.setdefault(option_class.name, stock)
        reach, step = (
            centre * context.settings.stock_reach,
            max(0.8, centre * context.settings.stock_step),
        )
        moved = stock + (centre - stock) * _PULL + context.rng.gauss(0, step)
        if abs(moved - centre) > max(reach, abs(stock - centre)):
            return
        bid, offer = round(moved) - 1, round(moved) + 1
        lower, upper = option_class.bands or (0, offer + 1)
        if lower < bid and offer < upper and bid != option_class.stock.get(BUY):
            yield StockQuote(option_class.name, bid, offer)


def improve_away(context: BotContext) -> Iterator[Command]:
    """Improves one away quote, so that the next order on that side is exposed."""
    if book := context.tradable_book():
        exchange = context.rng.choice(context.values.exchanges(book))
        side = context.rng.choice(SIDES)
        ticks = context.values.touch(book)
        if ticks[SELL] - ticks[BUY] > 1 and not context.held("away", exchange, book.name):
            ticks[side] += side
            yield away_quote(context, book, exchange, ticks)
