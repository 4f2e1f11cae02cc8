"""A situation's card agrees with the floor after later events, a rewind and a restart."""

import pytest

from exchange.bots import SITUATIONS
from exchange.bots.script import UNPLANNED
from exchange.model.catalogue import BASES
from tests.support.situations import play
from webui.errors import BadInput
from webui.runtime.messages import BOTS
from webui.runtime.storage import loading, narrations
from webui.runtime.web.client import configure, stage, state_of, step, submit
from webui.runtime.web.lifecycle import branch_room
from webui.runtime.worker.live import LiveRoom
from webui.runtime.worker.notices import FaultNotice


def test_the_caption_rewinds_with_the_floor(make_room, draw):
    seat = make_room()
    before = state_of(seat).seq
    play(seat, "halt-in-auction", 1)
    in_auction = state_of(seat).seq
    for _ in range(2):
        step(seat.room, to_caption=True)
    assert "The halt ended the PIM with no trade" in draw(seat, "situation")
    rewound = draw(seat, "situation", at=in_auction)
    assert "A PIM to buy 100" in rewound and "The halt ended" not in rewound
    assert not draw(seat, "situation", at=before).strip()


def test_the_card_tells_everyone_the_rule_and_which_step_is_the_last(make_room, join, draw):
    seat = make_room()
    trainee = join(seat.room)
    configure(seat.room, xray=False)
    play(seat, "pim", 2)
    assert "Step 3" in draw(seat, "situation") and ">Next<" in draw(seat, "situation")
    step(seat.room, to_caption=True)
    assert ">Finish<" in draw(seat, "situation")
    for card in (draw(seat, "situation"), draw(trainee, "situation")):
        assert "Last step" in card and "How it works" in card and "up to 40%" in card


@pytest.mark.parametrize(
    ("name", "steps", "rule_id", "basis"),
    [
        ("pim", 1, "723(a)", "Filed text"),
        ("pim", 3, "723(d)", "Assumption"),  # though the rule's gist is filed
        ("block", 1, "716(c)", "Published"),
        ("block", 3, "716(c)", "Assumption"),
    ],
)
def test_a_rule_has_its_number_and_its_own_basis(
    make_room, join, draw, name, steps, rule_id, basis
):
    seat = make_room()
    trainee = join(seat.room)
    configure(seat.room, xray=False)
    play(seat, name, steps)
    for card in (draw(seat, "situation"), draw(trainee, "situation")):
        assert f">{rule_id}</a>" in card
        assert [each for each in BASES.values() if each in card] == [basis]


def test_a_caption_is_dated_once_its_market_changes(make_room, draw):
    seat = make_room()
    play(seat, "atr-sweep", 2)
    submit(seat, "order elsewhere BRK buy 1 P55 0.10")
    assert "Earlier, at" not in draw(seat, "situation")
    submit(seat, "order here BRK buy 1 C50 0.10")
    assert "Earlier, at" in draw(seat, "situation")
    stage(seat, "")
    assert not draw(seat, "situation").strip()


def test_with_xray_off_only_the_instructor_reads_of_stops_and_owners(make_room, join, draw):
    seat = make_room()
    trainee = join(seat.room)
    configure(seat.room, xray=False)
    play(seat, "stop-cascade")
    assert "Three sell stops wait" in draw(seat, "situation")
    theirs = draw(trainee, "situation")
    assert "The bids are thin" in theirs and "stops wait" not in theirs and "Next:" not in theirs
    assert "stops wait" not in repr(state_of(trainee))


def test_the_feed_leaves_out_the_set_up_and_old_cards_are_cleared(make_room, draw):
    seat = make_room()
    play(seat, "block", 4)
    assert "100 traded" in draw(seat, "auctions")
    play(seat, "atr-sweep")
    assert not draw(seat, "auctions").strip()
    play(seat, "allocation")  # which cancels the last one's offers
    assert "cancelled" not in draw(seat, "feed", series="C50").split("Block")[0]
    assert "cancelled" in draw(seat, "feed", series="C50", options={"feed": "everything"})


def reopened(room):
    """The room as a worker that has just started would open it."""
    settings, people = loading.read_room(room)
    told = narrations.read(room, settings.resets)
    live = LiveRoom(room, loading.open_timeline(room), settings, FaultNotice(), told)
    live.apply_settings(settings, people)
    return live


def test_a_restart_puts_the_room_back_and_keeps_the_captions(make_room):
    seat = make_room()
    play(seat, "halt-in-auction", 3)
    halted = state_of(seat).seq
    live = reopened(seat.room_id)
    assert {book.state for book in live.market.books.values()} == {"open"}
    assert live.scene(None).narration.outcome == "interrupted"
    past = live.scene(halted)
    assert past.market.books["C50"].state == "halted"
    assert "The halt ended" in past.narration.caption


