"""What a staged situation is, and how one is played into a live room."""

from collections.abc import Callable, Iterable, Iterator
from typing import Final, NamedTuple

from exchange.bots.context import BotContext
from exchange.bots.members import enrol
from exchange.bots.narration import Caption, Narration, Outcome
from exchange.bots.script import UNPLANNED, Meanwhile, Pause, Say, Script, Step
from exchange.bots.stage import Stage, has_persons_order
from exchange.bots.surroundings import clear_surroundings
from exchange.model.clock import SECOND
from exchange.model.commands import Command
from exchange.model.events import Rejected
from exchange.model.terms import BUY, Filing
from exchange.state.book import Book

_HOLD_AFTERWARDS: Final = 15 * SECOND  # before the bots go back into the series
_CHEAPEST_BID: Final = 12  # increments, which leaves room for a ladder of bids


class CannotStage(Exception):
    """The situation cannot be started. The message is a sentence for the instructor."""


class Setting(NamedTuple):
    """A parameter that decides a situation's outcome, since all else in it is fixed."""

    parameter: str
    hint: str


class Situation(NamedTuple):
    """A scripted example that the bots can play, with its menu entry and what it needs."""

    name: str
    group: str
    title: str
    watch: str
    panel: str  # the part of the floor that it is chiefly about
    script: Callable[[Stage], Script]
    # Says why the situation cannot happen in a series, or nothing if it can.
    obstacle: Callable[[BotContext, Book], str] | None = None
    in_force: Filing | None = None  # a filing that it needs
    not_in_force: Filing | None = None
    setting: Setting | None = None

    def applies(self, before: Iterable[Filing]) -> bool:
        """Whether the situation can happen in a room that lacks these filings."""
        missing = set(before)
        return self.in_force not in missing and self.not_in_force in (None, *missing)


class RunningSituation:
    """One situation in progress. Its script reads the market afresh at each step."""

    def __init__(self, context: BotContext, situation: Situation, series: str) -> None:
        if not situation.applies(context.market.before):
            raise CannotStage(f"“{situation.title}” cannot happen under this room’s filings.")
        book = _choose_series(context, situation, series)
        self.due = context.market.now
        self.pause = 0  # how long the latest caption stays
        self.sending = False  # whether the command that the bots are sending is the situation's
        self.in_step = False
        self._situation = situation
        self._begin(context, book)
        names = (situation.name, book.name, book.option_class.name)
        self.narration = Narration(*names, self._stage.instruments, self._history.seq)
        self._outcome: Outcome = "finished"
        self._read_at: list[int] = []  # the count of commands when each step was read
        self._tidying = False

    @property
    def put_back(self) -> list[Command]:
        """What would put the room back as it was, if the situation went no further."""
        return self._stage.put_back

    def steps(self) -> Iterator[Command]:
        """The commands up to the script's next pause."""
        now, rejected = self._context.market.now, False
        self.in_step = True
        while (step := self._next_step()) is not None:
            if isinstance(step, Meanwhile):
                yield from step.commands
                continue
            if not isinstance(step, Say | Pause):
                self.sending = True
                yield step
                self.sending = False
                rejected |= self._was_rejected()
                continue
            pause = (
                self._say(step, rejected=rejected).stays if isinstance(step, Say) else step.pause
            )
            if pause:
                self.due, self.pause = now + pause, pause if isinstance(step, Say) else 0
                self._stage.renew_holds(pause + _HOLD_AFTERWARDS)
                self.in_step = False
                return
        self._context.last_staged = set(self._stage.instruments)
        self.narration.end(self._outcome, self._history.seq, now)

    def cut_short(self) -> None:
        self.due, self._tidying, self._outcome = self._context.market.now, True, "ended early"

    def move_to(self, context: BotContext, commands: Iterator[Command]) -> None:
        """Carries on in another session, which is as the room was when the situation began.

        A script holds parts of its market, so it is read again while `commands` are run there.
        """
        self._begin(context, context.market.books[self.narration.series])
        for seq in self._read_at:
            while self._history.seq < seq:
                context.session.run(next(commands))
            next(self._script, None)
        for command in commands:
            context.session.run(command)
        self.narration.instruments = self._stage.instruments

    def _begin(self, context: BotContext, book: Book) -> None:
        self._context = context
        self._history = context.session.history
        self._stage = Stage(context, book)
        self._script = self._whole_script()

    def _next_step(self) -> Step | None:
        if self._tidying:
            return next(self._stage.tidy_up(), None)
        self._read_at.append(self._history.seq)
        step = next(self._script, None)
        self.narration.strategy = self._stage.strategy
        return step

    def _say(self, say: Say, *, rejected: bool) -> Say:
        """Records a caption. If it would be untrue, the situation says so, and goes no further."""
        if not (not rejected if say.planned is None else say.planned):
            say, self._tidying = UNPLANNED, True
        moment = (self._history.seq, self._context.market.now)
        self.narration.add(Caption(*moment, *say.wordings(), self._stage.followed, last=say.last))
        return say

    def _was_rejected(self) -> bool:
        last = self._history.last
        return last is not None and any(isinstance(event, Rejected) for event in last.events)

    def _whole_script(self) -> Script:
        yield from enrol(self._context.market)
        yield Meanwhile(clear_surroundings(self._context, self._stage.book))
        yield from self._situation.script(self._stage)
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
