"""The five filings, and the rulebook as it stood after each."""

from collections.abc import Iterable
from typing import Final, NamedTuple

from exchange.model.terms import FILINGS, Filing


class FilingFacts(NamedTuple):
    switch: Filing
    name: str
    subject: str
    summary: str
    before: str  # what a room has while this filing is not in force


class Preset(NamedTuple):
    key: str
    title: str
    before: tuple[Filing, ...]


_FACTS: Final = (
    FilingFacts(
        "routing",
        "SR-ISE-2016-27",
        "Routing through NES",
        "Nasdaq's own broker, NES, takes over routing. It brings a market access check, an error "
        "account, and tighter limits on ties between the exchange and its members.",
        "Outside brokers called Linkage Handlers route, with no market access check. They keep "
        "their own error accounts, their claims have no cap, and staff can release an order that "
        "is waiting for an away answer.",
    ),
    FilingFacts(
        "protections",
        "SR-ISE-2017-03",
        "Halts, LULD and order protections",
        "Adds the Acceptable Trade Range, spread protection, anti-internalization and default "
        "risk thresholds, rewrites halts and Limit States, and drops minimum quantity orders and "
        "the Back-Up PMM.",
        "A sweep is stopped by a count of price levels, and the PMM handles a customer's balance. "
        "Quotes survive a halt, only the PMM starts a rotation, Rule 703A governs Limit States, "
        "and minimum quantity orders and the Back-Up PMM exist.",
    ),
    FilingFacts(
        "pim",
        "Rule 723(b), second text",
        "Price improvement for small PIM orders",
        "From a date no later than 15 August 2017, the system itself refuses a cross of under 50 "
        "contracts that does not improve a one-cent market.",
        "A small cross that does not improve a one-cent market runs, and the member that "
        "entered it faces a fine.",
    ),
    FilingFacts(
        "directed",
        "Deletion of Rule 811",
        "The end of Directed Orders",
        "Removes the rule that let a broker send an order to a market maker of its choice. The "
        "orders had been switched off since 24 February 2017.",
        "A market maker can accept Directed Orders, and has one second to release each or to put "
        "it into the PIM.",
    ),
    FilingFacts(
        "legging",
        "SR-ISE-2023-31",
        "Legging orders in detail",
        "Allows a legging order in both legs of a spread, and lists when one is not generated and "
        "when it is removed.",
        "Only one leg gets a legging order. It stays up through an auction, and when another "
        "exchange locks it.",
    ),
)

FILING_FACTS: Final = {facts.switch: facts for facts in _FACTS}

PRESETS: Final = (
    Preset("before-all", "Before all five filings", FILINGS),
    Preset("after-routing", "After SR-ISE-2016-27", FILINGS[1:]),
    Preset("after-protections", "After SR-ISE-2017-03", FILINGS[2:]),
    Preset("after-pim", "After the second text of Rule 723(b)", FILINGS[3:]),
    Preset("after-directed", "After the deletion of Rule 811", FILINGS[4:]),
    Preset("current", "After SR-ISE-2023-31: all five filings", ()),
)


def filing_name(filing: Filing) -> str:
    """As it reads in the middle of a sentence."""
    unnumbered = {"pim": "the second text of Rule 723(b)", "directed": "the deletion of Rule 811"}
    return unnumbered.get(filing, FILING_FACTS[filing].name)


def never_existed(before: Iterable[Filing]) -> str:
    """Why this mix of filings never stood, or nothing if it did."""
    left_out = set(before)
    for place, earlier in enumerate(FILINGS):
        later = [filing for filing in FILINGS[place:] if filing not in left_out]
        if earlier in left_out and later:
            return (
                f"This mix never existed: it has {filing_name(later[0])} without "
                f"{filing_name(earlier)}, which came first."
            )
    return ""


def describe_rules(before: Iterable[Filing]) -> str:
    left_out = set(before)
    if not left_out:
        return "all five filings in force"
    if len(left_out) == len(FILINGS):
        return "before all five filings"
    return "before " + " and ".join(filing_name(name) for name in FILINGS if name in left_out)
