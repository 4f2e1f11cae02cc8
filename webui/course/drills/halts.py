"""A drill on what a halt cancels, keeps and still accepts."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import BUY, SIDES, side_name
from webui.course.drills.quotes import resting_quote

_LEFT, _ARRIVES = "What a halt leaves", "An order in a halt"
_QUOTES, _CHANGES = "A quote in a halt", "A change in a halt"
# What is halted, and whether that takes in C50.
_TARGETS: Final = {"XYZ": True, "C50": True, "C55": False}
_METHODS: Final = {
    _LEFT: "Quotes in a halted series are cancelled, and orders stay",
    _ARRIVES: "A halted series accepts an order, but nothing trades in it",
    _QUOTES: "The quotes that stood in a halted series are cancelled, but a new one is accepted",
    _CHANGES: "A halted series loses its quotes, keeps its orders, and still takes changes",
}


def question(random: Random) -> list[str]:
    kind, target = random.choice(list(_METHODS)), random.choice(list(_TARGETS))
    taker, price = random.choice(SIDES), random.randint(60, 240)
    quoted, ordered, qty = random.sample(range(5, 65, 5), 3)
    word, at = "offer" if taker == BUY else "bid", dollars(price)
    size = f"How many contracts are then in the best {word} in C50?"
    event, command, answer = {
        _LEFT: (size, "", f"{word}-size C50"),
        _ARRIVES: (
            f"An order then arrives to {side_name(taker)} {qty} C50 at {at}. How many trade?",
            f"order b1 BRK {side_name(taker)} {qty} C50 {at} customer",
            "filled b1",
        ),
        _QUOTES: (
            f"MM1 sends a quote that {word}s {qty} C50 at {at}. {size}",
            resting_quote("MM1", taker, qty, price),
            f"{word}-size C50",
        ),
        _CHANGES: (
            f"BRK2 changes the size of its order to {qty}. {size}",
            f"modify c1 qty={qty}",
            f"{word}-size C50",
        ),
    }[kind]
    reach = "" if _TARGETS[target] else f" Here only {target} is halted, so C50 goes on as usual."
    return [
        f"step {kind}",
        "look ladder C50",
        resting_quote("PMM", taker, quoted, price),
        f"order c1 BRK2 {side_name(-taker)} {ordered} C50 {at} customer",
        f"say In C50 the PMM’s quote {word}s {quoted} at {at}, and BRK2’s order {ordered}.",
        f"predict Staff halt {target}. {event}",
        f"halt {target}",
        command,
        f"answer {answer}",
        "hint Does the halt cover C50? If so, take quotes, orders and trading one at a time.",
        f"explain {_METHODS[kind]} [702(a)(3)].{reach}",
    ]
