"""The state that a room's bots share: the market, random numbers, and what to leave alone."""

from collections.abc import Collection, Sequence
from itertools import count
from random import Random
from typing import Final, TypeVar

from exchange.bots.members import AGENT, DEALER, OTHER_AGENT, cmms, is_bot
from exchange.bots.moods import MOOD_SETTINGS
from exchange.bots.values import Values
from exchange.model.commands import NO_FLAGS, EnterOrder, Flags
from exchange.model.terms import Capacity, Side
from exchange.scenario.session import Session
from exchange.state.book import Book, OptionClass
from exchange.state.orders import AnyOrder

T = TypeVar("T")
_WATCHED_SHARE: Final = 0.5


class BotContext:
    """The bots' shared state. It is never saved: a new one carries on from the market."""

    def __init__(self, session: Session, seed: int) -> None:
        self.session = session
        self.market = market = session.market
        self.rng = Random(f"{seed} {market.now} {market.sequence}")
        self.values = Values(market)
        self.settings = MOOD_SETTINGS["calm"]
        self.occupied: Collection[str] = ()
        self.watched: Collection[str] = ()
        self.stock_centres: dict[str, float] = {}
        self.last_staged: set[str] = set()  # the instruments of the latest situation to end
        self._holds: dict[tuple[str, ...], int] = {}
        self._books: list[Book] = []

    def learn_from(self, earlier: "BotContext") -> None:
        """Takes over what other bots knew of the same market."""
        self.values.learn_from(earlier.values)
        self.stock_centres, self._holds = earlier.stock_centres, earlier._holds
        self.last_staged = earlier.last_staged

    def hold(self, ms: int, *what: str) -> None:
        """Leaves something alone for a while: ("series", name), ("away", exchange, series)..."""
        now = self.market.now
        self._holds = {key: end for key, end in self._holds.items() if end > now}
        self._holds[what] = now + ms

    def held(self, *what: str) -> bool:
        return self._holds.get(what, 0) > self.market.now

    def may_quote(self, book: Book) -> bool:
        return book.state == "open" and not self.held("series", book.name)

    def may_trade(self, book: Book) -> bool:
        return self.may_quote(book) and not (
            self.held("orders", book.name) or self.held("orders", book.option_class.name)
        )

    def plays(self, member: str) -> bool:
        """Whether the bots act for this member now."""
        known = self.market.members.get(member)
        if known is None or member in self.occupied:
            return False
        return is_bot(member) or known.role == "pmm"

    def makers(self, option_class: OptionClass) -> list[str]:
        """The market makers that the bots play in a class, the PMM first."""
        names = (option_class.pmm or "", *cmms(self.market, option_class))
        return [name for name in names if self.plays(name)]

    def own_orders(self) -> list[AnyOrder]:
        """The bots' orders that are resting or held as stops, oldest first."""
        return [
            order
            for order in self.market.orders.values()
            if order.member in (AGENT, DEALER, OTHER_AGENT)
            and order.member not in self.occupied
            and order.place in ("book", "stop")
        ]

    def books(self) -> list[Book]:
        if len(self._books) != len(self.market.books):
            self._books = list(self.market.books.values())
        return self._books

    def watched_books(self) -> list[Book]:
        books = self.market.books
        return [books[name] for name in sorted(self.watched) if name in books]

    def some_books(self, wanted: int) -> list[Book]:
        """A few series to choose from: half the time, ones that people are watching."""
        books = self.watched_books()
        if not books or self.rng.random() > _WATCHED_SHARE:
            books = self.books()
        return self.rng.sample(books, min(wanted, len(books)))

    def tradable_book(self) -> Book | None:
        return next((book for book in self.some_books(6) if self.may_trade(book)), None)

    def weighted(self, choices: Sequence[tuple[int, T]]) -> T:
        return self.rng.choices([each for _, each in choices], [n for n, _ in choices])[0]

    def new_id(self) -> str:
        """An order id numbered after the command that will carry it, so no restart reuses it."""
        history = self.session.history
        return next(name for n in count(history.seq + 1) if not history.order(name := f"n{n}"))

    def order(
        self,
        side: Side,
        qty: int,
        instrument: str,
        price: int | None,
        capacity: Capacity = "customer",
        flags: Flags = NO_FLAGS,
    ) -> EnterOrder:
        member = DEALER if capacity == "firm" else AGENT
        return EnterOrder(self.new_id(), member, side, qty, instrument, price, capacity, flags)
