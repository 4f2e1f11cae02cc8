"""Checks a goal against the trainee's own orders, several of which may stand for one."""

from collections.abc import Mapping, Sequence
from typing import Final

from msgspec.structs import replace

from exchange.scenario.expectations import ExpectFills, ExpectRouted, ExpectStatus, by_price
from exchange.scenario.grammar import Expectation, ScenarioError
from exchange.scenario.lesson_lines import MEASURES, Answer, Claim
from exchange.scenario.session import Session
from exchange.scenario.tasks.terms import renamed

Names = Mapping[str, Sequence[str]]
# No line can declare this, so whatever names it fails.
NEVER_SENT: Final = "?"


def first_names(names: Names) -> dict[str, str]:
    return {name: theirs[0] if theirs else NEVER_SENT for name, theirs in names.items()}


def is_met(goal: Claim, session: Session, names: Names) -> bool:
    try:
        return all(_holds(each, session, names) for each in goal.expectations)
    except ScenarioError:
        return False


def _holds(expectation: Expectation, session: Session, names: Names) -> bool:
    first = first_names(names)
    ways = [first, *(first | {name: each} for name in names for each in names[name][1:])]
    parts = list(dict.fromkeys(renamed(expectation, way) for way in ways))
    if len(parts) > 1:
        for part in parts:
            session.verify(part)
        if (together := _together(parts, session)) is not None:
            return together
    return all(session.check(part).met for part in parts)


def _together(parts: list[Expectation], session: Session) -> bool | None:
    """Whether the parts add up to what is expected of one order, if that is a sum."""
    if fills := [each for each in parts if isinstance(each, ExpectFills)]:
        keys = (f"{each.owner}:{each.leg}" if each.leg else each.owner for each in fills)
        lots = (fill.lot for key in keys for fill in session.history.fills(key))
        return by_price(lots) == by_price(fills[0].lots)
    if routes := [each for each in parts if isinstance(each, ExpectRouted) and each.exchange]:
        sent = (lot for each in routes for lot in session.routed(each.id).get(each.exchange, ()))
        return by_price(sent) == by_price(routes[0].lots)
    if states := [each for each in parts if isinstance(each, ExpectStatus) and each.qty]:
        left = [each for each in states if session.status(each.id).status != "filled"]
        alike = all(session.check(replace(each, qty=None)).met for each in left)
        return alike and sum(session.status(each.id).qty or 0 for each in left) == states[0].qty
    answers = [each for each in parts if isinstance(each, Answer)]
    if answers and not (measure := MEASURES[answers[0].measure]).is_price:
        total = sum(measure.take(session, each.subject) or 0 for each in answers)
        return str(total) == answers[0].stated
    return None
