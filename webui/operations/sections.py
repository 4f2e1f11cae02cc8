"""The sections of the Operations screen, in the order of its menu."""

from typing import Final

SECTIONS: Final = {
    "halts": "Halts and the day",
    "luld": "Limit Up-Limit Down",
    "router": "The router",
    "incidents": "Incidents",
    "nullification": "Nullification",
    "claims": "Claims",
    "violations": "Violations",
    "quoting": "Continuous quoting",
    "members": "Members",
    "listings": "Classes and series",
}
