"""Sets a task's `also` and `mistake` attempts apart from the file's own run, and plays them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from msgspec.structs import replace

from exchange.model.commands import Command
from exchange.scenario.grammar import Expectation, Line, ScenarioError
from exchange.scenario.language import write
from exchange.scenario.lesson_lines import Answer, Attempt, Claim, Task, TermList, Text, Then
from exchange.scenario.session import Check, Session
from exchange.scenario.tasks.judge import Judge

Numbered = tuple[int, Line]


@dataclass
class Draft:
    """A task, as far as its lines have been read."""

    prompt: str
    solution: list[Command] = field(default_factory=list)
    then: list[Command] | None = None
    goals: list[Claim] = field(default_factory=list)
    terms: dict[str, tuple[str, ...]] = field(default_factory=dict)
    attempts: list[tuple[int, Attempt]] = field(default_factory=list)

    def take(self, line: Line) -> None:
        match line:
            case Command():
                (self.solution if self.then is None else self.then).append(line)
            case Then():
                self.then = self.then or []
            case Claim():
                self.goals.append(line)
            case TermList(kind, names):
                self.terms[kind] = (*self.terms.get(kind, ()), *names)

    @property
    def task(self) -> Task:
        return Task(
            *(self.prompt, tuple(self.solution), tuple(self.then or ()), tuple(self.goals)),
            *(self.terms.get("must", ()), self.terms.get("allow", ())),
            tuple(attempt for _, attempt in self.attempts),
        )

    def finish(self) -> Iterator[Numbered]:
        return ((number, replace(each, task=self.task)) for number, each in self.attempts)


def set_apart(lines: Iterable[Numbered]) -> Iterator[Numbered]:
    """The lines, with each attempt holding its own, and moved to the end of its task."""
    draft: Draft | None = None
    in_attempt = False
    for number, line in lines:
        own = isinstance(line, Command | Expectation) and not isinstance(line, Claim | Answer)
        if draft and in_attempt and own:
            start, attempt = draft.attempts[-1]
            draft.attempts[-1] = start, replace(attempt, lines=(*attempt.lines, (number, line)))
            continue
        in_attempt = isinstance(line, Attempt)
        if draft and isinstance(line, Attempt):
            draft.attempts.append((number, line))
            continue
        if isinstance(line, Text) and line.kind in ("step", "task", "predict", "case"):
            yield from draft.finish() if draft else ()
            draft = Draft(line.text) if line.kind == "task" else None
        elif draft:
            draft.take(line)
        yield number, line
    yield from draft.finish() if draft else ()


def check_attempt(session: Session, attempt: Attempt) -> Check:
    """Whether an attempt is marked as its line says. `session` has just played the whole task."""
    task = attempt.task
    if task is None:
        raise ScenarioError(f"`{attempt.kind}` belongs to a `task`")
    if not attempt.commands:
        raise ScenarioError(f"`{attempt.kind}` needs the commands of an attempt after it")
    if not task.goals:
        raise ScenarioError("this task has no `goal` to judge the attempt by")
    before = Session()
    start = session.history.seq - len(task.solution) - len(task.then)
    for seq in range(1, start + 1):
        before.run(session.history.entry(seq).command)
    if unmet := _own_expectations(before.copy(), attempt):
        return unmet
    verdict = Judge(before, task).verdict(attempt.commands)
    goals = zip(task.goals, verdict.goals, strict=True)
    missed = [f"not met: {goal.text}." for goal, met in goals if not met]
    got = "a pass" if verdict.passed else " ".join(("a refusal:", *missed, *verdict.faults))
    right = attempt.kind == "also"
    return Check(verdict.passed == right, f"{write(attempt)} to {'pass' if right else 'fail'}", got)


def _own_expectations(session: Session, attempt: Attempt) -> Check | None:
    """Plays the attempt's lines for their errors, and gives the first expectation not met."""
    for number, line in attempt.lines:
        try:
            if isinstance(line, Command):
                session.run(line)
            elif isinstance(line, Expectation) and not (check := session.check(line)).met:
                return check
        except ScenarioError as error:
            raise ScenarioError(error.cause, number) from None
    return None
