"""The marks within a lesson's text: rules in square brackets, and glossary terms."""

import re
from collections.abc import Iterator
from typing import Final, Literal, NamedTuple

from exchange.model.catalogue import GLOSSARY, RULES

# These are also everyday words, so only braces make one a term.
_UNMISTAKABLE: Final = {"entitlement", "flash", "marketable", "vega"}
_JARGON: Final = sorted(
    (key for key in GLOSSARY if key in _UNMISTAKABLE or not re.fullmatch("[a-z]+", key)),
    key=len,
    reverse=True,
)
_MARK: Final = re.compile(
    r"\[(?P<see>see )?(?P<rule>[0-9A-Za-z.()]+)\]"
    r"|\{(?P<label>[^{}=]+)(?:=(?P<key>[^{}]*))?\}"
    rf"|(?<![\w-])(?P<jargon>{'|'.join(map(re.escape, _JARGON))})s?(?![\w-])"
)


class Piece(NamedTuple):
    kind: Literal["text", "term", "rule", "see"]
    text: str
    key: str = ""  # in the glossary or the catalogue


def pieces(text: str) -> Iterator[Piece]:
    """The text in order. A mark that names nothing known stays as it was typed."""
    end = 0
    for found in _MARK.finditer(text):
        if piece := _piece(found):
            yield Piece("text", text[end : found.start()])
            yield piece
            end = found.end()
    yield Piece("text", text[end:])


def _piece(found: re.Match[str]) -> Piece | None:
    if rule := found["rule"]:
        return Piece("see" if found["see"] else "rule", rule, rule) if rule in RULES else None
    if found["jargon"]:
        return Piece("term", found[0], found["jargon"])
    label, key = found["label"], found["key"]
    if key == "":
        return Piece("text", label)
    spellings = (key,) if key else (label, label.lower(), label.lower().removesuffix("s"))
    return next((Piece("term", label, each) for each in spellings if each in GLOSSARY), None)


def plain(text: str) -> str:
    return "".join(piece.text for piece in pieces(text))


def without_rules(text: str) -> str:
    return re.sub(r" ?\[(see )?[0-9A-Za-z.()]+\](?=[.,;:]|$)", "", text)


def rules_in(text: str) -> list[str]:
    return list(dict.fromkeys(each.key for each in pieces(text) if each.kind in ("rule", "see")))
