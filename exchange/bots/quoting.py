"""Market makers' and away exchanges' quotes, kept around the series' value."""

from collections.abc import Iterable, Iterator
from typing import Final

from exchange.bots.context import BotContext
from exchange.model.commands import AwayQuote, Command, EnterQuote
from exchange.model.prices import Lot, price_of, tick_of
from exchange.model.terms import BUY, SELL, SIDES, Side
from exchange.state.book import Book

Ticks = dict[Side, int]

# How many increments behind the touch the PMM, the CMMs and the away exchanges may stand.
_MAKERS_BEHIND: Final = ((0,), (0, 0, 1), (1, 1, 2))
_AWAY_BEHIND: Final[tuple[tuple[int, ...], ...]] = ((0, 0, 1), (0, 1, 2))
_MAKER_SIZES: Final = (20, 25, 30, 40, 50, 50, 60, 80, 100)
_AWAY_SIZES: Final = (10, 10, 15, 20, 25, 30, 50)
_THIN: Final = 5


def refresh(context: BotContext) -> Iterator[Command]:
    """Requotes the stalest of a few series or, if none is stale, changes one quote at random."""
    books = [book for book in context.some_books(10) if context.may_quote(book)]
    if not books:
        return
    book = max(books, key=lambda each: drift(context, each))
    idle = True
    for command in requote(context, book):
        idle = False
        yield command
    if idle and (makers := free_makers(context, book)):
        member, behind = context.rng.choice(makers)
        yield maker_quote(
            context, book, member, _step_back(context, context.values.touch(book), behind)
        )


def requote(context: BotContext, book: Book) -> Iterator[Command]:
    """Replaces each quote in the series that is missing, thin or out of line."""
    yield from requote_away(context, book)
    touch = context.values.touch(book)
    for member, behind in free_makers(context, book):
        if _stale(book, _quoted(book, member), touch, behind):
            yield maker_quote(context, book, member, _step_back(context, touch, behind))


def requote_away(context: BotContext, book: Book) -> Iterator[Command]:
    touch = context.values.touch(book)
    for exchange, behind in zip(context.values.exchanges(book), _AWAY_BEHIND, strict=False):
        if not context.held("away", exchange, book.name):
            lots = {side: book.sides[side].away.get(exchange) for side in SIDES}
            if _stale(book, lots, touch, behind):
                yield away_quote(context, book, exchange, _step_back(context, touch, behind))


def drift(context: BotContext, book: Book) -> float:
    """How far the furthest quote is from where it belongs, in widths of the market."""
    touch, category = context.values.touch(book), book.option_class.category
    furthest = 0.0
    for member, behind in free_makers(context, book):
        for side, lot in _quoted(book, member).items():
            if lot is not None:
                gap = side * (touch[side] - tick_of(category, lot.price))
                furthest = max(furthest, -gap, gap - max(behind))
            elif touch[side] > max(behind) or side == SELL:
                return float("inf")
    return furthest / (touch[SELL] - touch[BUY])


def maker_quote(context: BotContext, book: Book, member: str, ticks: Ticks) -> EnterQuote:
    """A market maker's quote. It may trade with a stale order, but never with a quote."""
    rivals = {
        side: [lot.price for lot in each.away.values()]
        + [quote.price or 0 for name, quote in each.quotes.items() if name != member]
        for side, each in book.sides.items()
    }
    bid, offer = _lots(context, book, ticks, rivals, _MAKER_SIZES)
    if bid and offer and offer.price - bid.price > book.values.quote_width:
        bid = None
    return EnterQuote(member, book.name, bid, offer, automated=True)


def away_quote(context: BotContext, book: Book, exchange: str, ticks: Ticks) -> AwayQuote:
    rivals = {
        side: [lot.price for name, lot in each.away.items() if name != exchange]
        + ([] if (price := each.bbo_price()) is None else [price])
        for side, each in book.sides.items()
    }
    return AwayQuote(exchange, book.name, *_lots(context, book, ticks, rivals, _AWAY_SIZES))


def _lots(
    context: BotContext,
    book: Book,
    ticks: Ticks,
    rivals: dict[Side, list[int]],
    sizes: tuple[int, ...],
) -> tuple[Lot | None, Lot | None]:
    category = book.option_class.category
    bid = min([ticks[BUY], *(tick_of(category, price) - 1 for price in rivals[SELL])])
    offer = max([ticks[SELL], *(tick_of(category, price) + 1 for price in rivals[BUY])])
    return (
        Lot(context.rng.choice(sizes), price_of(category, bid)) if bid > 0 else None,
        Lot(context.rng.choice(sizes), price_of(category, offer)),
    )


def free_makers(context: BotContext, book: Book) -> list[tuple[str, tuple[int, ...]]]:
    """The market makers that may quote the series now. With no PMM, a CMM takes the touch."""
    option_class = book.option_class
    return [
        (member, behind)
        for member, behind in zip(context.makers(option_class), _MAKERS_BEHIND, strict=False)
        if not context.market.members[member].market_wide.removed
        and not context.held("quote", member, book.name)
        and not context.held("quote", member, option_class.name)
    ]


def _quoted(book: Book, member: str) -> dict[Side, Lot | None]:
    quotes = {side: book.sides[side].quotes.get(member) for side in SIDES}
    return {side: Lot(q.open, q.price or 0) if q else None for side, q in quotes.items()}


def _step_back(context: BotContext, touch: Ticks, behind: tuple[int, ...]) -> Ticks:
    return {side: touch[side] - side * context.rng.choice(behind) for side in SIDES}


def _stale(book: Book, lots: dict[Side, Lot | None], touch: Ticks, behind: Iterable[int]) -> bool:
    category, furthest = book.option_class.category, max(behind)
    for side, lot in lots.items():
        if lot is None:
            if touch[side] > furthest or side == SELL:
                return True
        else:
            gap = side * (touch[side] - tick_of(category, lot.price))
            if lot.qty < _THIN or not 0 <= gap <= furthest:
                return True
    return False
