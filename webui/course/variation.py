"""Makes a lesson's question afresh, as a lesson of one step that the engine marks again."""

import re
from random import Random
from typing import Final

from exchange.scenario import lesson_lines as said
from exchange.scenario.grammar import Expectation, ScenarioError, quoted
from exchange.scenario.language import parse, write
from exchange.scenario.text import lines, price, quantity
from webui.course.lesson import Lesson, Step
from webui.course.parser import read_lesson

_DRAWS: Final = 40
# The lines that stay as they are. A takeaway or an explanation speaks of the old figures.
_KEPT: Final = ("step", "id")
_DROPPED: Final = ("explain", "takeaway", "teach", "lesson", "unit", "about")


def afresh(lesson: Lesson, number: int, random: Random) -> Lesson | None:
    """The step with other figures, or None if it has no `vary` or no draw makes a question."""
    step = lesson.steps[number]
    for _ in range(_DRAWS if step.varies else 0):
        swaps = {old: new for vary in step.varies for old, new in _draw(vary, random) if old != new}
        try:
            if swaps:
                return alone(lesson, number, swaps)
        except ScenarioError:
            continue
    return None


def alone(lesson: Lesson, number: int, swaps: dict[str, str] | None = None) -> Lesson:
    """One step as a lesson, in the market that the earlier steps leave."""
    step = lesson.steps[number]
    earlier = lesson.script(number - 1, answered=True) if number else lesson.set_up
    head = [f"lesson {quoted(lesson.title)}", *map(write, earlier), write(said.View(step.xray))]
    # Where nobody is named, the trainee's member may not exist.
    if step.member in lesson.before(number).market.members:
        head.append(write(said.You(step.member)))
    if step.staff:
        head.append(write(said.Staff()))
    own = _own_lines(lesson, step)
    if swaps:
        own = [new for source in own if (new := _varied(source, swaps))]
    return read_lesson("\n".join([*head, *own, ""]))


def _own_lines(lesson: Lesson, step: Step) -> list[str]:
    end = next((each.line - 1 for each in lesson.steps if each.line > step.line), None)
    own = lines(lesson.source)[step.line - 1 : end]
    return [each for each in own if getattr(parse(each), "kind", "") != "lesson"]


def _draw(vary: said.Vary, random: Random) -> list[tuple[str, str]]:
    if vary.span is None:
        return list(zip(vary.written, random.choice([vary.written, *vary.rows]), strict=True))
    figures = [price(each) if vary.span.is_price else quantity(each) for each in vary.written]
    shift = random.choice(vary.span.values) - figures[0]
    return list(zip(vary.written, (vary.span.show(each + shift) for each in figures), strict=True))


def _varied(source: str, swaps: dict[str, str]) -> str:
    """A line with its words swapped, and without what the author claimed of the old ones."""
    line = parse(source)
    if isinstance(line, said.Text) and line.kind in (*_KEPT, *_DROPPED):
        return source if line.kind in _KEPT else ""
    if isinstance(line, said.Answer):
        source = write(said.Answer(line.measure, line.subject))
    elif isinstance(line, said.Claim):
        source = re.sub(r"(?i)^\s*(right|wrong)\b", "choice", source)
    elif line is None or isinstance(line, said.Vary | Expectation):
        return ""
    elif isinstance(line, said.Drag):
        return source
    old = "|".join(map(re.escape, sorted(swaps, key=len, reverse=True)))
    # A rule id, a longer figure or a percentage that holds the same digits is left alone.
    whole = rf"\[[^\]]*\]|(?<![\w.(])({old})(?![\w(%]|\.\d)"
    return re.sub(whole, lambda found: swaps[found[1]] if found[1] else found[0], source)
