"""The situations that "Make it happen" offers, in the order of its menu."""

from typing import Final

from exchange.bots.situations import (
    auctions,
    books,
    legging,
    openings,
    protections,
    routing,
    spreads,
    sweeps,
)

SITUATIONS: Final = {
    situation.name: situation
    for module in (books, sweeps, protections, openings, routing, auctions, legging, spreads)
    for situation in module.SITUATIONS
}
