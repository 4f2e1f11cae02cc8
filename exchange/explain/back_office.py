"""Wordings for the back office. See `wording` for their form, and `sentences` for their frames."""

from typing import Final

from exchange.explain.wording import Clauses

CLAUSES: Final[Clauses] = {}
