"""What a staged situation is, and how one is played into a live room."""

from collections.abc import Callable, Iterable, Iterator
from typing import Final, NamedTuple

from exchange.bots.context import BotContext
from exchange.bots.members import enrol
from exchange.bots.stage import Say, Script, Stage, has_persons_order
from exchange.model.clock import SECOND
from exchange.model.commands import Command
from exchange.model.terms import BUY, Filing
from exchange.state.book import Book

_HOLD_AFTERWARDS: Final = 15 * SECOND  # before the bots go back into the series
_CHEAPEST_BID: Final = 12  # increments, which leaves room for a ladder of bids


class CannotStage(Exception):
    """The situation cannot be started. The message is a sentence for the instructor."""


class Situation(NamedTuple):
    """A scripted example that the bots can play, with its menu entry and what it needs."""

    name: str
    group: str
    title: str
    watch: str
    panel: str  # the part of the floor to highlight
    script: Callable[[Stage], Script]
    # Says why the situation cannot happen in a series, or nothing if it can.
    obstacle: Callable[[BotContext, Book], str] | None = None
    in_force: Filing | None = None  # a filing that it needs
    not_in_force: Filing | None = None

    def applies(self, before: Iterable[Filing]) -> bool:
        """Whether the situation can happen in a room that lacks these filings."""
        missing = set(before)
        return self.in_force not in missing and self.not_in_force in (None, *missing)


class Showing(NamedTuple):
    title: str
    watch: str
    series: str
    caption: str


class RunningSituation:
    """One situation in progress. Its script reads the market afresh at each step."""

    def __init__(self, context: BotContext, situation: Situation, series: str) -> None:
        if not situation.applies(context.market.before):
            raise CannotStage(f"“{situation.title}” cannot happen under this room’s filings.")
        book = _choose_series(context, situation, series)
        self.due = context.market.now
        self.over = False
        self.showing = Showing(situation.title, situation.watch, book.name, "")
        self._context = context
        self._stage = Stage(context, book)
        self._script = self._whole_script(situation)

    @property
    def instruments(self) -> set[str]:
        return self._stage.instruments

    def steps(self) -> Iterator[Command]:
        """The commands up to the script's next pause."""
        for step in self._script:
            if not isinstance(step, Say):
                yield step
                continue
            self.showing = self.showing._replace(caption=step.caption or self.showing.caption)
            if step.pause:
                self.due = self._context.market.now + step.pause
                self._stage.renew_holds(step.pause + _HOLD_AFTERWARDS)
                return
        self.over = True

    def cut_short(self) -> None:
        self.due, self._script = self._context.market.now, self._stage.tidy_up()

    def _whole_script(self, situation: Situation) -> Script:
        yield from enrol(self._context.market)
        yield from situation.script(self._stage)
        yield from self._stage.tidy_up()


def _choose_series(context: BotContext, situation: Situation, wanted: str) -> Book:
    """The series asked for if it suits; else a near one, which nobody is trading if possible."""
    asked = context.market.books.get(wanted)
    books = [book for book in context.books() if book.state == "open"]
    if not books:
        raise CannotStage("No series is open. Open a class first.")
    home = asked or books[0]
    books.sort(
        key=lambda book: (
            book.option_class is not home.option_class,
            book is not asked,
            book.expiry != home.expiry,
            book.right != home.right,
            abs(book.strike / 10 - context.values.stock(book.option_class)),
        )
    )
    obstacle, crowded = "", None
    for book in books:
        if problem := _obstacle(context, situation, book):
            obstacle = obstacle or problem
        elif not has_persons_order(context, book):
            return book
        crowded = crowded or (None if problem else book)
    if crowded is None:
        raise CannotStage(obstacle)
    return crowded


def _obstacle(context: BotContext, situation: Situation, book: Book) -> str:
    if book.option_class.luld != "normal":
        return f"{book.option_class.name} is in a Limit or Straddle State. End that first."
    if context.values.touch(book)[BUY] < _CHEAPEST_BID:
        return "Every open series is too cheap to show this in."
    return situation.obstacle(context, book) if situation.obstacle else ""
