"""Opening a series, by rotation or at once, and closing it."""

from typing import Final

from exchange.model.catalogue.entry import Before, Source, assumed, filed, published, rule

OPENING: Final = (
    rule(
        "701",
        "The opening rotation, and closing",
        assumed(
            "A series opens, or reopens after a halt, by a rotation in which all interest that "
            "crosses trades at a single price. All-or-none orders take no part in any step."
        ),
        published(
            "The rotation waits for the stock. It also waits for the opening delay, unless the PMM "
            "or two CMMs are quoting."
        ),
        assumed(
            "Only a valid quote counts: one that is two-sided and within the opening width. After "
            "the delay, one CMM's is enough. The other exchanges must not be crossed. Whenever a "
            "need fails, the rotation waits again and its count of messages is cleared."
        ),
        assumed(
            "The potential price is one of the valid prices between the lowest and highest limits "
            "in the book. Those that trade the most are kept, then those that leave the least "
            "better-priced interest unfilled. The middle one wins, or the lower of the middle two."
        ),
        assumed(
            "If nothing crosses here or reaches away, the series opens with no trade. If the "
            "potential price lies within the best valid quotes and the away quote, it opens there "
            "at once."
        ),
        assumed(
            "Otherwise the opening range is set a fixed amount outside the best valid or away bid "
            "and offer. An imbalance message gives the potential price, moved into that range, the "
            "contracts paired at it, and the side and size left over."
        ),
        published("Members then have the imbalance period in which to answer."),
        assumed(
            "After each period the series opens if its potential price lies within the range and "
            "the away quote, and leaves no better-priced interest unfilled. There are at most "
            "three messages."
        ),
        assumed(
            "After the third, the opening is forced at the best of all the prices within the range "
            "and the away quote. Market orders that are left, and interest priced beyond the far "
            "end of the range, are cancelled."
        ),
        assumed(
            "At any opening better-priced interest fills first, then Priority Customers, pro-rata "
            "and hidden size. Whatever is still marketable, and every sweep order, is then handled "
            "as incoming, oldest first. So routing follows the opening, where the real exchange "
            "routes during it. Risk removals and stops wait until all of those have been handled."
        ),
        assumed(
            "Staff can also open at once, with no rotation, choosing the price in the same way "
            "from those within the away quote. That overrides a rotation, and a halt or the close "
            "stops one."
        ),
        assumed(
            "A closed series takes orders and quotes as a halted one does. Opening a series that "
            "is open changes nothing."
        ),
        published("The close cancels day orders. GTC orders stay."),
        assumed(
            "The close also cancels quotes and running auctions, and closing any one leg ends a "
            "complex day order. Series never expire."
        ),
        Before("protections", "F", "It was for the PMM to start trading, under Rule 803(c)(2)."),
    ),
    rule(
        "803(c)(2)",
        "The PMM started the rotation",
        filed("It was the PMM's duty to start trading in each of its series."),
        assumed(
            "Only a valid quote from the PMM or a Back-Up PMM lets a rotation go on, however many "
            "CMMs quote and however long they wait. A Limit or Straddle State does not hold it up."
        ),
        Source("protections", "Rule 803(c)(2), deleted text"),
        ended_by="protections",
    ),
)
