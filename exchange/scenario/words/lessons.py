"""How a lesson's lines are spelt."""

from collections.abc import Iterator
from typing import Final, get_args

from exchange.model.prices import dollars
from exchange.scenario import lesson_lines as lesson
from exchange.scenario import slots as s
from exchange.scenario import text
from exchange.scenario.grammar import (
    Cursor,
    Expectation,
    Name,
    Slot,
    Word,
    choice,
    quoted,
    suggestion,
)
from exchange.scenario.text import TextError, shown
from exchange.scenario.words import expect, expect_office

# The parts of the floor that a step can highlight.
PANELS: Final = (
    *("classes", "chain", "ladder", "view", "feed", "console", "clock", "rewind"),
    *("ticket", "quote-ticket", "auction-ticket", "spread-ticket", "orders", "trades"),
    *("positions", "chart", "auctions", "complex-book", "legging", "builder"),
    *("risk", "inbox"),
)

_EXPECTATIONS: Final = {
    word.name.removeprefix("expect "): word for word in (*expect.WORDS, *expect_office.WORDS)
}
_MEASURE: Final = choice("a figure to ask for", tuple(lesson.MEASURES))
_PROSE: Final[dict[lesson.Prose, str]] = {
    "lesson": "The lesson's title.",
    "unit": "The part of the course that the lesson is listed under.",
    "about": "A sentence on what the lesson teaches.",
    "step": "Starts a step, under this heading. Its commands are played when it is reached.",
    "say": "A paragraph of the step. A rule id in square brackets becomes a link to the rule.",
    "predict": "Asks a question. The commands after it are played once it has been answered.",
    "task": "Sets a task on the floor. The commands after it are the model solution.",
    "hint": "Shown when an attempt at the task has failed.",
    "explain": "A paragraph that is shown once the question has been answered.",
}
_VERDICTS: Final[dict[lesson.Verdict, str]] = {
    "right": "A choice that is right, since its expectations hold.",
    "wrong": "A choice that is wrong, since its expectations do not all hold.",
    "goal": "What an attempt at the task must achieve.",
}


def _text(w: Cursor) -> str:
    found = " ".join(w.text().split())
    if not found:
        raise TextError("the text is missing")
    return found


def _prose_word(kind: lesson.Prose) -> Word:
    return Word(
        kind,
        "TEXT",
        _PROSE[kind],
        lesson.Text,
        lambda w: lesson.Text(kind, _text(w)),
        lambda x: (quoted(x.text),),
        when=lambda x: x.kind == kind,
    )


def _expectation(source: str) -> Expectation:
    w = Cursor(source)
    w.skip("expect")
    name = w.take(Slot("an expectation", str.lower))
    if name not in _EXPECTATIONS:
        raise TextError(f"{shown(name)} is not an expectation{suggestion(name, _EXPECTATIONS)}")
    found = _EXPECTATIONS[name].read(w)
    w.finish()
    assert isinstance(found, Expectation)
    return found


def _spelt(expectation: Expectation) -> str:
    for name, word in _EXPECTATIONS.items():
        if isinstance(expectation, word.makes) and (word.when is None or word.when(expectation)):
            return " ".join(str(x) for x in (name, *word.write(expectation)) if x is not None)
    raise TypeError(f"a claim cannot hold {expectation!r}")


def _claim_word(verdict: lesson.Verdict) -> Word:
    def read(w: Cursor) -> lesson.Claim:
        words, *expectations = (part.strip() for part in _text(w).split("|"))
        if not (words and expectations):
            raise TextError("give the words, then | and an expectation")
        return lesson.Claim(verdict, words, tuple(map(_expectation, expectations)))

    return Word(
        verdict,
        "TEXT | EXPECTATION...",
        _VERDICTS[verdict],
        lesson.Claim,
        read,
        lambda x: (quoted(" | ".join((x.text, *map(_spelt, x.expectations)))),),
        when=lambda x: x.verdict == verdict,
    )


def read_figure(typed: str, *, is_price: bool) -> str:
    """A figure in the one spelling that `Answer.figure` has for it."""
    if typed.lower() == "none":
        return "none" if is_price else "0"
    return dollars(text.price(typed)) if is_price else str(text.quantity(typed, least=0))


def _fills_key(word: str) -> str:
    owner, colon, leg = word.partition(":")
    return s.order_id(owner) + (f":{s.name(leg)}" if colon else "")


def _answer(w: Cursor) -> lesson.Answer:
    name = w.take(_MEASURE)
    measure = lesson.MEASURES[name]
    of_order = (
        Slot("an id", _fills_key, names=("order",)) if name in ("filled", "price") else s.ORDER
    )
    subject = w.take(s.SERIES if measure.of_series else of_order)
    figure = Slot("a figure", lambda word: read_figure(word, is_price=measure.is_price))
    return lesson.Answer(name, subject, w.take(figure) if w.skip("is") else "")


def _answer_names(x: lesson.Answer) -> Iterator[tuple[str, tuple[Name, ...]]]:
    if lesson.MEASURES[x.measure].of_series:
        yield x.subject, s.SERIES.names
        return
    owner, _, leg = x.subject.partition(":")
    yield owner, ("order", "member") if leg else ("order",)
    if leg:
        yield leg, s.LISTED.names


WORDS: Final = (
    *map(_prose_word, get_args(lesson.Prose)),
    Word(
        "look",
        "PANEL [SERIES] [STRATEGY]",
        "Highlights a panel of the floor during the step, and selects what is named.",
        lesson.Look,
        lambda w: lesson.Look(w.take(choice("a panel", PANELS)), w.rest(s.INSTRUMENT)),
        lambda x: (x.panel, *x.instruments),
        {"instruments": s.INSTRUMENT.names},
    ),
    Word(
        "you",
        "MEMBER",
        "The member that the trainee trades as, from this step on.",
        lesson.You,
        lambda w: lesson.You(w.take(s.MEMBER)),
        lambda x: (x.member,),
        {"member": s.MEMBER.names},
    ),
    Word(
        "view",
        "xray|member",
        "Whether the trainee sees everything or only what a member does, from this step on.",
        lesson.View,
        lambda w: lesson.View(w.take(choice("a view", {"xray": True, "member": False}))),
        lambda x: ("xray" if x.xray else "member",),
    ),
    Word(
        "answer",
        "FIGURE ID|SERIES [is VALUE]",
        "The figure that the question asks for, which the engine works out.",
        lesson.Answer,
        _answer,
        lambda x: (x.measure, x.subject, *(("is", x.stated) if x.stated else ())),
        mentions=_answer_names,
    ),
    *map(_claim_word, get_args(lesson.Verdict)),
    Word(
        "then",
        "",
        "Ends a task's model solution. The commands after it follow the trainee's attempt too.",
        lesson.Then,
        lambda w: lesson.Then(),
        lambda x: (),
    ),
)
