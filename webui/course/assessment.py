"""A path's assessment: a paper made fresh for each sitting, and marked on the server.

It has no room, so there is no floor, preview or API to read an answer from.
"""

from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import partial
from math import ceil
from random import Random
from typing import Final

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils import timezone
from msgspec import Struct, convert, to_builtins

from exchange.explain.told import tell, worth_telling
from exchange.model.catalogue import describe_rules
from exchange.model.commands import AwayQuote, EnterQuote, SetParameter
from exchange.model.events import Rejected
from exchange.model.parameters import PARAMETERS
from exchange.scenario.language import write
from webui.course import exhibit
from webui.course.lesson import Lesson, Question
from webui.course.marking import Key
from webui.course.models import Sitting
from webui.course.paths import Path
from webui.course.prose import without_rules
from webui.course.variation import afresh
from webui.errors import BadInput, OverLimit

QUESTIONS: Final = 20
PASS_PERCENT: Final = 80
PASS_MARK: Final = ceil(QUESTIONS * PASS_PERCENT / 100)
SITTINGS_A_DAY: Final = 5  # so that a pass cannot be had by luck
_ROUNDS: Final = 30
_OF_A_BOOK: Final = ("bid", "offer", "national")
_MOST_EVENTS: Final = 12

Draw = Callable[[Random], Lesson | None]


class Item(Struct, frozen=True):
    """One question of a paper. Sittings store it, so new fields have defaults."""

    topic: str  # the key of a lesson, a drill or a kind of case
    title: str
    words: tuple[str, ...]
    prompt: str
    facts: tuple[str, ...]  # the rules and settings in force
    books: tuple[exhibit.BookTable, ...]
    happened: tuple[str, ...]
    sent: tuple[str, ...]  # a case's commands
    key: Key


def paper_of(sitting: Sitting) -> list[Item]:
    return convert(sitting.paper, list[Item])


def begin(user: User, path: Path, name: str, random: Random) -> Sitting:
    """The user's open sitting, or a new one: leaving a paper does not bring an easier one."""
    mine = Sitting.objects.filter(user=user, path=path.key)
    if sitting := mine.filter(finished=None).first():
        return sitting
    today = timezone.now() - timedelta(days=1)
    if mine.filter(started__gt=today).count() >= SITTINGS_A_DAY:
        raise OverLimit(f"An assessment can be taken {SITTINGS_A_DAY} times in 24 hours.")
    paper = to_builtins(make_paper(path, random))
    try:
        with transaction.atomic():
            return mine.create(
                user=user,
                path=path.key,
                name=name,
                paper=paper,
                out_of=QUESTIONS,
                pass_mark=PASS_MARK,
            )
    except IntegrityError:
        return mine.latest("started")


def answer(sitting: Sitting, number: int, typed: str, rule: str) -> None:
    """Marks question `number`, from 0. Any but the next one has been answered, and stays so."""
    if sitting.finished or number != sitting.answered:
        return
    marking = paper_of(sitting)[number].key.mark(typed, rule)
    Sitting.objects.filter(pk=sitting.pk, answered=number).update(
        answers=[*sitting.answers, {"given": marking.given, "right": marking.right}],
        answered=number + 1,
        score=sitting.score + marking.right,
        finished=timezone.now() if number + 1 == sitting.out_of else None,
    )


def make_paper(path: Path, random: Random) -> list[Item]:
    """Takes a question from each topic in turn, the drills and cases first, and then mixes them."""
    topics = list(_lesson_topics(path, random))
    random.shuffle(topics)
    topics[:0] = [(key, each.title, [each.round]) for key, each in path.generators.items()]
    items: dict[object, Item] = {}
    for turn in range(_ROUNDS):
        for key, title, draws in topics:
            lesson = draws[turn % len(draws)](random)
            question = lesson.steps[0].question if lesson else None
            if lesson and question and _is_fair(question):
                item = _item(key, title, lesson, random)
                items.setdefault((item.words, item.prompt, item.books), item)
            if len(items) == QUESTIONS:
                return random.sample(list(items.values()), QUESTIONS)
    raise BadInput("This path has too few questions for an assessment.")


def _is_fair(question: Question) -> bool:
    """Whether it rests on no assumption, and its answer cannot be copied from the page."""
    reads_a_book = question.answer and question.answer.measure.startswith(_OF_A_BOOK)
    return not question.unscored and bool(question.commands or reads_a_book)


def _lesson_topics(path: Path, random: Random) -> Iterator[tuple[str, str, list[Draw]]]:
    for key, lesson in path.lessons.items():
        draws: list[Draw] = [
            partial(afresh, lesson, number)
            for number, step in enumerate(lesson.steps)
            if step.varies and step.question and not (step.question.task or step.question.unscored)
        ]
        if draws:
            yield key, lesson.title, random.sample(draws, len(draws))


def _item(topic: str, title: str, lesson: Lesson, random: Random) -> Item:
    step, session = lesson.steps[0], lesson.before(0)
    question = step.question
    assert question
    named = [*(step.look.instruments if step.look else ())]
    if question.answer:
        named.append(question.answer.subject.rpartition(":")[2])
    names = exhibit.instruments(session, question.commands, named)
    entries = list(session.history.entries(len(lesson.set_up[:1])))
    settings = {
        (each.command.scope, each.command.name): each.command.value
        for each in entries
        if isinstance(each.command, SetParameter)
    }
    facts = [f"Rules: {describe_rules(session.market.before)}."] + [
        f"{PARAMETERS[name].title} in {scope}: {PARAMETERS[name].show(value)}."
        for (scope, name), value in settings.items()
        if value is not None
    ]
    # Earlier steps' outcomes, and any refusal, come with reasons that would state the rule.
    own = entries[len(entries) - len(step.commands) :]
    happened = [
        tell(event).text
        for entry in own
        if not isinstance(entry.command, SetParameter | EnterQuote | AwayQuote)
        for event in worth_telling(entry.events)
        if not isinstance(event, Rejected)
    ]
    words = tuple(without_rules(each.text) for each in step.words if not each.teaches)
    return Item(
        *(topic, title, words, without_rules(question.prompt), tuple(facts)),
        exhibit.books(session, names),
        tuple(happened[-_MOST_EVENTS:]),
        tuple(map(write, question.commands)) if question.kind == "case" else (),
        Key.of(question, str(random.random())),
    )
