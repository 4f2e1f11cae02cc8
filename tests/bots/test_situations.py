"""Each situation is played to its end in a busy room, and must turn out as its captions say."""

from collections import Counter

import pytest
from msgspec.structs import replace

from exchange.bots import HOME_SERIES, SITUATIONS, CannotStage
from exchange.bots.script import UNPLANNED
from exchange.model import commands as c
from exchange.model import events as e
from exchange.model.catalogue import RULES
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, FILINGS, SELL
from exchange.scenario.words.lessons import PANELS
from tests.support.bots import LiveRoom

AT_LEAST = {"F": {"F"}, "P": {"F", "P"}}


def check_citation(cited):
    """A sentence cites a rule that has a page, and claims no firmer basis than the page has."""
    assert cited.rule_id in RULES, cited
    rule, basis = RULES[cited.rule_id], cited.statement.basis
    if basis != "A":
        assert AT_LEAST[basis] & {each.basis for each in rule.statements + rule.before}, cited


class Played:
    """What happened in the staged series, from its first caption to its last."""

    def __init__(self, room, name, series, meanwhile=None):
        self.room, self.market = room, room.market
        self.series = room.bots.stage(name, series)
        room.play(60, until=lambda: room.bots.showing.captions)
        self.narration = room.bots.showing
        self.since, began = len(room.log), room.market.now
        self.captions = set()
        if meanwhile:
            meanwhile()
        room.play(90, until=self._over)
        assert room.bots.showing is None
        self.seconds = (room.market.now - began) / 1000
        # Checked at every playing, since some sentences are said only under certain settings.
        for caption in self.narration.captions:
            assert caption.public.rule == caption.xray.rule
            if caption.xray.rule:
                check_citation(caption.xray.rule)

    def disturbed_captions(self):
        """Those whose market something changed before the script's next step."""
        narration, found = self.narration, []
        ends = [*(each.at for each in narration.captions[1:]), narration.ended_at]
        for caption, end in zip(narration.captions, ends, strict=True):
            alone = replace(narration, captions=[replace(caption)])
            entries = self.room.session.history.entries(caption.seq)
            if alone.notice(0, [x for entry in entries for x in entry.events if x.at < end]):
                found.append(caption.xray.text)
        return found

    def _over(self):
        if showing := self.room.bots.showing:
            self.captions.add(showing.caption)
        return showing is None

    def events(self, kind=e.Event):
        return [x for x in self.room.events(kind, self.since) if x.instrument == self.series]

    def all_events(self, kind):
        return self.room.events(kind, self.since)

    def trades(self):
        return [(x.maker.member, x.qty) for x in self.events(e.Traded)]

    def cancelled(self, kind="order"):
        return [(x.qty, x.rule) for x in self.events(e.Cancelled) if x.kind == kind]


def allocation(played):
    # 10 to the customer; 40% of 90 to the PMM; 54 shared 100 to 50.
    assert played.trades() == [("BOT-BRK1", 10), ("PMM", 36), ("BOT-MM1", 36), ("BOT-MM2", 18)]


def stop_cascade(played):
    assert sum(x.reason is Reason.STOP_ELECTED for x in played.events()) == 3
    prices = [x.price for x in played.events(e.Traded)]
    assert len(set(prices)) == 4
    assert prices == sorted(prices, reverse=True)


def directed_order(played):
    assert played.trades() == [("BOT-MM2", 10), ("BOT-MM1", 20)]
    first, last = played.events(e.Traded)
    assert last.at - first.at == 1000


def atr_sweep(played):
    # 10 are offered at the best, and at 0.05, 0.10, 0.30 and 0.60 above it, rounded up. The range
    # is 0.10 to 0.25, so the last two are always beyond it.
    book = played.market.books[played.series]
    prices = [x.price for x in played.events(e.Traded)]
    assert played.cancelled() == [(20, "714(b)(1)(ii)")]
    assert {qty for _, qty in played.trades()} == {10}
    assert prices[-1] <= prices[0] + book.values.atr < book.sides[SELL].bbo().price


