"""The underlying's state, from its quote and its bands."""

from exchange.model.terms import LuldState


def luld_state(bid: int, offer: int, bands: tuple[int, int]) -> LuldState:
    lower, upper = bands
    if offer == lower or bid == upper:
        return "limit"
    return "straddle" if bid < lower or offer > upper else "normal"
