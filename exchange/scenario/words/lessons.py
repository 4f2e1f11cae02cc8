"""How a lesson's lines are spelt."""

from collections.abc import Iterator
from typing import Final, Literal, get_args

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
    *("risk", "inbox", "held", "directed"),
)
STAFF_PANELS: Final = ("class-controls", "away-ticket")
# Figures within the panels, which `reveal` and `hide` take as they do a panel.
FIGURES: Final = ("range", "legging-price", "effects", "national", "net-prices", "imbalance-answer")
PATHS: Final = ("operations", "surveillance", "support", "testing")
PICTURES: Final = ("option",)
_PARTS: Final = choice("a panel or figure", (*PANELS, *STAFF_PANELS, *FIGURES))
_MOST_VALUES: Final = 1000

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
    "principle": "A paragraph that teaches. It is shown as `say` is, but not in an assessment.",
    "predict": "Asks a question. The commands after it are played once it has been answered.",
    "task": "Sets a task on the floor. The commands after it are the model solution.",
    "case": "A member's question about the commands after it, which are played at once.",
    "id": "What progress is stored under. A step's id is otherwise its heading.",
    "takeaway": "A sentence to remember, shown when the lesson ends.",
    "assumption": "A paragraph that is marked as this sandbox's assumption.",
    "unscored": "Says which assumption the question rests on. It then counts in no pass mark.",
    "teach": "The glossary terms that the step introduces, with commas between them.",
    "hint": "Shown after a miss, before the second try.",
    "explain": "A paragraph that is shown once the question has been answered.",
}
_VERDICTS: Final[dict[lesson.Verdict, str]] = {
    "right": "A choice that is right, since its expectations hold.",
    "wrong": "A choice that is wrong, since its expectations do not all hold.",
    "choice": "A choice that the engine marks. Exactly one of a question's choices must hold.",
    "goal": "What an attempt at the task must achieve.",
}
_LISTINGS: Final[dict[lesson.Listing, tuple[str, str, Slot[str]]]] = {
    "path": ("PATH...", "The job paths that the lesson is part of.", choice("a path", PATHS)),
    "reveal": ("PANEL...", "Shows these panels and figures from this step on.", _PARTS),
    "hide": ("PANEL...", "Hides these panels and figures while the question is open.", _PARTS),
    "picture": ("option", "Shows a picture in the step.", choice("a picture", PICTURES)),
    "cite": ("RULE...", "The rule that the trainee must find for a case; any one will do.", s.RULE),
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
    if name in lesson.MEASURES and "is" in source.lower().split():
        figure = _figure_of(name, w)
        w.finish()
        return figure
    if name not in _EXPECTATIONS:
        raise TextError(f"{shown(name)} is not an expectation{suggestion(name, _EXPECTATIONS)}")
    found = _EXPECTATIONS[name].read(w)
    w.finish()
    assert isinstance(found, Expectation)
    return found


def _spelt(expectation: Expectation) -> str:
    if isinstance(expectation, lesson.Answer):
        return f"{expectation.measure} {expectation.subject} is {expectation.stated}"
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


def _figure_of(name: str, w: Cursor) -> lesson.Answer:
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


def _listing_word(kind: lesson.Listing) -> Word:
    usage, about, slot = _LISTINGS[kind]
    return Word(
        kind,
        usage,
        about,
        lesson.Names,
        lambda w: lesson.Names(kind, (w.take(slot), *w.rest(slot))),
        lambda x: x.names,
        when=lambda x: x.kind == kind,
    )


def _terms_word(kind: Literal["must", "allow"], about: str) -> Word:
    slot = Slot("a term, such as size,", str.lower)
    return Word(
        kind,
        "TERM...",
        about,
        lesson.TermList,
        lambda w: lesson.TermList(kind, (w.take(slot), *w.rest(slot))),
        lambda x: x.names,
        when=lambda x: x.kind == kind,
    )


def _span(w: Cursor) -> lesson.Span:
    word = w.take(Slot("a range, such as 10..30,", str))
    low, dots, high = word.partition("..")
    if not dots:
        raise TextError(f"{shown(word)} is not a range, such as 10..30 or 1.00..1.10")
    is_price = "." in low
    slot = s.PRICE if is_price else s.QTY
    span = lesson.Span(
        slot.read(low), slot.read(high), w.take(slot) if w.skip("by") else 1, is_price
    )
    if span.by < 1 or not 1 < len(span.values) <= _MOST_VALUES:
        raise TextError(f"a range rises, and holds from 2 to {_MOST_VALUES} values")
    return span


def _span_words(span: lesson.Span) -> tuple[str, ...]:
    return f"{span.show(span.low)}..{span.show(span.high)}", "by", span.show(span.by)


def _vary(w: Cursor) -> lesson.Vary:
    source = _text(w)
    if "|" in source:
        written, *rows = (tuple(map(str.strip, row.split(","))) for row in source.split("|"))
        if not all(written) or any(len(row) != len(written) for row in rows):
            raise TextError("give each row as many values as the first, with commas between them")
        return lesson.Vary(written, tuple(rows))
    figures, _, rest = source.partition(" to ")
    span = _span(cursor := Cursor(rest))
    cursor.finish()
    if not figures.split():
        raise TextError("the figure to vary is missing")
    for figure in figures.split():
        if span.show((s.PRICE if span.is_price else s.QTY).read(figure)) != figure:
            raise TextError(f"{shown(figure)} is not written as the range's figures are")
    return lesson.Vary(tuple(figures.split()), span=span)


def _vary_words(x: lesson.Vary) -> tuple[str, ...]:
    if x.span:
        return (*x.written, "to", *_span_words(x.span))
    return (quoted(" | ".join(", ".join(row) for row in (x.written, *x.rows))),)


WORDS: Final = (
    *map(_prose_word, get_args(lesson.Prose)),
    Word(
        "look",
        "PANEL [SERIES] [STRATEGY]",
        "Highlights a panel of the floor during the step, and selects what is named.",
        lesson.Look,
        lambda w: lesson.Look(
            w.take(choice("a panel", (*PANELS, *STAFF_PANELS))), w.rest(s.INSTRUMENT)
        ),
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
        lambda w: _figure_of(w.take(_MEASURE), w),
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
    Word(
        "also",
        "",
        "Starts another right solution of the task.",
        lesson.Attempt,
        lambda w: lesson.Attempt("also", " ".join(w.text().split())),
        lambda x: (quoted(x.text),) if x.text else (),
        when=lambda x: x.kind == "also",
    ),
    Word(
        "mistake",
        "TEXT",
        "Starts a wrong attempt at the task, with what to tell a trainee who makes it.",
        lesson.Attempt,
        lambda w: lesson.Attempt("mistake", _text(w)),
        lambda x: (quoted(x.text),),
    ),
    _terms_word("must", "The terms in which an attempt must match the model solution."),
    _terms_word("allow", "The terms that the task's words leave to the trainee."),
    Word(
        "staff",
        "",
        "The trainee is the exchange's staff, from this step until the next `you`.",
        lesson.Staff,
        lambda w: lesson.Staff(),
        lambda x: (),
    ),
    *map(_listing_word, get_args(lesson.Listing)),
    Word(
        "vary",
        "FIGURE... to LOW..HIGH [by STEP] | WORDS, ... | OTHERS, ...",
        "What changes in the step when its question is made afresh.",
        lesson.Vary,
        _vary,
        _vary_words,
    ),
    Word(
        "drag",
        "ID LOW..HIGH [by STEP]",
        "After the answer, a slider for that order's size, or for its price if these are prices.",
        lesson.Drag,
        lambda w: lesson.Drag(w.take(s.ORDER), _span(w)),
        lambda x: (x.order, *_span_words(x.span)),
        {"order": s.ORDER.names},
    ),
)
