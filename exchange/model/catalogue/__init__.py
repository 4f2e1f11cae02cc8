"""Every rule in plain words, with the basis of each statement."""

from typing import Final

from exchange.model.catalogue.auctions import AUCTIONS
from exchange.model.catalogue.back_office import BACK_OFFICE
from exchange.model.catalogue.complex_orders import COMPLEX, LEGGING
from exchange.model.catalogue.entry import BASES, Rule
from exchange.model.catalogue.filings import (
    FILING_FACTS,
    PRESETS,
    describe_rules,
    filing_name,
    never_existed,
)
from exchange.model.catalogue.glossary import GLOSSARY
from exchange.model.catalogue.market_makers import DIRECTED, MARKET_MAKERS
from exchange.model.catalogue.opening import OPENING
from exchange.model.catalogue.orders import ALLOCATION, ORDERS
from exchange.model.catalogue.protections import HALTS, PROTECTIONS
from exchange.model.catalogue.routing import ROUTING

__all__ = [
    "BASES",
    "FILING_FACTS",
    "GLOSSARY",
    "HOUSEKEEPING",
    "LEFT_OUT",
    "PRESETS",
    "RULES",
    "TOPICS",
    "Rule",
    "describe_rules",
    "filing_name",
    "never_existed",
]

# What an event cites when it is about running the sandbox, and under no rule of the exchange.
HOUSEKEEPING: Final = "sandbox"

TOPICS: Final = {
    "Orders": ORDERS,
    "Allocation": ALLOCATION,
    "Order protections": PROTECTIONS,
    "Opening, halts and LULD": OPENING + HALTS,
    "Market makers": MARKET_MAKERS,
    "Exposure and routing": ROUTING,
    "Auctions": AUCTIONS,
    "Complex orders": COMPLEX,
    "Legging orders": LEGGING,
    "Directed Orders": DIRECTED,
    "Surveillance and back office": BACK_OFFICE,
}

RULES: Final = {rule.id: rule for rules in TOPICS.values() for rule in rules}

# What the real exchange has and the sandbox lacks, beyond the rules marked as not simulated.
LEFT_OUT: Final = {
    "Routing during a rotation": "The real exchange routes while it opens a series. Here routing "
    "follows the opening.",
    "Complex quotes": "Market makers quote single series only, so the market-wide risk limit "
    "counts no removals of complex quotes.",
    "Other order types": "There are no qualified contingent crosses, customer crosses or "
    "opening-only orders.",
    "Solicited orders outside an auction": "Rule 717(e) is not checked, since an order here does "
    "not say who solicited it.",
    "Recalling a routed order": "NES routes directly, with no outside broker, and never asks "
    "another exchange to cancel.",
    "The other exchanges": "They are quotes that fill at their price, with no books of their own. "
    "ISE Gemini appears only as reported risk removals.",
    "The stock market": "A stock is a quote with price bands. The sandbox does not work out the "
    "bands, or pause a stock that stays at one.",
    "Fees, fines and clearing": "Violations are recorded, but no money is charged. There is no "
    "margin, exercise or assignment of options.",
    "Obvious errors": "A trade is undone only when all its parties agree.",
    "Other rule changes": "The five filings span 2016 to 2023. Whatever else changed in those "
    "years or since is left out, so no preset is the whole rulebook of a given day.",
}
