"""The rules that version 1.0 ran differently, and how to tell which one changed a replay.

Each function looks at the last command of a session whose earlier outcomes are all unchanged.
"""

from exchange.corrections.table import (
    Correction,
    certain_correction,
    likely_correction,
    recorded_correction,
)

__all__ = ["Correction", "certain_correction", "likely_correction", "recorded_correction"]
