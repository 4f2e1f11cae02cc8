"""Seeded bots that keep a room alive, and situations that they stage on request."""

from exchange.bots.driver import Bots
from exchange.bots.listing import HOME_MEMBER, HOME_SERIES
from exchange.bots.members import is_bot
from exchange.bots.moods import MOODS, Mood
from exchange.bots.seeded import seeded_market
from exchange.bots.situations import SITUATIONS
from exchange.bots.staging import CannotStage, Situation

__all__ = [
    "HOME_MEMBER",
    "HOME_SERIES",
    "MOODS",
    "SITUATIONS",
    "Bots",
    "CannotStage",
    "Mood",
    "Situation",
    "is_bot",
    "seeded_market",
]
