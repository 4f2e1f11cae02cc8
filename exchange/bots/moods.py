"""How often the bots act, and how far the stock wanders."""

from typing import Final, Literal, NamedTuple, get_args

Mood = Literal["off", "calm", "busy", "volatile"]
MOODS: Final[tuple[Mood, ...]] = get_args(Mood)


class MoodSettings(NamedTuple):
    beat: int  # the mean time between actions, in milliseconds
    stock_step: float  # one move of the stock, as a share of its price
    stock_reach: float  # the furthest that it strays, likewise
    # How the actions are shared out.
    stock: int
    quotes: int
    away: int
    orders: int
    spreads: int
    auctions: int


MOOD_SETTINGS: Final[dict[Mood, MoodSettings]] = {
    "calm": MoodSettings(650, 0.0002, 0.003, 14, 30, 7, 37, 9, 3),
    "busy": MoodSettings(180, 0.0002, 0.004, 10, 27, 7, 45, 9, 2),
    "volatile": MoodSettings(200, 0.0012, 0.02, 16, 38, 10, 29, 6, 1),
}
