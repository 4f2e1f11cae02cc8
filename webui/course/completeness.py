"""The checks on a lesson's lines that need no engine."""

from collections.abc import Sequence

from exchange.model.catalogue import GLOSSARY
from exchange.model.commands import Command
from exchange.scenario.grammar import ScenarioError, either, suggestion
from exchange.scenario.lesson_lines import Drag, TermList
from exchange.scenario.tasks.terms import Entering, family, terms_of
from exchange.scenario.text import shown
from webui.course.lesson import Lesson, Question


def terms_taught(text: str) -> list[str]:
    terms = [each.strip() for each in text.split(",")]
    for term in terms:
        if term not in GLOSSARY:
            raise ScenarioError(f"{shown(term)} is not in the glossary{suggestion(term, GLOSSARY)}")
    return terms


def check_terms(line: TermList, solution: Sequence[Command]) -> None:
    if not solution:
        raise ScenarioError(f"`{line.kind}` comes after the model solution")
    known = {family(term) for command in solution for term in terms_of(command)}
    known |= {"single"} if line.kind == "must" else {"extra", "fewer"}
    for name in line.names:
        if name.rstrip("+-") not in known:
            hint = suggestion(name, known) or f"; use {either(sorted(known))}"
            raise ScenarioError(f"{shown(name)} is not a term of the model solution{hint}")


def check_drag(line: Drag, question: Question) -> None:
    if not any(isinstance(each, Entering) and each.id == line.order for each in question.script):
        raise ScenarioError("`drag` names an order that the question's own commands enter")


def what_is_missing(lesson: Lesson) -> str:
    """What the lesson's last step lacks, if anything."""
    *earlier, step = lesson.steps
    question = step.question
    if any(step.id == each.id for each in earlier):
        return "an earlier step has the same id"
    if question is None:
        return "" if step.words else "this step says nothing; add a `say` or a question"
    if question.kind == "task":
        whole = question.commands and question.claims
        return "" if whole else "this step's task needs a model solution and a `goal`"
    if question.kind == "case" and not (question.rules and question.claims):
        return "this step's case needs choices and a `cite`"
    if question.answer or (question.right and len(question.claims) > 1):
        return ""
    return "this step's question needs an `answer`, or one `right` choice and a `wrong` one"
