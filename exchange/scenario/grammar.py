"""What a word of the language is made of, and the cursor that reads the rest of its line."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from typing import TYPE_CHECKING, Any, Final, Generic, Literal, TypeVar, overload

from msgspec import Struct

from exchange.model.commands import Command
from exchange.scenario.text import TextError, shown, tidy

if TYPE_CHECKING:
    from exchange.scenario.session import Session

T = TypeVar("T")
Name = Literal["class", "series", "strategy", "member", "order", "incident"]


class ScenarioError(ValueError):
    """A line that cannot be understood. `line` counts from 1, and is 0 outside a file."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(cause, line)
        self.cause, self.line = cause, line

    def __str__(self) -> str:
        return f"line {self.line}: {self.cause}" if self.line else self.cause


class Expectation(Struct, frozen=True):
    """A claim about a session, which changes nothing."""

    def observe(self, session: Session) -> tuple[bool, str]:
        """Whether the expectation holds, and the actual state in words."""
        raise NotImplementedError


class Aside(Struct, frozen=True):
    """A line for some other reader, such as a lesson's narration. A run passes over it."""


Line = Command | Expectation | Aside


@dataclass(frozen=True, slots=True)
class Slot(Generic[T]):
    """One kind of argument. `choices` and `names` are what the console offers for it."""

    label: str
    read: Callable[[str], T]
    choices: tuple[str, ...] = ()
    names: tuple[Name, ...] = ()


@dataclass(frozen=True, slots=True)
class Word:
    """One entry in the language. `write`, the inverse of `read`, gives the words after `name`.

    `names` maps each field of the line to what it must already name, and `declares` to what it
    brings into being. `mentions` does the work of `names` where a plain field will not serve.
    """

    name: str  # one keyword or two, such as "expect fills"
    usage: str
    help: str
    makes: type | tuple[type, ...]
    read: Callable[[Cursor], Line]
    write: Callable[[Any], Iterable[object]]
    names: Mapping[str, tuple[Name, ...]] = field(default_factory=dict)
    declares: Mapping[str, Name] = field(default_factory=dict)
    mentions: Callable[[Any], Iterable[tuple[str, tuple[Name, ...]]]] | None = None
    # Chooses among words that make the same type of line.
    when: Callable[[Any], bool] | None = None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A clause that offers the nearest known word, or nothing."""
    by_lower = {each.lower(): each for each in known}
    near = get_close_matches(word.lower()[:40], by_lower, n=1)
    return f"; did you mean {by_lower[near[0]]}?" if near else ""


def either(words: Iterable[str]) -> str:
    *rest, last = words
    return f"{', '.join(rest)} or {last}" if rest else last


@overload
def choice(label: str, values: Mapping[str, T]) -> Slot[T]: ...
@overload
def choice(label: str, values: Sequence[T]) -> Slot[T]: ...
def choice(label: str, values: Mapping[str, T] | Sequence[T]) -> Slot[T]:
    """A keyword out of a few, each standing for itself or for the value that it maps to."""
    table = dict(values) if isinstance(values, Mapping) else {str(each): each for each in values}

    def read(word: str) -> T:
        if word.lower() in table:
            return table[word.lower()]
        hint = suggestion(word, table) or f"; use {either(table)}"
        raise TextError(f"{shown(word)} is not {label}{hint}")

    return Slot(label, read, tuple(table))


def quoted(text: str) -> str:
    """Free text as `Cursor.text` reads it back exactly, whatever it holds."""
    return json.dumps(text, ensure_ascii=not text.isprintable())


_TOKEN: Final = re.compile(r'"(?:\\.|[^"\\])*"(?![^\s#])|(#.*)|[^\s#]+', re.DOTALL)


def _tokens(line: str) -> list[re.Match[str]]:
    return [token for token in _TOKEN.finditer(line) if not token[1] and tidy(token[0])]


@cache
def _keywords(label: str, *choices: str) -> Slot[str]:
    return Slot(label, str, choices)


class Cursor:
    """The words of one line, read from left to right."""

    def __init__(self, line: str) -> None:
        self._line = line
        plain = line.isascii() and '"' not in line and "#" not in line
        self._words = line.split() if plain else [tidy(token[0]) for token in _tokens(line)]
        self._next = 0
        # What could have followed the last word, which is what the console completes.
        self.wanted: list[Slot[Any]] = []

    @property
    def words(self) -> list[str]:
        return self._words.copy()

    def peek(self) -> str:
        """The next word in lower case, or nothing at the end."""
        return self._words[self._next].lower() if self._next < len(self._words) else ""

    def maybe(self, slot: Slot[T]) -> T | None:
        return self.take(slot) if self._more(slot) else None

    def take(self, slot: Slot[T]) -> T:
        if (at := self._next) >= len(self._words):
            self.wanted.append(slot)
            raise TextError(f"{slot.label} is missing")
        self._next = at + 1
        return slot.read(self._words[at])

    def rest(self, slot: Slot[T]) -> tuple[T, ...]:
        values = []
        while self._more(slot):
            values.append(self.take(slot))
        return tuple(values)

    def skip(self, keyword: str) -> bool:
        """Takes this keyword if it comes next."""
        if self.peek() == keyword:
            self._next += 1
            return True
        self._more(_keywords(keyword, keyword))
        return False

    def options(self, table: Mapping[str, Slot[Any] | None]) -> dict[str, Any]:
        """The rest of the line, in any order, under keys such as `gtc` and `show=`."""
        found: dict[str, Any] = {}
        for word in self.rest(_keywords("a flag", *table)):
            key, equals, text = word.partition("=")
            key = key.lower() + equals
            if key not in table:
                hint = suggestion(key, table) or f"; use {either(table)}"
                raise TextError(f"{shown(word)} is not a flag here{hint}")
            slot = table[key]
            if slot and not text:
                raise TextError(f"{slot.label} is missing after {key}")
            value = slot.read(text) if slot else True
            if found.setdefault(key, value) != value:
                raise TextError(f"{key} is given twice")
        return found

    def text(self) -> str:
        """The rest of the line as free text. In double quotes it may hold a `#`."""
        tokens = _tokens(self._line)[self._next :]
        self._next = len(self._words)
        text = self._line[tokens[0].start() : tokens[-1].end()] if tokens else ""
        if len(tokens) == 1 and len(text) > 1 and text[0] == text[-1] == '"':
            try:
                text = json.loads(text, strict=False)
                text.encode()
            except ValueError:
                raise TextError(r"in double quotes, write \\ for a backslash") from None
        return text

    def finish(self) -> None:
        if self.peek():
            raise TextError(f"{shown(_tokens(self._line)[self._next][0])} is one word too many")

    def _more(self, slot: Slot[Any]) -> bool:
        if self._next < len(self._words):
            return True
        self.wanted.append(slot)
        return False