def price_levels(played):
    assert played.trades() == [*[("BOT-BRK2", 5)] * 5, ("PMM", 15), ("BOT-BRK2", 5)]
    fill, released = played.events(e.Traded)[-2:]
    assert (fill.rule, fill.price < released.price) == ("803(c)(1)", True)


def stock_into_band(played):
    assert [x.state for x in played.all_events(e.LuldChanged)] == ["straddle", "limit", "normal"]
    rule = "703A(b)(1)" if "protections" in played.market.before else "702(d)(2)"
    assert [x.rule for x in played.events(e.Rejected)] == [rule]
    assert played.trades() == [("BOT-MM1", 5)]


def halt_in_auction(played):
    assert [x.state for x in played.all_events(e.StateChanged)] == ["halted", "open"]
    if "protections" in played.market.before:
        assert played.trades() == [("BOT-MM2", 40), ("BOT-BRK1", 40), ("BOT-BRK1", 20)]
    else:
        assert played.cancelled("agency") == [(100, "723(d)(5)")]
        assert played.trades() == []


def risk_trip(played):
    option_class = played.market.books[played.series].option_class
    assert played.trades() == [("BOT-MM1", 20)] * 3
    for book in played.market.books_of(option_class.name):
        assert "BOT-MM1" not in book.sides[SELL].quotes
    risk = played.market.members["BOT-MM1"].risk[option_class.name]
    assert (risk.period, risk.thresholds["volume"]) == (1000, 5000)


def better_price_away(played):
    assert played.trades() == [("BOT-MM2", 10), ("BOT-MM1", 10)]
    assert [x.qty for x in played.events(e.AwayFilled)] == [20]


def router_outage(played):
    assert played.cancelled() == [(15, "1903.02")]
    assert [x.qty for x in played.events(e.AwayFilled)] == [15]
    assert played.market.router_up


def late_away_fill(played):
    (fill,) = played.events(e.AwayFilled)
    assert (fill.qty, fill.member) == (15, played.market.router)
    assert len(played.market.office.positions) == 1
    assert played.market.books[played.series].values.route_latency == 0


def pim(played):
    assert played.trades() == [("BOT-MM1", 20), ("BOT-BRK1", 40), ("BOT-MM2", 40)]


def facilitation(played):
    # 50 improve; 40% of 200 is guaranteed; 70 are left.
    assert played.trades() == [("BOT-BRK3", 20), ("BOT-MM1", 30), ("BOT-BRK1", 80), ("BOT-MM2", 70)]
    price = played.events(e.BroadcastStarted)[0].price
    assert [price - x.price for x in played.events(e.Traded)] == [0, 2, 0, 0]


def solicitation(played):
    assert played.trades() == [("BOT-BRK2", 500)]
    assert played.cancelled("agency") == [(500, "716(e)")]


def block(played):
    assert played.trades() == [("BOT-MM1", 40), ("BOT-MM2", 60)]
    price = played.events(e.BroadcastStarted)[0].price
    assert {price - x.price for x in played.events(e.Traded)} == {1}


def legging_orders(played):
    first, second = played.events(e.LeggingPlaced)
    assert second.price > first.price
    (trade,) = played.events(e.Traded)
    assert (trade.maker.kind, trade.qty, trade.price) == ("legging", 10, second.price)
    assert str(played.room.session.status(trade.maker.order)) == "filled"
    assert (trade.maker.member, trade.taker.member) == ("BOT-BRK1", "BOT-BRK2")


def legging_removed(played):
    here = [x.rule for x in played.events(e.LeggingRemoved)]
    assert here == ["O3.7(k)(4)(i)", "O3.7(k)(4)(ii)"]
    parent = played.narration.captions[-1].order
    last = [x for x in played.all_events(e.LeggingRemoved) if x.order == parent][-1]
    assert (last.rule, last.instrument != played.series) == ("O3.7(k)(4)(iv)", True)
    assert played.trades() == []


