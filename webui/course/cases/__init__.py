"""Help-desk cases: a member asks what became of an order, and the trainee finds out why."""

from typing import Final

from webui.course.cases import cancelled, passed_over, routed
from webui.course.rounds import Generator

CASES: Final = {
    "case-cancelled": Generator(
        "Why was my order cancelled?",
        "Find what cancelled a member’s order, and the rule that says so.",
        cancelled.question,
        paths=("operations", "support"),
        after="help-desk",
        target=3,
    ),
    "case-routed": Generator(
        "Why was my order routed?",
        "Find how a member’s order came to trade on another exchange.",
        routed.question,
        paths=("operations", "support"),
        after="help-desk",
        target=3,
    ),
    "case-passed-over": Generator(
        "Why was my order passed over?",
        "Find who traded ahead of a member’s resting order, and by what right.",
        passed_over.question,
        paths=("support",),
        after="help-desk",
        target=3,
    ),
}
