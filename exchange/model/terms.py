"""The rulebook's small closed sets."""

from typing import Final, Literal, get_args

# A side is a sign, so that one comparison serves both: `side * a > side * b` reads
# "a is the more aggressive price", and `-side` is the contra side.
Side = int
BUY: Final = 1
SELL: Final = -1
SIDES: Final = (BUY, SELL)

Capacity = Literal["customer", "professional", "firm", "mm"]
Role = Literal["eam", "pmm", "cmm"]
Category = Literal["penny", "penny-all", "non-penny"]
Right = Literal["call", "put"]
SeriesState = Literal["closed", "open", "halted"]
LuldState = Literal["normal", "limit", "straddle"]
Filing = Literal["routing", "protections", "pim", "directed", "legging"]
Mechanism = Literal["pim", "block", "facilitate", "solicit"]
# Whatever is broadcast and takes responses: an auction, or one of three kinds of exposure.
Broadcast = Literal["pim", "block", "facilitate", "solicit", "flash", "directed", "complex"]
Kind = Literal["order", "quote", "complex", "legging", "agency", "contra", "response"]
Status = Literal["resting", "exposed", "held", "routed"]
# Filed text, published material, or an assumption of this sandbox.
Basis = Literal["F", "P", "A"]

CATEGORIES: Final[tuple[Category, ...]] = get_args(Category)
FILINGS: Final[tuple[Filing, ...]] = get_args(Filing)

SHARES_PER_CONTRACT: Final = 100
# What a PIM's or Facilitation's counter-side is guaranteed, unless it asks for less.
GUARANTEE_PERCENT: Final = 40


def side_name(side: Side) -> str:
    return "buy" if side == BUY else "sell"