def complex_exposure(played):
    parent = played.events(e.Traded)[0].taker.order
    fills = [x for x in played.all_events(e.ComplexFilled) if x.order == parent]
    assert [(x.qty, fills[-1].price - x.price) for x in fills] == [(6, 3), (4, 0)]


def rotation_imbalance(played):
    assert played.trades() == [("PMM", 20), ("BOT-BRK2", 30)]
    assert len({x.price for x in played.events(e.Traded)}) == 1
    assert played.market.books[played.series].state == "open"


def stock_halt(played):
    assert played.trades() == [("BOT-BRK2", 20)]
    option_class = played.market.books[played.series].option_class
    assert {book.state for book in played.market.books_of(option_class.name)} == {"open"}


def strategy_pim(played):
    # 20 improve; 40% of 100 is guaranteed; 40 are left.
    assert played.trades() == [("BOT-MM1", 20), ("BOT-BRK1", 40), ("BOT-MM2", 40)]


def strategy_protection(played):
    assert [x.rule for x in played.all_events(e.Rejected)] == ["O3.16(b)"]
    assert played.trades() == [("BOT-MM1", 10)]


OUTCOMES = {name: globals()[name.replace("-", "_")] for name in SITUATIONS}
# One series of each category, and one across the break in its increments.
ROOMS = [
    (1, (), "busy", HOME_SERIES),
    (2, (), "volatile", "ABC-FEB20P"),
    (3, FILINGS, "busy", "IDX-JAN100C"),
    (4, ("directed", "protections"), "calm", "XYZ-FEB50C"),
]


@pytest.mark.parametrize(
    ("name", "seed", "before", "mood", "series"),
    [(name, *room) for name in SITUATIONS for room in ROOMS if SITUATIONS[name].applies(room[1])],
)
def test_it_turns_out_as_promised_in_a_live_room(name, seed, before, mood, series):
    room = LiveRoom(mood=mood, seed=seed, before=before)
    room.bots.watched = {series}
    room.play(4)
    played = Played(room, name, series)

    assert played.series == series
    OUTCOMES[name](played)
    assert UNPLANNED.text not in played.captions
    assert 5 <= played.seconds <= 60
    assert not room.events(e.Violation)
    # Each has a before and an after, an order to walk through, and no name in a member's captions.
    captions = played.narration.captions
    assert len(captions) >= 2
    assert [x.last for x in captions] == [False] * (len(captions) - 1) + [True]
    assert played.disturbed_captions() == []
    assert room.session.history.order(captions[-1].order)
    assert not [x.public for x in captions if "BOT-" in repr(x.public) or x.public.then]


@pytest.mark.parametrize("name", SITUATIONS)
def test_it_plays_in_a_bare_room_with_the_bots_off(name):
    missing = SITUATIONS[name].not_in_force
    room = LiveRoom(
        f"rules {f'before {missing}' if missing else 'current'}\nsetup standard",
        "off",
        audited=True,
    )
    played = Played(room, name, "")
    OUTCOMES[name](played)
    assert UNPLANNED.text not in played.captions
    assert SITUATIONS[name].panel in PANELS
    assert room.bots.next_due is None


def test_the_bots_leave_the_series_alone_for_a_while_and_then_return():
    room = LiveRoom(mood="busy")
    Played(room, "atr-sweep", HOME_SERIES)

    def sent_there(seconds):
        sent = room.play(seconds)
        return Counter(type(x) for x in sent if getattr(x, "series", "") == HOME_SERIES)

    assert not sent_there(14)
    assert sent_there(10)[c.EnterQuote] >= 3


def test_it_moves_to_a_neighbour_rather_than_trade_with_a_persons_order():
    room = LiveRoom()
    room.by_hand(f"order mine BRK buy 5 {HOME_SERIES} 2.20 customer")
    played = Played(room, "stop-cascade", HOME_SERIES)
    assert played.series in ("XYZ-JAN48C", "XYZ-JAN52C")
    stop_cascade(played)
    assert str(room.session.status("mine")) == "resting 5"


