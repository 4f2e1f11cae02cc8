"""A drill on how a PIM is shared between its counter-side and the responses."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import SIDES, side_name

_GUARANTEE, _SHARE, _MATCH = "The guarantee", "A smaller share", "Auto-match"
_BETTER, _CUSTOMER = "A better response", "A Priority Customer’s response"
_METHODS: Final = {
    _GUARANTEE: "The counter-side keeps 40%, and also takes whatever the response leaves",
    _SHARE: "The counter-side keeps the share that it asked for, and whatever the response leaves",
    _MATCH: "The better response is filled, and matched. The counter-side also takes the rest",
    _BETTER: "The better price is filled first. The guarantee is then 40% of the original size, "
    "or all that is left if that is less",
    _CUSTOMER: "The Priority Customer is filled first. The guarantee is then 40% of the original "
    "size, or all that is left if that is less",
}
_ASSUMED: Final = "unscored The order of allocation in a PIM is this sandbox’s assumption."


def question(random: Random) -> list[str]:
    kind, side = random.choice(list(_METHODS)), random.choice(SIDES)
    # Multiples of 20 leave no share to be rounded, which would be an assumption.
    qty, price = random.randrange(60, 320, 20), random.randint(60, 240)
    share = random.randrange(5, 40, 5)
    flag, asks = {
        _SHARE: (f"share={share}", f", and asks for a share of {share}%"),
        _MATCH: ("match", ", with auto-match"),
    }.get(kind, ("", ""))
    better = price - side * random.randint(1, 3)
    part, most = random.randrange(5, qty // 2, 5), random.randrange(qty // 2, qty + 1, 5)
    first = random.choice([part, most - 5])
    responses = {
        _MATCH: [("MM1", part, better)],
        _BETTER: [("MM2", first, better), ("MM1", qty, price)],
        _CUSTOMER: [("BRK2", first, price), ("MM1", qty, price)],
    }.get(kind, [("MM1", most, price)])
    told = " ".join(
        f"{'A Priority Customer' if member == 'BRK2' else member} responds with {size} at "
        f"{dollars(at)}."
        for member, size, at in responses
    )
    # With auto-match, MM1's fill could be copied from the question.
    of_counter_side = kind == _MATCH or random.random() < 0.5
    return [
        f"step {kind}",
        "look auctions C50",
        f"quote PMM C50 20@{dollars(price - 5)} 20@{dollars(price + 5)}",
        f"pim p1 BRK {side_name(side)} {qty} C50 {dollars(price)} customer {flag}",
        *(
            f"respond r-{member} {member} p1 {size} {dollars(at)}"
            + (" customer" if member == "BRK2" else "")
            for member, size, at in responses
        ),
        f"say BRK enters a PIM to {side_name(side)} {qty} at {dollars(price)}{asks}. {told}",
        f"predict How many does {'the counter-side' if of_counter_side else 'MM1'} "
        f"{side_name(-side)}?",
        "wait 100ms",
        f"answer filled {'p1.contra' if of_counter_side else 'r-MM1'}",
        *([_ASSUMED] if kind in (_BETTER, _CUSTOMER) else []),
        "hint Take the best price first. At the crossing price, serve Priority Customers, the "
        "guarantee and the other responses. The counter-side fills any rest.",
        f"explain The agency order is filled in full [723(d)]. {_METHODS[kind]}.",
    ]
