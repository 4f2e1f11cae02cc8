"""The twin against worked examples, and then the engine against the twin on crowded prices."""

from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL, side_name
from exchange.scenario import runner
from exchange.simulation import twin
from exchange.simulation.runs import audit
from exchange.simulation.twin import COUNTER_SIDE, Entitled, Interest

THOROUGH = settings(max_examples=150, deadline=None, derandomize=True)


def test_pro_rata_goes_largest_first_and_rounds_up():
    # 25 × 30 ÷ 60 = 12.5, so 13; 12 × 20 ÷ 30 = 8; 4 are left.
    assert twin.pro_rata(25, {"c": 10, "a": 30, "b": 20}) == {"a": 13, "b": 8, "c": 4}
    assert twin.pro_rata(1, {"early": 5, "late": 5}) == {"early": 1}


def test_the_steps_at_one_price():
    level = [Interest("mm", 110, 100), Interest("pmm", 110, 50), Interest("r", 110, 10, 30, True)]
    pmm = Entitled("pmm", preferred=False, pmm=True)
    assert twin.at_one_price(60, level, pmm, 60) == {"r": 10, "pmm": 30, "mm": 20}
    assert twin.at_one_price(170, level, pmm, 170) == {"r": 20, "pmm": 50, "mm": 100}


def test_a_counter_side_that_matches():
    # 10 is more than twice 1, so both get 1 at 0.98, and the counter-side has the other 8.
    fills = twin.cross(BUY, 10, 100, [Interest("r", 98, 1)], match_to=95)
    assert fills == {("r", 98): 1, (COUNTER_SIDE, 98): 1, (COUNTER_SIDE, 100): 8}


def test_a_block_trades_at_one_price():
    bids = [Interest("a", 115, 40), Interest("b", 112, 90), Interest("c", 111, 500)]
    assert twin.block(SELL, 100, 110, bids) == {("a", 112): 40, ("b", 112): 60}


sizes = st.integers(1, 8) | st.integers(1, 120)
sides = st.sampled_from((BUY, SELL))
capacities = st.sampled_from(("customer", "professional", "firm"))
steps = st.sampled_from((0, 0, 0, 1, 2))  # cents from the first price
quotes = st.dictionaries(st.sampled_from(("PMM", "MM1", "MM2", "MM3")), st.tuples(sizes, steps))
orders = st.lists(st.tuples(sizes, steps, capacities, st.none() | st.integers(1, 10)), max_size=5)


def resting(side, quoted, ordered):
    """Contra interest from 1.10 outwards."""
    for member, (qty, step) in quoted.items():
        lot = f"{qty}@{dollars(110 + side * step)}"
        yield f"quote {member} C50 " + (f"- {lot}" if side == BUY else f"{lot} -")
    for number, (qty, step, capacity, show) in enumerate(ordered):
        terms = f"{side_name(-side)} {qty} C50 {dollars(110 + side * step)} {capacity}"
        yield f"order r{number} BRK2 {terms}" + (f" show={show}" if show else "")


def check(lines):
    _, breach = audit(runner.commands("\n".join(["setup standard", *lines])))
    assert breach is None


@THOROUGH
@given(st.data(), sides, quotes, orders, sizes, st.sampled_from(("", "prefer=MM1", "prefer=PMM")))
def test_the_book_allocates_as_the_twin_does(data, side, quoted, ordered, qty, prefer):
    book = data.draw(st.permutations(list(resting(side, quoted, ordered))))
    check([*book, f"order in BRK {side_name(side)} {qty} C50 {dollars(110 + 2 * side)} {prefer}"])


@THOROUGH
@given(
    sides,
    st.sampled_from(("pim", "facilitate", "block")),
    st.sampled_from(("", "", "match", "match=1.10", "match=LIMIT")),
    st.integers(50, 120),
    orders,
    st.lists(st.tuples(st.integers(1, 50), st.integers(0, 3), capacities), max_size=6),
)
def test_auctions_allocate_as_the_twin_does(side, mechanism, match, qty, ordered, responses):
    match = "" if mechanism == "block" else match.replace("LIMIT", dollars(110 - 2 * side))
    check(
        [
            *resting(side, {}, ordered),
            f"{mechanism} in BRK {side_name(side)} {qty} C50 1.10 {match}",
            *(
                f"respond a{number} BRK2 in {size} {dollars(110 - side * better)} {capacity}"
                for number, (size, better, capacity) in enumerate(responses)
            ),
            "wait 100ms",
        ]
    )
