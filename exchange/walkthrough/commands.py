"""The story of a scenario's commands, for one that has no order to follow."""

from collections.abc import Iterable
from typing import Final

from exchange.engine import Engine
from exchange.explain.told import Told, tell, worth_telling
from exchange.history import Entry
from exchange.model import events as e
from exchange.model.clock import time_of_day
from exchange.scenario.language import write
from exchange.state.market import Market
from exchange.walkthrough.allocations import share_lines
from exchange.walkthrough.books import freeze
from exchange.walkthrough.ladders import View, all_rows, ladder
from exchange.walkthrough.pictures import Picture
from exchange.walkthrough.statements import statement_for
from exchange.walkthrough.steps import XRAY, ShareLine, Step, Walkthrough

_MOST_STEPS: Final = 200
_MOST_DETAILS: Final = 8


def walk_commands(entries: Iterable[Entry], title: str) -> Walkthrough:
    """A step for each command, in X-ray. The entries must begin with a session's first."""
    engine, steps, total = Engine(), [], 0
    for total, entry in enumerate(entries, 1):
        if total > _MOST_STEPS:
            continue
        engine.apply(entry.command)
        line = write(entry.command)
        events = worth_telling(entry.events)
        told = [tell(event) for event in events]
        first, *rest = told or [Told(f"Nothing came of “{line}”.")]
        if len(rest) > _MOST_DETAILS:
            rest[_MOST_DETAILS:] = [Told(f"And {len(rest) - _MOST_DETAILS:,} more.")]
        refused = any(isinstance(event, e.Rejected) for event in entry.events)
        word, _, terms = line.partition(" ")
        steps.append(
            Step(
                *(word.capitalize(), terms, entry.at, first.text, first.rule),
                _picture(engine.market, entry),
                "stopped" if refused else "",
                details=tuple(rest),
                shares=_shares(engine.market, events),
                statement=statement_for(first.rule, events[0].reason) if events else None,
            )
        )
    if not steps:
        steps = [Step("Empty", "", engine.market.now, "It has no commands.", "", Picture())]
    outcome = f"the first {_MOST_STEPS} of {total:,} commands" if total > _MOST_STEPS else ""
    return Walkthrough("", title, outcome, True, tuple(steps))


def _shares(market: Market, events: list[e.Event]) -> tuple[ShareLine, ...]:
    """The table that goes with the step's sentence."""
    if events and isinstance(x := events[0], e.Allocated):
        return share_lines(x, frozenset(), freeze(market, x.instrument, [], ""))
    return ()


def _picture(market: Market, entry: Entry) -> Picture:
    view = View(XRAY, frozenset())
    for event in entry.events:
        if event.instrument in market.books:
            book = freeze(market, event.instrument, [], "")
            if rows := all_rows(book, (), view):
                title = f"{book.name} afterwards, at {time_of_day(entry.at)}"
                return Picture((ladder(book, rows, title, view),))
    return Picture()
