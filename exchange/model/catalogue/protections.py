"""What stops an order from trading at a bad price, and what stops trading altogether."""

from typing import Final

from exchange.model.catalogue.entry import Before, Source, assumed, filed, published, rule

PROTECTIONS: Final = (
    rule(
        "714(a)",
        "No trading through another exchange",
        published("An incoming order never trades here at a worse price than the best away."),
        published("An IOC order that could only go on by doing so is cancelled."),
        assumed(
            "Only the incoming order is protected. If away later locks or crosses a displayed "
            "order, that order stays and can trade at its own price."
        ),
        Source("protections", "Rule 714(b), which refers to it"),
    ),
    rule(
        "714(b)(1)",
        "Acceptable Trade Range",
        filed(
            "When an order or quote arrives, its range is set at the NBO plus an amount that the "
            "exchange chooses (the NBB less that amount, for a sell). It may trade up to that "
            "price and no further."
        ),
        filed("The amount can differ between penny, penny-all and non-penny classes."),
        filed("All-or-none orders, and so fill-or-kill orders, have no range."),
        filed("The range is set on receipt, before the order ends any PIM or exposure."),
        assumed(
            "The range's limit stays where it was set while the order is exposed, and binds its "
            "routing too. With no NBO there is no range."
        ),
        Before(
            "protections",
            "F",
            "This paragraph was price level protection. With no away offer at all, an order "
            "stopped after trading at a set number of prices, from 1 to 10. A Priority "
            "Customer's balance went to the PMM, and anyone else's was cancelled.",
        ),
        Before(
            "protections",
            "A",
            "The count of price levels applied to quotes and all-or-none orders too, and at the "
            "end of an exposure. It began again after routing. An IOC order was never held, even "
            "a Priority Customer's.",
        ),
        Before(
            "protections",
            "A",
            "The old text covers any order, so a complex order that legs in is counted too, in "
            "each leg that has no away quote on the contra side.",
        ),
        Source("protections", "Rule 714(b)(1)(i) and (iii)"),
    ),
    rule(
        "714(b)(1)(ii)",
        "Cancelled at the end of the range",
        filed(
            "When an order or quote gets to the limit of its Acceptable Trade Range and is not "
            "yet filled, the rest of it is cancelled."
        ),
        assumed(
            "An order does trade at the limit itself. An order priced exactly at the limit has "
            "reached it, and one priced inside it rests as usual."
        ),
        Before("protections", "F", "There was no range. A count of price levels did this job."),
        Source("protections", "Rule 714(b)(1)(ii)"),
    ),
    rule(
        "O3.15",
        "Posting Period",
        assumed(
            "Staff can allow postings. An order priced beyond its range then waits at the limit, "
            "rounded down to the increment, for a Posting Period, where it would have been "
            "cancelled."
        ),
        assumed(
            "It then gets a new range, from the higher of that price and the NBB, and goes on "
            "without a new exposure. Once its postings are used up, the limit cancels it."
        ),
        assumed(
            "An order priced at the limit just rests. IOC, ISO and sweep orders never post. A "
            "posted quote has its entitlements at the price where it waits."
        ),
        filed(
            "The 2023 text speaks of a Posting Period but does not print its rule. The 2017 text "
            "has none, so the default is no postings."
        ),
        Source("legging", "Options 3, Section 7(k)(2)(ii), which refers to it"),
    ),
    rule(
        "711(c)",
        "Market order spread protection",
        filed(
            "A single-leg market order is rejected if the NBBO is wider than a threshold when it "
            "arrives. A width equal to the threshold passes."
        ),
        assumed(
            "A missing bid counts as 0.00, and a missing offer as too wide. A series that is not "
            "open is not checked."
        ),
        Before("protections", "F", "A market order was accepted however wide the market was."),
        Source("protections", "Rule 711(c)"),
    ),
    rule(
        "714(b)(2)",
        "Limit order price protection",
        published(
            "A limit order to buy is rejected if it is priced too far above this exchange's best "
            "offer: by more than a set amount or a set percentage of that offer, whichever is "
            "greater. It applies only while the series is open."
        ),
        assumed("Staff may set the amount as high as 2.00, and the percentage as high as 10."),
    ),
    rule(
        "714(b)(3)",
        "Size limit",
        published("An order for more contracts than the exchange's maximum is rejected."),
        assumed("Staff cannot set the maximum size under 10,000."),
    ),
)

_LULD_BEFORE: Final = Before("protections", "F", "Rule 703A covered these states.")

