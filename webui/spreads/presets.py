"""The well-known strategies, each made from the listed series nearest to a chosen one."""

from collections.abc import Callable, Sequence
from typing import Final, NamedTuple

from exchange.model.commands import Leg
from exchange.state.book import Book
from exchange.state.market import Market

Legs = tuple[Leg, ...]


def _strikes(books: Sequence[Book], like: Book, right: str) -> list[Book]:
    """The calls or puts with the same expiry as `like`, lowest strike first."""
    found = (book for book in books if (book.expiry, book.right) == (like.expiry, right))
    return sorted(found, key=lambda book: book.strike)


def _further_out(books: Sequence[Book], than: Book, right: str) -> Book | None:
    """The next call above the strike of `than`, or the next put below it."""
    if right == "call":
        return next((b for b in _strikes(books, than, right) if b.strike > than.strike), None)
    return next((b for b in _strikes(books, than, right)[::-1] if b.strike < than.strike), None)


def _vertical(books: Sequence[Book], one: Book) -> Legs:
    other = _further_out(books, one, one.right)
    return (Leg(1, one.name), Leg(-1, other.name)) if other else ()


def _calendar(books: Sequence[Book], one: Book) -> Legs:
    alike = [b for b in books if (b.strike, b.right) == (one.strike, one.right)]
    later = min((b for b in alike if b.expiry > one.expiry), key=lambda b: b.expiry, default=None)
    return (Leg(1, later.name), Leg(-1, one.name)) if later else ()


def _straddle(books: Sequence[Book], one: Book) -> Legs:
    calls, puts = (_strikes(books, one, right) for right in ("call", "put"))
    pair = [next((b for b in each if b.strike == one.strike), None) for each in (calls, puts)]
    return tuple(Leg(1, book.name) for book in pair if book) if all(pair) else ()


def _strangle(books: Sequence[Book], one: Book) -> Legs:
    call, put = _further_out(books, one, "call"), _further_out(books, one, "put")
    call, put = (call or one, put) if one.right == "call" else (call, put or one)
    return (
        (Leg(1, put.name), Leg(1, call.name)) if call and put and call.strike > put.strike else ()
    )


def _butterfly(books: Sequence[Book], body: Book) -> Legs:
    by_strike = {book.strike: book for book in _strikes(books, body, body.right)}
    for strike, high in by_strike.items():
        if strike > body.strike and (low := by_strike.get(2 * body.strike - strike)):
            return Leg(1, low.name), Leg(-2, body.name), Leg(1, high.name)
    return ()


def _buy_write(books: Sequence[Book], one: Book) -> Legs:
    return (Leg(1, one.option_class.name), Leg(-1, one.name)) if one.right == "call" else ()


class Preset(NamedTuple):
    title: str
    make: Callable[[Sequence[Book], Book], Legs]
    about: str


PRESETS: Final = (
    Preset("Vertical", _vertical, "Buy one strike and sell the next one out"),
    Preset("Calendar", _calendar, "Buy a later expiry and sell a nearer one, at one strike"),
    Preset("Straddle", _straddle, "Buy the call and the put at one strike"),
    Preset("Strangle", _strangle, "Buy a lower put and a higher call"),
    Preset("Butterfly", _butterfly, "Sell two at one strike, and buy one on each side of it"),
    Preset("Buy-write", _buy_write, "Buy 100 shares and sell a call"),
)
_NEAREST: Final = 24  # series to try, which bounds the work in a long chain


def preset_legs(market: Market, chosen: Book) -> dict[Preset, Legs]:
    """Each preset's legs near `chosen`, or no legs if the class lacks the series for it."""
    books = market.books_of(chosen.option_class.name)

    def distance(book: Book) -> tuple[int, bool, int]:
        days = abs((book.expiry - chosen.expiry).days)
        return abs(book.strike - chosen.strike), book.right != chosen.right, days

    nearest = sorted(books, key=distance)[:_NEAREST]
    nearest.sort(key=lambda book: (book.expiry != chosen.expiry, book.right != chosen.right))
    return {
        preset: next(filter(None, (preset.make(books, book) for book in nearest)), ())
        for preset in PRESETS
    }
