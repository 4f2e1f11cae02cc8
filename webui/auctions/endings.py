"""Finds the auctions and exposures that ended recently in a room's history, with their events."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import dropwhile, islice
from typing import Final

from exchange.history import History
from exchange.model import events as e

_MOST_BROADCASTS: Final = 60  # starts and ends


@dataclass(frozen=True, slots=True)
class Ending:
    """An ended auction or exposure. Equal endings have the same events, so can key a cache."""

    room: tuple[str, int]
    seq: int
    key: str
    size: int
    started: e.BroadcastStarted = field(compare=False)
    events: tuple[e.Event, ...] = field(compare=False)
    members: frozenset[str] = field(compare=False)


def endings(room: tuple[str, int], history: History, since: int) -> Iterator[Ending]:
    """The auctions and exposures that ended at or after `since`, newest first."""
    log = list(islice(history.broadcasts(newest_first=True), _MOST_BROADCASTS))
    for place, logged in enumerate(log):
        ended = logged.event
        if ended.at < since:
            return
        if not isinstance(ended, e.BroadcastEnded):
            continue
        earlier = (each.event for each in islice(log, place + 1, None))
        started = next((event for event in earlier if event.order == ended.order), None)
        if isinstance(started, e.BroadcastStarted):
            events = tuple(_closing_events(history, logged.seq, ended))
            events += tuple(_late_answers(history, logged.seq, events))
            members = frozenset(name for event in events for name in _members(event))
            key = f"{ended.order}-{ended.at}"
            yield Ending(room, logged.seq, key, len(events), started, events, members)


def _closing_events(history: History, seq: int, ended: e.BroadcastEnded) -> Iterator[e.Event]:
    """The events of the order, its counter-side and its responses at the instant it ended."""
    parties: set[str] = set()
    for event in dropwhile(lambda each: each != ended, history.entry(seq).events):
        if event.at != ended.at:
            return
        if event.order == ended.order:
            yield event
            if isinstance(event, e.Traded):
                parties.add(event.maker.order)
            elif isinstance(event, e.BroadcastStarted):  # it goes on under a new card
                return
        elif isinstance(event, e.ComplexFilled):
            if event.order in parties:
                yield event
        elif isinstance(event, e.Cancelled | e.Noted):
            record = history.order(event.order) if ":" not in event.order else None
            if record and record.target == ended.order:
                yield event


def _late_answers(history: History, seq: int, events: tuple[e.Event, ...]) -> Iterator[e.Event]:
    """With route latency, the away exchanges answer after the exposure is over."""
    ended = events[0]
    due = {each.answer_at for each in events if isinstance(each, e.Routed)} - {ended.at}
    for entry in history.entries(seq - 1) if due else ():
        for event in entry.events:
            if event.at > max(due):
                return
            if event.at in due and event.order == ended.order:
                if isinstance(event, e.Routed):
                    due.add(event.answer_at)
                yield event


def _members(event: e.Event) -> Iterator[str]:
    yield event.member
    if isinstance(event, e.Traded):
        yield event.maker.member
    elif isinstance(event, e.Allocated):
        yield str(event.figures.get("initiator", ""))
        yield from (share.party.member for share in event.shares)
