"""Help-desk cases: a member asks what became of an order, and the trainee finds out why."""

from typing import Final

from webui.course.cases import cancelled
from webui.course.rounds import Generator

CASES: Final = {
    "case-cancelled": Generator(
        "Why was my order cancelled?",
        "Find what cancelled a member’s order, and the rule that says so.",
        cancelled.question,
        paths=("operations", "support"),
        after="routing-choices",
        target=3,
    ),
}
