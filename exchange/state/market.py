"""The whole live state of one room. Finished orders leave it, so that a copy stays cheap."""

import datetime
from dataclasses import dataclass, field
from typing import Final

from exchange import budget
from exchange.model.clock import FIRST_DATE, months_after, start_of
from exchange.model.commands import Leg
from exchange.model.terms import Filing
from exchange.state.auctions import Auction, ComplexAuction, Route
from exchange.state.book import Book, OptionClass
from exchange.state.complex_book import ComplexBook, Strategy
from exchange.state.directory import Directory
from exchange.state.members import Member
from exchange.state.office import Office
from exchange.state.orders import AnyOrder
from exchange.state.settings import Settings
from exchange.state.timers import Timers

ROUTERS: Final = ("NES", "HANDLER")
LONG_TERM_MONTHS: Final = 9


@dataclass(slots=True, eq=False)
class Market:
    before: frozenset[Filing] = frozenset()  # the filings that are not yet in force
    date: datetime.date = FIRST_DATE
    now: int = start_of(FIRST_DATE)
    classes: Directory[OptionClass] = field(default_factory=Directory)
    books: Directory[Book] = field(default_factory=Directory)
    strategies: Directory[Strategy] = field(default_factory=Directory)
    complex_books: dict[tuple[Leg, ...], ComplexBook] = field(default_factory=dict)
    members: Directory[Member] = field(default_factory=Directory)
    settings: Settings = field(default_factory=Settings)
    orders: dict[str, AnyOrder] = field(default_factory=dict)  # quotes are in their books
    broadcasts: dict[str, Auction | ComplexAuction] = field(default_factory=dict)
    routes: dict[Route, None] = field(default_factory=dict)
    router_up: bool = True
    office: Office = field(default_factory=Office)
    timers: Timers = field(default_factory=Timers)
    sequence: int = 0  # the last time priority given
    trades: int = 0  # the last trade number given

    @property
    def router(self) -> str:
        """Who routes, and whose error account takes an unmatched fill."""
        return ROUTERS["routing" in self.before]

    def is_long_term(self, book: Book) -> bool:
        """Whether the series has nine months or more to run, which eases the quoting duties."""
        return book.expiry >= months_after(self.date, LONG_TERM_MONTHS)

    def books_of(self, target: str) -> list[Book]:
        """The series of a class, or the one series named."""
        if target in self.classes:
            budget.spend(2 * len(self.classes[target].series))
            return [self.books[name] for name in self.classes[target].series]
        return [self.books[target]]