def test_the_risk_counter_starts_from_nothing_after_another_situation():
    room = LiveRoom("setup standard", "off")
    Played(room, "allocation", "C50")  # in which BOT-MM1 sells 36
    played = Played(room, "risk-trip", "C50")
    risk_trip(played)
    assert "The volume counter of BOT-MM1 is at 20." in played.captions


def played_with(setting, name, before="current"):
    room = LiveRoom(f"rules {before}\nsetup standard\n{setting}", "off")
    played = Played(room, name, "C50")
    assert UNPLANNED.text not in played.captions
    assert played.narration.captions[-1].last
    return played


@pytest.mark.parametrize(
    ("atr", "bought"), [("0.01", 10), ("0.05", 20), ("0.15", 30), ("0.50", 40), ("2.00", 50)]
)
def test_a_wider_range_fills_more_of_the_same_book(atr, bought):
    played = played_with(f"set XYZ atr {atr}", "atr-sweep")
    assert sum(qty for _, qty in played.trades()) == bought


def test_a_posting_period_has_a_caption_of_its_own():
    # The limit moves from 0.15 above the best to 0.30, which takes one more offer.
    played = played_with("set XYZ atr 0.15\nset XYZ atr-postings 1", "atr-sweep")
    assert "The other 20 wait at the limit" in played.narration.captions[1].xray.text
    assert played.cancelled() == [(10, "714(b)(1)(ii)")]


@pytest.mark.parametrize(("levels", "from_pmm"), [(1, 35), (3, 25), (6, 15), (7, 15), (10, 15)])
def test_more_price_levels_leave_less_for_the_pmm(levels, from_pmm):
    # Of 45, each level takes 5, and 5 are released. Past the sixth level stands the PMM's quote.
    played = played_with(f"set XYZ price-levels {levels}", "price-levels", "before protections")
    assert sum(qty for member, qty in played.trades() if member == "PMM") == from_pmm
    assert any(x.rule == "803(c)(1)" for x in played.events(e.Traded)) == (levels < 7)


@pytest.mark.parametrize(
    ("period", "here", "routed"),
    [
        ("60ms", [("BOT-MM1", 20)], 20),
        ("61ms", [("BOT-MM2", 10), ("BOT-MM1", 10)], 20),
        ("500ms", [("BOT-BRK2", 20), ("BOT-MM2", 10)], 10),
    ],
)
def test_a_longer_flash_lets_more_members_respond(period, here, routed):
    played = played_with(f"set XYZ flash-period {period}", "better-price-away")
    assert sorted(played.trades()) == sorted(here)
    assert [x.qty for x in played.events(e.AwayFilled)] == [routed]


@pytest.mark.parametrize(("period", "legged_in"), [("50ms", 10), ("100ms", 4), ("1s", 0)])
def test_a_longer_exposure_leaves_less_to_leg_in(period, legged_in):
    played = played_with(f"set XYZ complex-exposure-period {period}", "complex-exposure")
    assert sum(qty for member, qty in played.trades() if member == "BOT-MM1") == legged_in


@pytest.mark.parametrize("name", [name for name, each in SITUATIONS.items() if each.applies(())])
def test_a_halt_by_hand_does_not_strand_it_and_no_caption_claims_success(name):
    room = LiveRoom("setup standard", "off")
    played = Played(room, name, "C50", meanwhile=lambda: room.by_hand("halt XYZ"))
    assert UNPLANNED.text in played.captions
    assert room.market.router_up
    assert room.market.classes["XYZ"].luld == "normal"


def test_a_trainee_who_joins_in_is_not_told_the_planned_outcome():
    room = LiveRoom("setup standard", "off")

    def win_the_flash():
        room.play(10, until=lambda: room.market.broadcasts)
        ((name, flash),) = room.market.broadcasts.items()
        room.apply(c.Respond("mine", "MM1", name, 40, flash.price))

    played = Played(room, "better-price-away", "C50", meanwhile=win_the_flash)
    assert not played.events(e.AwayFilled)
    assert UNPLANNED.text in played.captions
    assert not any("were routed" in caption for caption in played.captions)


