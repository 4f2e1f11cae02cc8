"""The rules that release 1.0 ran differently, and how to tell which one changed a replay."""

from exchange.corrections.table import Correction, correction_behind, unrecorded_correction

__all__ = ["Correction", "correction_behind", "unrecorded_correction"]
