"""Option chains as vendors export them, turned into the commands that list and quote them."""

from exchange.chains.reader import read_chain
from exchange.chains.records import Answers, Chain, ChainError, Limits, Question, Remark, Series
from exchange.chains.script import Selection, commands_for

__all__ = [
    "Answers",
    "Chain",
    "ChainError",
    "Limits",
    "Question",
    "Remark",
    "Selection",
    "Series",
    "commands_for",
    "read_chain",
]
