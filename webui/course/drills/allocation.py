"""A drill on how an order is allocated among those at one price."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import SIDES, side_name
from webui.course.drills.quotes import resting_quote

_PMM, _PRO_RATA = "The PMM’s share", "A pro-rata share"
_SMALL, _PREFERENCED = "Small or not?", "A preferenced order"
_ENTITLEMENT: Final = (
    "After Priority Customers, the PMM gets the greater of its pro-rata share and 60%, 40% or 30% "
    "with one, two or more others, rounded up and capped at its size [713.01(b)]."
)
_METHODS: Final = {
    _PMM: _ENTITLEMENT,
    _PRO_RATA: f"{_ENTITLEMENT} The others share the rest by size, largest first, each rounded up.",
    _SMALL: "After Priority Customers, the PMM gets all of an order that was entered for 5 or "
    "fewer [713.01(c)]. From 6 up it has only its usual entitlement [713.01(b)].",
    _PREFERENCED: "After Priority Customers, the preferred quote gets the greater of its pro-rata "
    "share and 60% with one other, or 40% with more [713.03]. The PMM is then one of the rest.",
}


def question(random: Random) -> list[str]:
    kind = random.choice([_PMM, _PMM, _PRO_RATA, _PRO_RATA, _SMALL, _PREFERENCED])
    side, price = random.choice(SIDES), random.randrange(60, 280, 5)
    makers = ["PMM", "MM1", "MM2", "MM3"][: random.randint(3 if kind == _PRO_RATA else 2, 4)]
    sizes = dict(zip(makers, random.sample(range(10, 110, 10), len(makers)), strict=True))
    book = [resting_quote(member, side, qty, price) for member, qty in sizes.items()]
    customers = random.choice([0, 0, 1, 2] if kind == _SMALL else [0, 5, 10, 15])
    if customers:
        book.append(f"order c1 BRK2 {side_name(-side)} {customers} C50 {dollars(price)} customer")
    random.shuffle(book)

    most = sum(sizes.values()) * 3 // 4
    qty = random.randint(3, 8) if kind == _SMALL else customers + random.randrange(10, most, 5)
    asked = random.choice(makers[1:]) if kind in (_PRO_RATA, _PREFERENCED) else "PMM"
    preferred = kind == _PREFERENCED
    terms = f"{side_name(side)} {qty} at {dollars(price)}"
    return [
        f"step {kind}",
        "look ladder C50",
        *book,
        f"say An order arrives to {terms}{f', preferenced to {asked}' if preferred else ''}. "
        "The ladder shows who is waiting.",
        f"predict How many contracts does {'the PMM' if asked == 'PMM' else asked} "
        f"{side_name(-side)}?",
        f"order b1 BRK {side_name(side)} {qty} C50 {dollars(price)} customer"
        + (f" prefer={asked}" if preferred else ""),
        f"answer filled {asked}:C50",
        "unscored The percentages of the entitlements are this sandbox’s assumption.",
        f"explain {_METHODS[kind]}",
    ]
