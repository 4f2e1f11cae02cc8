"""Surveillance and the back office, which record and decide but never block a trade."""

from typing import Final

from exchange.model.catalogue.entry import Before, Formerly, Source, assumed, filed, published, rule

BACK_OFFICE: Final = (
    rule(
        "717(d)",
        "Trading against one's own client",
        published(
            "A broker may not trade for its own account with a client's order until that order "
            "has been on the book for one second."
        ),
        assumed(
            "A trade with a client's order that has not yet rested for a second stands, and is "
            "recorded as a violation whichever of the two orders was the taker. That covers a "
            "client's all-or-none and complex orders, its legging orders, and a resting order "
            "that trades at an opening or in an auction."
        ),
        Source("protections", "Supplementary Material .04 to Rule 717, which refers to it"),
    ),
    rule(
        "804(e)",
        "Continuous quoting",
        published("A market maker must keep two-sided quotes up for much of the trading day."),
        filed("Time in a Limit or Straddle State is left out of the reckoning."),
        published("The threshold is 90% of open time for a PMM, and 60% for a CMM."),
        published(
            "A CMM has no duty in a class that it has not quoted that day, nor in a series with "
            "nine months or more to run."
        ),
        assumed("For a PMM every series counts."),
        assumed(
            "Time is summed over a class's series, for the trading day so far, from the moment a "
            "member was admitted. A shortfall becomes a violation when staff review the report."
        ),
        Source("protections", "Rule 702(d)(4), which refers to it"),
    ),
    rule(
        "711(b)",
        "Nullifying a trade by agreement",
        filed(
            "A trade can be undone if every party to it agrees. The exchange then publishes that."
        ),
        assumed("The trade stays on the record, marked, and the positions are reversed."),
        assumed(
            "The orders do not come back. Each print is nullified by itself, one leg of a complex "
            "trade included. A party that declines wipes out the consent given so far."
        ),
        Source("protections", "Rule 711(b)"),
    ),
    rule(
        "1904(a)",
        "Cancelling orders in a systems issue",
        filed(
            "When a system fails here, at NES or at another exchange, staff may cancel orders to "
            "keep the market orderly. They must tell the members promptly."
        ),
        Before("routing", "F", "The same power covered a failure at a Linkage Handler."),
        Source("routing", "Rule 1904(a)"),
    ),
    rule(
        "1904(b)",
        "The error account",
        filed(
            "NES keeps an account for positions that a systems issue leaves behind, such as an "
            "away fill with no order left to take it."
        ),
        filed("A member's own cancel leaves no such position, because the fill is still its own."),
        assumed(
            "A position belongs to the incident that its order was tied to, before or after the "
            "fill came."
        ),
        Before(
            "routing",
            "F",
            "This paragraph let staff release an order that was waiting for an away answer, so "
            "that it could go on trading here.",
        ),
        Source("routing", "Rule 1904(b), new and deleted texts"),
    ),
    rule(
        "1904(b)(1)",
        "A locked-in trade is not an error position",
        filed("A member's trade here that has gone to clearing in the usual way never counts."),
        Source("routing", "Rule 1904(b)(1)"),
    ),
    rule(
        "1904(b)(2)",
        "Members cannot use the error account",
        filed("NES may not take a member's position into the error account."),
        Source("routing", "Rule 1904(b)(2)"),
    ),
    rule(
        "1904(b)(3)",
        "NES may assume a side",
        filed(
            "If a systems issue leaves one side of a trade without valid clearing instructions, "
            "NES may step into that side so that the trade can clear."
        ),
        Source("routing", "Rule 1904(b)(3)"),
    ),
    rule(
        "1904(c)",
        "Assign all, or liquidate all",
        filed(
            "The error positions from one issue are either all given to the members affected or "
            "all liquidated, without favour to anyone."
        ),
        filed(
            "They are assigned if there is enough information and time, and not every affected "
            "order was cancelled. Otherwise an outside broker sells them off, at times and prices "
            "of its own choosing."
        ),
        assumed(
            "No decision is taken while a cancelled order still awaits an answer. A position is "
            "assigned to the member whose order or trade it came from, at its own price. The "
            "broker trades elsewhere, at the NBBO unless it reports another price."
        ),
        Before("routing", "F", "Error positions were always liquidated, under Rule 1905."),
        Source("routing", "Rule 1904(c)"),
    ),
    rule(
        "1904(d)",
        "The record of decisions",
        filed("Each decision about an error position, and each liquidation, is kept on record."),
        Formerly("routing", "1905(d)"),
        Source("routing", "Rule 1904(d)"),
    ),
    rule(
        "1905",
        "Linkage Handlers' error accounts",
        filed(
            "An away fill with no order to pair it with went to the Linkage Handler's own "
            "account, and the handler had to liquidate it promptly."
        ),
        Source("routing", "Rule 1905, deleted text"),
        ended_by="routing",
    ),
    rule(
        "705(d)",
        "Claims for a malfunction",
        filed(
            "The exchange may make good, within limits, a member's direct loss from a fault in "
            "its equipment or software."
        ),
        assumed(
            "The limit on compensation is 250,000 dollars a day, shared in proportion if claims "
            "exceed it."
        ),
        assumed(
            "A claim names an incident at the exchange or at NES, and counts against the day on "
            "which that was opened. It stands unless staff deny it. Shares round down to a cent."
        ),
        Source("routing", "Rule 705(d)"),
    ),
    rule(
        "705(d)(4)",
        "No cap for Linkage Handlers",
        filed("The limits on compensation did not bind a member acting as a Linkage Handler."),
        Source("routing", "Rule 705(d)(4), deleted text"),
        ended_by="routing",
    ),
    rule(
        "312(a)",
        "Ties between the exchange and a member",
        filed(
            "A member may not be the exchange's affiliate. Neither it nor an associated person "
            "may own more than 20% of the exchange or of Nasdaq, Inc."
        ),
        filed("The exchange may own part of a member only with the SEC's approval."),
        assumed("The check takes an applicant's word for its ties, and is the same in every room."),
        Source("routing", "Rule 312(a)"),
    ),
    rule(
        "312(b)",
        "A seat on the board is no affiliation",
        filed("A member is not barred just because one of its people is an exchange director."),
        Source("routing", "Rule 312(b)"),
    ),
    rule(
        "312(c)",
        "No head start for NES",
        filed(
            "Nasdaq, Inc. must see to it that NES does not build on inside knowledge of planned "
            "changes to the exchange's systems before comparable members have it too."
        ),
        Source("routing", "Rule 312(c)"),
        simulated=False,
    ),
    rule(
        "1903.03",
        "The router's recovery test",
        filed("NES must take part in a test of the disaster recovery plans every 12 months."),
        assumed(
            "A room starts with no test on record. An overdue test is flagged, and stops nothing."
        ),
        Before("routing", "F", "The Linkage Handlers had that duty."),
        Source("routing", "Supplementary Material .03 to Rule 1903"),
    ),
)
