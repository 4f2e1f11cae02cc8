"""A drill on how an order is allocated among those at one price."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import SIDES, side_name
from webui.course.drills.quotes import resting_quote

_CUSTOMERS, _SMALL, _PREFERENCED = "Customers, then by size", "Small or not?", "A preferenced order"
_PMM, _PRO_RATA = "The PMM’s share", "What the PMM leaves"
_KINDS: Final = (*(_CUSTOMERS, _SMALL, _PREFERENCED) * 2, _PMM, _PMM, _PRO_RATA)
_LARGEST_SMALL_ORDER: Final = 5
_ENTITLEMENT: Final = (
    "After Priority Customers, the PMM gets the greater of its pro-rata share and 60%, 40% or 30% "
    "with one, two or more others, rounded up and capped at its size [713.01(b)]."
)
_METHODS: Final = {
    _CUSTOMERS: "Priority Customers are filled first. The others share the rest by size, and the "
    "larger one’s share is rounded up [713.01(a)].",
    _SMALL: "After Priority Customers, the PMM gets all of an order that was entered for 5 or "
    "fewer, up to the size of its quote [713.01(c)].",
    _PREFERENCED: "After Priority Customers, the preferred quote gets the greater of its pro-rata "
    "share and 60% with one other, or 40% with more, up to its size [713.03].",
    _PMM: _ENTITLEMENT,
    _PRO_RATA: f"{_ENTITLEMENT} The others share the rest by size, largest first, each rounded up.",
}


def question(random: Random) -> list[str]:
    kind = random.choice(_KINDS)
    side, price = random.choice(SIDES), random.randrange(60, 280, 5)
    sizes = _sizes(kind, random)
    book = [resting_quote(member, side, qty, price) for member, qty in sizes.items()]
    customers = random.choice(
        {_SMALL: [0, 0, 1, 2], _CUSTOMERS: [4, 7, 12, 15]}.get(kind, [0, 5, 10, 15])
    )
    if customers:
        book.append(f"order c1 BRK2 {side_name(-side)} {customers} C50 {dollars(price)} customer")
    random.shuffle(book)

    if kind == _SMALL:
        qty = random.randint(3, _LARGEST_SMALL_ORDER + 1)
    else:
        qty = customers + random.randrange(10, sum(sizes.values()) * 3 // 4, 5)
    others = [member for member in sizes if member != "PMM"]
    asked = "PMM" if kind in (_PMM, _SMALL) else random.choice(others)
    preferred = kind == _PREFERENCED
    method = _PMM if kind == _SMALL and qty > _LARGEST_SMALL_ORDER else kind
    assumed = ["unscored The PMM’s percentages are this sandbox’s assumption."]
    terms = f"{side_name(side)} {qty} C50 at {dollars(price)}"
    return [
        f"step {kind}",
        "look ladder C50",
        *book,
        f"say An order arrives to {terms}{f', preferenced to {asked}' if preferred else ''}.",
        f"predict How many contracts does {'the PMM' if asked == 'PMM' else asked} "
        f"{side_name(-side)}?",
        f"order b1 BRK {side_name(side)} {qty} C50 {dollars(price)} customer"
        + (f" prefer={asked}" if preferred else ""),
        f"answer filled {asked}:C50",
        *(assumed if method in (_PMM, _PRO_RATA) else ()),
        "hint Fill any Priority Customer first. Then see whether a quote has an entitlement, "
        "which cannot be more than its size. The rest is shared by size.",
        f"explain {_METHODS[method]}",
    ]


def _sizes(kind: str, random: Random) -> dict[str, int]:
    """Each market maker's size. Between two, a pro-rata share rests on no assumption."""
    if kind == _CUSTOMERS:
        makers = ["MM1", "MM2"]
    else:
        makers = ["PMM", "MM1", "MM2", "MM3"][: random.randint(3 if kind == _PRO_RATA else 2, 4)]
    sizes = dict(zip(makers, random.sample(range(10, 110, 10), len(makers)), strict=True))
    if kind == _SMALL:
        sizes["PMM"] = random.choice([2, 3, 10, 20])
    return sizes
