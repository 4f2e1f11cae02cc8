"""A source of generated questions: a drill, or a kind of help-desk case."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from webui.course.lesson import Lesson
from webui.course.parser import read_lesson


class Generator(NamedTuple):
    """Each round is a lesson of one question, written on the spot with fresh numbers."""

    title: str
    about: str
    question: Callable[[Random], list[str]]  # one step's lines, in the standard market
    paths: tuple[str, ...]  # whose assessments draw on it
    after: str  # the key of the lesson that teaches it
    target: int = 5  # right in a row, at the first try

    def round(self, random: Random) -> Lesson:
        lines = [f"lesson {self.title}", "setup standard", *self.question(random), ""]
        return read_lesson("\n".join(lines))
