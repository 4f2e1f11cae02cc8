"""Which parts of the floor a step leaves out: those not yet taught, and those that would tell."""

from typing import Final

from exchange.scenario.expectations import cites
from exchange.scenario.language import word_for
from webui.course import library
from webui.course.lesson import Lesson, Step

# The rest of the floor is always there, or appears only when it has something to show.
_TAUGHT: Final = frozenset(
    [
        "view",
        "feed",
        "console",
        "ticket",
        "quote-ticket",
        "auction-ticket",
        "spread-ticket",
        "orders",
        "trades",
        "positions",
        "chart",
        "risk",
        "range",
    ]
)
_COMES_WITH: Final = {"feed": {"console"}, "positions": {"chart", "trades"}, "ticket": {"orders"}}
_TICKETS: Final = {
    "quote": "quote-ticket",
    "risk": "risk",
    **dict.fromkeys(("pim", "facilitate", "solicit", "block"), "auction-ticket"),
}


def hidden(key: str, lesson: Lesson, number: int, *, asking: bool) -> list[str]:
    step = lesson.steps[min(number, len(lesson.steps) - 1)]
    found = set() if (shown := _taught(key, lesson, number)) is None else set(_TAUGHT - shown)
    found -= _needed(lesson, step)
    if asking and step.question:
        found |= step.hidden
        if step.question.kind == "predict":
            found |= {"range", "legging-price", "effects"}
    return sorted(found)


def _taught(key: str, lesson: Lesson, number: int) -> set[str] | None:
    """What has been taught by this step, or None if the lesson shows everything."""
    course = library.course()
    if key not in course and not (lesson.revealed or any(each.revealed for each in lesson.steps)):
        return None
    keys = list(course)
    earlier = [course[each] for each in keys[: keys.index(key)]] if key in course else []
    shown = lesson.shown_by(number).union(*(each.shown_by(len(each.steps)) for each in earlier))
    if any(cites(rule, "714(b)(1)") for each in (*earlier, lesson) for rule in each.cited):
        shown.add("range")
    if any(not step.xray for each in (*earlier, lesson) for step in each.steps):
        shown.add("view")
    return shown.union(*(_COMES_WITH.get(name, ()) for name in shown))


def _needed(lesson: Lesson, step: Step) -> set[str]:
    question = step.question
    if question is None or question.kind == "predict":
        return set()
    tickets = {_TICKETS.get(word_for(command).name, "ticket") for command in question.commands}
    spreads = {"spread-ticket"} if lesson.has_spreads else set()
    return {"orders", *tickets, *spreads, *(("feed", "trades") if question.kind == "case" else ())}
