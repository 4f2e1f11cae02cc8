"""An order's life as steps with pictures, made by replaying the commands that concern it."""

from exchange.walkthrough.build import UnknownOrderError, walk
from exchange.walkthrough.commands import walk_commands
from exchange.walkthrough.past import Past
from exchange.walkthrough.steps import XRAY, Sight, Step, Walkthrough

__all__ = [
    "XRAY",
    "Past",
    "Sight",
    "Step",
    "UnknownOrderError",
    "Walkthrough",
    "walk",
    "walk_commands",
]