HALTS: Final = (
    rule(
        "702(a)(3)",
        "Trading halts",
        filed(
            "A halt cancels the quotes that stand and keeps the orders. New orders, quotes, "
            "changes and cancels are still taken."
        ),
        filed("The halt is published, and a record is kept of when it began and for how long."),
        filed("A halt in the stock on its own market is a ground for halting its options."),
        assumed(
            "That is automatic: the whole class halts with its stock, and cannot be opened while "
            "that lasts. When the stock trades again, each halted series starts its rotation. That "
            "includes a series that was closed when the stock halted."
        ),
        assumed(
            "Nothing trades, routes or is elected during a halt, and IOC orders are cancelled. "
            "Halting a halted series stops its rotation, and changes nothing else."
        ),
        assumed(
            "Add-liquidity and sweep orders are kept and accepted like any other, and may trade in "
            "the opening. Nasdaq's later specifications take them only in an open series, but the "
            "filing outranks those."
        ),
        assumed(
            "An exposed order goes to its book with a new time priority, an order in a Posting "
            "Period returns to its own price,"
            " and legging orders are removed. A Directed Order stays held."
        ),
        Before("protections", "A", "Quotes stayed on the book through a halt."),
        Source("protections", "Rule 702(a)(3)"),
    ),
    rule(
        "702(d)",
        "Limit and Straddle States",
        filed(
            "While a stock is in a Limit or Straddle State its options keep trading, but openings, "
            "market orders, stop orders and quoting duties are treated differently."
        ),
        assumed(
            "The state is Limit when the stock's offer is on the lower band or its bid on the "
            "upper. Otherwise it is Straddle when the bid is under the lower band or the offer "
            "over the upper. This follows the definitions in old Rule 703A."
        ),
        _LULD_BEFORE,
        Source("protections", "Rule 702(d)"),
    ),
    rule(
        "702(d)(1)",
        "No opening in a Limit or Straddle State",
        filed("An option is not opened while its stock is in either state."),
        assumed("A series cannot reopen after a halt in those states either: its rotation waits."),
        Before("protections", "F", "Rule 703A had no such bar."),
        Source("protections", "Rule 702(d)(1)"),
    ),
    rule(
        "702(d)(2)",
        "Market orders in a Limit or Straddle State",
        filed(
            "In an option that has opened, new market orders are rejected in either state, "
            "complex ones included, and the member is told why. A halted series has opened, so "
            "it rejects them too, while a closed one takes them."
        ),
        filed(
            "One that is already exposed runs on. It is cancelled if the state holds when its "
            "exposure ends, and is handled as usual if not."
        ),
        filed("A resting complex market order is cancelled only when it is about to trade."),
        assumed(
            "A market order that was accepted before the state began still trades when its "
            "Posting Period ends, or when a Directed Market Maker releases it. If a halt cuts its "
            "exposure short, it goes to the book and waits for the opening."
        ),
        assumed("A complex market order is accepted in either state while any leg is closed."),
        Before("protections", "F", "Pending market orders were cancelled as the state began."),
        Source("protections", "Rule 702(d)(2)"),
    ),
    rule(
        "702(d)(3)",
        "Stop orders in a Limit or Straddle State",
        filed(
            "A stop order is accepted and elected as usual. Election makes it a market order, so "
            "it is then cancelled. Stop limit orders are not affected."
        ),
        Before("protections", "F", "New stops were rejected, and held ones could not be elected."),
        Source("protections", "Rule 702(d)(3)"),
    ),
    rule(
        "702(d)(4)",
        "Quoting duties in a Limit or Straddle State",
        filed(
            "In either state market makers may quote as wide as they like or not at all, and the "
            "time is left out of their continuous quoting record."
        ),
        Before("protections", "F", "Rule 703A(c) gave the same relief."),
        Source("protections", "Rule 702(d)(4)"),
    ),
    rule(
        "703A",
        "The old LULD rule",
        filed(
            "Options kept trading while their stock was in a Limit or Straddle State, with "
            "special handling for market orders, stop orders and quoting duties."
        ),
        filed(
            "A Limit State meant that the stock's best bid or offer sat on a price band. A "
            "Straddle State meant that one of them could not be executed, short of a Limit State."
        ),
        Source("protections", "Rule 703A(a) and (b), deleted text"),
        ended_by="protections",
    ),
    rule(
        "703A(b)(1)",
        "Market orders under the old LULD rule",
        filed(
            "New market orders were rejected in a Limit or Straddle State, whether or not the "
            "option had opened, and those already pending were cancelled the moment it began."
        ),
        Source("protections", "Rule 703A(b)(1), deleted text"),
        ended_by="protections",
    ),
    rule(
        "703A(b)(2)",
        "Stop orders under the old LULD rule",
        filed(
            "New stop orders were rejected in a Limit or Straddle State. Those already held "
            "could not be elected until it was over."
        ),
        assumed("Stop limit orders worked as usual."),
        Source("protections", "Rule 703A(b)(2), deleted text"),
        ended_by="protections",
    ),
    rule(
        "703A(c)",
        "Quoting duties under the old LULD rule",
        filed(
            "The limit on quote width and the duty to quote were lifted in a Limit or Straddle "
            "State, as they are today."
        ),
        Source("protections", "Rule 703A(c), deleted text"),
        ended_by="protections",
    ),
)
