"""Urgent requoting and re-entry: after an opening, a risk removal or a jump in the stock."""

from collections.abc import Iterator
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.quoting import drift, requote, requote_away
from exchange.bots.rotations import awaits_quotes, quote_for_opening
from exchange.model.clock import SECOND
from exchange.model.commands import AcceptDirected, Command, Reenter, VolunteerBackup
from exchange.state.book import Book

_SERIES_PER_BEAT: Final = 40  # series at each beat, which bounds the cost in a room of thousands
_BEATS_A_ROUND: Final = 5  # in a smaller room, each series is looked at once in so many
_REPAIRS_PER_BEAT: Final = 4
_DRIFT_LIMIT: Final = 1.5  # widths of the market
_REPAIR_DELAY: Final = 2 * SECOND  # so that people see what a sweep or a removal left
_RETRY_AFTER: Final = 10 * SECOND  # when a quote that is not the bots' stands in the way
_REENTRY_AFTER: Final = 30 * SECOND


class Upkeep:
    def __init__(self, context: BotContext) -> None:
        self._context = context
        self._cursor = 0
        self._due: dict[str, int] = {}  # by series
        self._removed_at: dict[str, int] = {}

    def restore_makers(self) -> Iterator[Command]:
        """Restores each market maker's elections, and re-enters it after a market-wide removal."""
        context, market = self._context, self._context.market
        for member in [each for each in market.members.values() if context.plays(each.name)]:
            name = member.name
            if not member.market_wide.removed:
                self._removed_at.pop(name, None)
            elif market.now >= self._removed_at.setdefault(name, market.now) + _REENTRY_AFTER:
                yield Reenter(name)
            if member.role == "eam" or context.held("elections", name):
                continue
            if "directed" in market.before and not member.accepts_directed:
                yield AcceptDirected(name, True)
            if "protections" in market.before and member.role == "cmm" and not member.backup:
                yield VolunteerBackup(name, True)

    def repairs(self) -> Iterator[Command]:
        """Requotes a few of the series whose quotes are missing or far from their value."""
        now = self._context.market.now
        repaired = 0
        for book in self._books():
            if not self._needs_repair(book):
                self._due.pop(book.name, None)
            elif now >= self._due.setdefault(book.name, self._first_try(book)):
                yield from self._repair(book)
                del self._due[book.name]
                if self._needs_repair(book):
                    self._due[book.name] = now + _RETRY_AFTER
                repaired += 1
                if repaired == _REPAIRS_PER_BEAT:
                    return

    def _needs_repair(self, book: Book) -> bool:
        context = self._context
        if book.rotation:
            return awaits_quotes(context, book)
        return context.may_quote(book) and drift(context, book) >= _DRIFT_LIMIT

    def _repair(self, book: Book) -> Iterator[Command]:
        if book.rotation:
            yield from requote_away(self._context, book)
            yield from quote_for_opening(self._context, book)
        # The first pass stops short of quotes that had yet to move.
        for _ in range(2):
            if not book.rotation and self._needs_repair(book):
                yield from requote(self._context, book)

    def _first_try(self, book: Book) -> int:
        now = self._context.market.now
        unquoted = not any(side.quotes for side in book.sides.values())
        return now if unquoted and not (book.last_trade or book.rotation) else now + _REPAIR_DELAY

    def _books(self) -> Iterator[Book]:
        yield from self._context.watched_books()
        now, books = self._context.market.now, self._context.books()
        waiting = [name for name, due in self._due.items() if due <= now][:_SERIES_PER_BEAT]
        yield from (self._context.market.books[name] for name in waiting)
        for _ in range(min(_SERIES_PER_BEAT, -(-len(books) // _BEATS_A_ROUND))):
            self._cursor = (self._cursor + 1) % len(books)
            yield books[self._cursor]