def test_a_restart_leaves_a_halt_by_hand_after_a_situation(make_room):
    seat = make_room()
    play(seat, "halt-in-auction", 5)
    submit(seat, "halt XYZ")
    assert reopened(seat.room_id).market.books["C50"].state == "halted"


@pytest.mark.parametrize(
    ("name", "steps"), [("complex-exposure", 1), ("strategy-pim", 1), ("legging-orders", 2)]
)
def test_whatever_lasts_under_a_second_is_slowed(make_room, name, steps):
    seat = make_room()
    play(seat, name, steps)
    configure(seat.room, paused=False)
    state = state_of(seat)
    # Each lasts 100 ms of room time, and should take five seconds or more.
    assert state.slowed and state.rate <= 100 / 5000


def test_a_posting_period_is_slowed(make_room):
    seat = make_room()
    submit(seat, "set XYZ atr 0.15\nset XYZ atr-postings 1")
    submit(seat, "order a BRK2 sell 1 C50 2.00\norder b BRK2 sell 1 C50 2.50")
    submit(seat, "order sweep BRK buy 2 C50 2.50")
    configure(seat.room, paused=False)
    state = state_of(seat)
    assert state.slowed and state.rate <= 1000 / 5000  # it lasts a second at most
    submit(seat, "cancel sweep")
    assert not state_of(seat).slowed


@pytest.mark.parametrize("name", [name for name, each in SITUATIONS.items() if each.applies(())])
def test_a_submission_that_is_taken_back_changes_nothing_in_a_situation(make_room, draw, name):
    def captions(mistyping):
        seat, said = make_room(), []
        configure(seat.room, seed=1)
        play(seat, name)
        while state_of(seat).showing:
            if mistyping:
                with pytest.raises(BadInput, match="Line 2"):
                    submit(seat, "halt XYZ\norder typo BRK buy 1 C5O 2.00")
            said.append(draw(seat, "situation").replace(seat.room_id, ""))
            step(seat.room, to_caption=True)
        return said, list(seat.room.entries.order_by("seq").values_list("line", flat=True))

    said, journal = captions(mistyping=True)
    assert len(said) >= 2 and not any(UNPLANNED.text in each for each in said)
    assert (said, journal) == captions(mistyping=False)


def test_a_branch_has_the_captions_up_to_its_moment(make_room, draw):
    seat = make_room()
    play(seat, "halt-in-auction", 1)
    in_auction = state_of(seat).seq
    step(seat.room, to_caption=True)
    responded = state_of(seat).seq
    step(seat.room, to_caption=True)
    branch = branch_room(seat, "Again", responded)
    card = draw(branch, "situation")
    assert "Branched" in card and "One response is in" in card and "Earlier, at" not in card
    assert "A PIM to buy 100" in draw(branch, "situation", at=in_auction)
    step(branch.room)  # the PIM ends, with no halt
    assert "Earlier, at" in draw(branch, "situation")


def test_the_walkthrough_is_of_the_order_that_the_caption_speaks_of(make_room, draw):
    seat = make_room()
    play(seat, "strategy-protection", 1)
    assert "Walk through" not in draw(seat, "situation")
    for _ in ("rejected", "traded"):
        step(seat.room, to_caption=True)
        assert f"Walk through n{state_of(seat).seq}<" in draw(seat, "situation")


def test_a_member_cannot_work_out_a_legging_order_from_the_net_prices(make_room, join, draw):
    seat = make_room()
    trainee = join(seat.room)
    configure(seat.room, xray=False)
    submit(seat, "quote MM1 C50 10@2.00 10@2.20\nquote MM1 C55 10@1.00 10@1.20")
    submit(seat, "strategy V +1 C50 -1 C55\norder s BRK2 buy 5 V 1.10")
    # Its legging orders bid 1.10 + 1.00 in one leg, and offer 2.20 - 1.10 in the other.
    looking = {"series": "C50", "strategy": "V", "options": {"legs": "+1 C50 -1 C55"}}
    for panel in ("complex_book", "spread_terms", "builder", "mechanisms"):
        assert "0.80" in draw(seat, panel, **looking)  # 2.00 - 1.20
        theirs = draw(trainee, panel, **looking)
        assert "1.00" in theirs and "0.80" not in theirs and "2.00" not in theirs  # 2.10 - 1.10


def test_a_member_is_shown_the_prints_of_a_trade_between_spreads(make_room, join, draw):
    seat = make_room()
    trainee = join(seat.room)
    configure(seat.room, xray=False)
    play(seat, "complex-exposure", 3)
    card = draw(trainee, "auctions")
    assert [card.count(f"{qty} C50 traded at") for qty in (6, 4)] == [1, 1]


def test_step_goes_to_the_situations_next_moment_while_the_bots_trade_elsewhere(make_room, draw):
    seat = make_room(mood="busy")
    play(seat, "allocation")
    began = state_of(seat).seq
    step(seat.room)
    assert "The customer sold its 10 first" in draw(seat, "situation")
    assert seat.room.entries.filter(seq__gt=began, sender=BOTS).exists()
