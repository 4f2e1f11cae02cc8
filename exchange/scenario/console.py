"""Completion and help for a console or an editor, made from the table of words."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Final, NamedTuple

from exchange.scenario.grammar import Cursor, Name, ScenarioError, Word, suggestion
from exchange.scenario.language import GROUPS, LONGEST_LINE, take_word, usage
from exchange.scenario.session import Session
from exchange.scenario.spellings.cursor import ForgivingCursor
from exchange.scenario.text import TextError, shown
from exchange.scenario.words import lessons

MOST_OPTIONS: Final = 50
_RECENT_ORDERS: Final = 200
# A lesson's lines mean something only in a file.
_LIVE: Final = {group: words for group, words in GROUPS.items() if words is not lessons.WORDS}
_FIRST_WORDS: Final = [word.name.split()[0] for words in _LIVE.values() for word in words]


class Completion(NamedTuple):
    start: int  # an option replaces the text from here on
    options: list[str]
    wanted: str = ""  # what belongs here, such as "a quantity"
    usage: str = ""
    help: str = ""


class Help(NamedTuple):
    group: str
    name: str
    usage: str
    help: str


def complete(text: str, session: Session | None = None, member: str | None = None) -> Completion:
    """What could come at the end of `text`. Given a `member`, only the names it may know."""
    text = text[:LONGEST_LINE]
    typed = "" if not text or text[-1].isspace() else text.split()[-1]
    start = len(text) - len(typed)
    if "#" in text:
        return Completion(len(text), [])
    if not Cursor(text[:start]).peek():
        return Completion(start, _matching(_FIRST_WORDS, typed), "a command")
    word: Word | None = None
    for cursor in (Cursor(text[:start]), ForgivingCursor(text[:start])):
        with suppress(ScenarioError, TextError):
            word = take_word(cursor)
            word.read(cursor)
        if cursor.wanted:
            break
    options = [choice for slot in cursor.wanted for choice in slot.choices]
    for kind in dict.fromkeys(kind for slot in cursor.wanted for kind in slot.names):
        options += _names(session, kind, member) if session else ()
    if word is None:
        return Completion(start, _matching(options, typed))
    wanted = " or ".join(slot.label.rstrip(",") for slot in cursor.wanted)
    return Completion(start, _matching(options, typed), wanted, usage(word), word.help)


def help_for(topic: str = "", *, in_a_file: bool = False) -> list[Help]:
    """Every word, or those that begin with `topic`, or raises `ScenarioError`."""
    asked = topic.lower().split()
    found = [
        Help(group, word.name, usage(word), word.help)
        for group, words in (GROUPS if in_a_file else _LIVE).items()
        for word in words
        if word.name.split()[: len(asked)] == asked
    ]
    if not found:
        raise ScenarioError(f"{shown(topic)} is not a command{suggestion(topic, _FIRST_WORDS)}")
    return found


def _names(session: Session, kind: Name, member: str | None) -> Iterator[str]:
    if kind == "member" and member is not None:
        yield from filter(None, [member])
        return
    if kind != "order":
        yield from session.names(kind)
        return
    yield from session.market.broadcasts
    live = session.market.orders
    yield from (name for name in reversed(live) if member in (None, live[name].member))
    if member != "":
        recent = session.history.orders(member or "", newest_first=True)
        yield from (record.id for record in islice(recent, _RECENT_ORDERS))


def _matching(options: Iterable[str], typed: str) -> list[str]:
    found = (each for each in dict.fromkeys(options) if each.lower().startswith(typed.lower()))
    return list(islice(found, MOST_OPTIONS))
