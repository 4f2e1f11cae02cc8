"""A case in which others traded and a member's resting order did not, for one of several causes."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import SIDES, side_name
from webui.course.cases.causes import Cause, ending
from webui.course.drills.quotes import resting_quote

_CUSTOMER: Final = Cause(
    "A Priority Customer came later, but ranks ahead",
    "713.01(a)",
    "Priority Customers are filled first, and the member’s order was not for one",
)
_EARLIER: Final = Cause(
    "Among Priority Customers, another was there first",
    "713.01(a)",
    "Priority Customers are filled in order of time, and the earlier one took it all",
)
_LARGER: Final = Cause(
    "A far larger size took it all, by pro-rata",
    "713.01(a)",
    "The largest size is served first, and its share rounded up to the whole order",
)
_SMALL: Final = Cause(
    "The PMM was entitled to it, as a small order",
    "713.01(c)",
    "After Priority Customers, the PMM at the NBBO gets an order for 5 or fewer",
)
_PREFERRED: Final = Cause(
    "It was preferenced to another market maker",
    "713.03",
    "The preferred market maker’s share rounded up to the whole order",
)
_ALL_OR_NONE: Final = Cause(
    "The member’s all-or-none order could not be filled",
    "713.02",
    "An all-or-none order comes after the others at its price, and too little was left to fill it",
)
# Who trades ahead of the member, for each cause.
_AHEAD: Final = {
    _CUSTOMER: "BRK3",
    _EARLIER: "BRK4",
    _LARGER: "MM1",
    _SMALL: "PMM",
    _PREFERRED: "MM2",
    _ALL_OR_NONE: "MM3",
}
_SIZES: Final = {_SMALL: (2, 5), _PREFERRED: (1, 2)}


def question(random: Random) -> list[str]:
    cause, side = random.choice(list(_AHEAD)), random.choice(SIDES)
    price, size = random.randint(80, 240), random.randint(10, 20)
    qty, ahead = random.randint(*_SIZES.get(cause, (6, 9))), _AHEAD[cause]
    rests, at = side_name(-side), dollars(price)
    flags = {_EARLIER: "customer", _ALL_OR_NONE: "customer aon"}.get(
        cause, random.choice(["firm", "professional"])
    )
    own = f"order b1 BRK2 {rests} {size} C50 {at} {flags}"
    theirs = f"order c1 {ahead} {rests} {random.randint(10, 30)} C50 {at} customer"
    # A smaller all-or-none order takes what the quote leaves, so that the trade shows their rank.
    last = 2 if cause == _ALL_OR_NONE else 0
    quoted = {_LARGER: random.randrange(200, 500, 50), _ALL_OR_NONE: qty - last}.get(cause, 20)
    book = {_CUSTOMER: [own, theirs], _EARLIER: [theirs, own]}.get(
        cause, [own, resting_quote(ahead, side, quoted, price)]
    )
    if last:
        book.append(f"order c2 BRK3 {rests} {last} C50 {at} firm aon")
    behind = [each for each in ("PMM", "MM1", "MM2") if each != ahead]
    claims = {each: f"position {who} C50 {-side * (qty - last)}" for each, who in _AHEAD.items()}
    return [
        "step An order passed over",
        "look feed C50",
        *(f"member {name} eam" for name in ("BRK3", "BRK4", "BRK5")),
        *(resting_quote(each, side, 30, price + side * random.randint(1, 4)) for each in behind),
        f"case BRK2 asks: “Our order b1 was waiting to {rests} {size} C50 at {at}. Then {qty} "
        "traded at that very price, and we got none. Why?”",
        *book,
        f"order s1 BRK5 {side_name(side)} {qty} C50 {at} customer"
        + (f" prefer={ahead}" if cause == _PREFERRED else ""),
        "expect fills b1 none",
        *ending(random, cause, claims, "Find the trade in the feed. Who got it, and why?"),
    ]
