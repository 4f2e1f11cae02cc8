"""The table of words, with `parse` and its inverse `write`. Neither knows what is declared."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Final

from exchange.model.commands import Command
from exchange.scenario.grammar import Cursor, Line, ScenarioError, Word, either, suggestion
from exchange.scenario.spellings.cursor import ForgivingCursor, unnamed_order
from exchange.scenario.spellings.tokens import UnclearError
from exchange.scenario.text import TextError, shown
from exchange.scenario.words import (
    desks,
    expect,
    expect_office,
    lessons,
    market,
    office,
    outside,
    trading,
)

LONGEST_LINE: Final = 4000
# Nobody types a longer order, and other spellings cost more to read.
_LONGEST_RESPELT: Final = 300

GROUPS: Final[dict[str, tuple[Word, ...]]] = {
    "Market set-up": market.WORDS,
    "Trading": trading.WORDS,
    "Market makers": desks.WORDS,
    "The world outside": outside.WORDS,
    "The back office": office.WORDS,
    "Expectations": (*expect.WORDS, *expect_office.WORDS),
    "Lessons": lessons.WORDS,
}

WORDS: Final = {word.name: word for group in GROUPS.values() for word in group}
_FREE_TEXT: Final = {word.name for word in lessons.WORDS}

# The keywords that may follow each first keyword; "" where the first is a word by itself.
SECONDS: Final[dict[str, list[str]]] = defaultdict(list)
_MAKERS: Final[dict[type, list[Word]]] = defaultdict(list)
for _word in WORDS.values():
    SECONDS[_word.name.partition(" ")[0]].append(_word.name.partition(" ")[2])
    for _type in _word.makes if isinstance(_word.makes, tuple) else (_word.makes,):
        _MAKERS[_type].append(_word)


def parse(text: str) -> Line | None:
    """One line's meaning, or None for a blank line or a comment."""
    if len(text) > LONGEST_LINE:
        raise ScenarioError(f"the line is longer than {LONGEST_LINE} characters")
    cursor = Cursor(text)
    if not cursor.peek():
        return None
    try:
        return _read(cursor)
    except ScenarioError:
        # The strict reading comes first, so no other spelling can change what a valid line means.
        words = cursor.words
        first = words[0].lower()
        if first in _FREE_TEXT or sum(map(len, words)) > _LONGEST_RESPELT:
            raise
    try:
        return _read(ForgivingCursor(text))
    except ScenarioError:
        if (first == "order" or first not in SECONDS) and (meant := unnamed_order(text)):
            cause = "an order starts with the word order, a new id and a member"
            raise ScenarioError(f"{cause}; type `{meant}`") from None
        raise


def _read(cursor: Cursor) -> Line:
    word = take_word(cursor)
    try:
        line = word.read(cursor)
        cursor.finish()
    except UnclearError as error:
        raise ScenarioError(f"{error}; type {either(f'`{x}`' for x in error.endings)}") from None
    except TextError as error:
        raise ScenarioError(f"{error} (usage: {usage(word)})") from None
    return line


@lru_cache(maxsize=4096)  # half of a long journal is the same few hundred waits
def parse_command(text: str) -> Command:
    """Parses a line that must be a command, such as a journal's."""
    line = parse(text)
    if not isinstance(line, Command):
        raise ScenarioError(f"{shown(text)} is not a command")
    return line


def write(line: Line) -> str:
    word = word_for(line)
    return " ".join(str(part) for part in (word.name, *word.write(line)) if part is not None)


def word_for(line: Line) -> Word:
    for word in _MAKERS.get(type(line), ()):
        if word.when is None or word.when(line):
            return word
    raise TypeError(f"the language has no word for {line!r}")


def fields_by_type(chosen: Callable[[Word], Iterable[str]]) -> dict[type, tuple[str, ...]]:
    """For each type of line, the fields that `chosen` picks from the words that make it."""
    return {
        made: tuple({field: None for word in words for field in chosen(word)})
        for made, words in _MAKERS.items()
    }


def usage(word: Word) -> str:
    return f"{word.name} {word.usage}".rstrip()


def take_word(cursor: Cursor) -> Word:
    """Reads the one or two keywords that start a line."""
    first = cursor.peek()
    if first not in SECONDS:
        raise ScenarioError(f"{shown(first)} is not a command{suggestion(first, SECONDS)}")
    cursor.skip(first)
    seconds = SECONDS[first]
    for second in seconds:
        if second and cursor.skip(second):
            return WORDS[f"{first} {second}"]
    if "" in seconds:
        return WORDS[first]
    hint = suggestion(cursor.peek(), seconds) or f"; use {either(seconds)}"
    if cursor.peek():
        raise ScenarioError(f"{shown(cursor.peek())} cannot follow {first}{hint}")
    raise ScenarioError(f"a word is missing after {first}{hint}")