@pytest.mark.parametrize(
    ("name", "disturbed"),
    [
        ("router-outage", lambda market: not market.router_up),
        ("late-away-fill", lambda market: market.books["C50"].values.route_latency),
        ("halt-in-auction", lambda market: market.books["P55"].state == "halted"),
        ("rotation-imbalance", lambda market: market.books["C50"].state == "halted"),
        ("stock-halt", lambda market: market.books["P55"].state == "halted"),
        ("strategy-protection", lambda market: market.books["C50"].values.strategy_protection),
        ("stock-into-band", lambda market: market.classes["XYZ"].luld == "limit"),
        ("risk-trip", lambda market: market.members["BOT-MM1"].risk["XYZ"].period != 1000),
    ],
)
def test_ending_it_early_puts_the_room_back(name, disturbed):
    room = LiveRoom("setup standard", "off")
    room.bots.stage(name, "C50")
    room.play(0.1)
    room.play(60, until=lambda: disturbed(room.market))
    assert disturbed(room.market)
    room.bots.stage("")
    room.play(0)
    assert room.bots.showing is None
    assert not disturbed(room.market)


@pytest.mark.parametrize(
    ("script", "name", "message"),
    [
        ("setup standard", "nonsense", "no situation called 'nonsense'"),
        ("setup standard", "directed-order", "under this room’s filings"),
        ("rules before protections\nsetup standard", "atr-sweep", "under this room’s filings"),
        ("setup standard\nhalt XYZ", "pim", "No series is open"),
        ("setup standard\nluld XYZ limit", "atr-sweep", "Limit or Straddle State"),
        ("setup standard\nrouter down", "late-away-fill", "router is down"),
        ("setup standard\nset all legging off", "legging-orders", "switched off"),
    ],
)
def test_a_refusal_names_its_cause(script, name, message):
    with pytest.raises(CannotStage, match=message):
        LiveRoom(script).bots.stage(name, "C50")


def test_one_plays_at_a_time():
    room = LiveRoom("setup standard")
    room.bots.stage("pim")
    with pytest.raises(CannotStage, match="still playing"):
        room.bots.stage("block")


@pytest.mark.parametrize("names", [("XYZ-JAN40C", "XYZ-JAN60P"), ("XYZ-FEB40C", "XYZ-FEB60P")])
def test_every_expiry_follows_the_stock_to_its_band(names):
    room = LiveRoom(mood="off")

    def bids():
        return [room.market.books[name].sides[BUY].bbo_price() for name in names]

    call, put = bids()
    room.bots.stage("stock-into-band", HOME_SERIES)
    room.play(60, until=lambda: room.market.classes["XYZ"].luld == "limit")
    # Both are deep in the money, so each moves by most of the stock's 2.50.
    assert bids()[0] > call + 175 and bids()[1] < put - 175


@pytest.mark.parametrize("names", [("halt-in-auction",), ("legging-removed", "risk-trip")])
def test_no_series_is_left_without_quotes(names):
    room = LiveRoom(mood="off")
    for name in names:
        Played(room, name, HOME_SERIES)
    assert not [book.name for book in room.market.books_of("XYZ") if not book.sides[SELL].quotes]


def test_the_bots_spreads_leave_the_class_and_a_persons_stays():
    room = LiveRoom(mood="busy")
    room.by_hand("order mine BRK buy 5 XYZ-CALENDAR 0.05")

    def spreads():
        return [x.id for x in room.market.orders.values() if x.instrument in in_class]

    in_class = [name for name in room.market.strategies if name.startswith("XYZ")]
    assert len(spreads()) > 1
    Played(room, "solicitation", HOME_SERIES)
    assert spreads() == ["mine"]
