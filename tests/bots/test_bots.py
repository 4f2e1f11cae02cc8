from collections import Counter

import pytest

from exchange.bots import HOME_SERIES, is_bot
from exchange.bots.customers import MOST_ORDERS
from exchange.model import commands as c
from exchange.model import events as e
from exchange.model.prices import Lot, dollars
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL
from tests.support.bots import LiveRoom


def quoting(book):
    return set(book.sides[SELL].quotes)


def middle(book):
    return ((book.sides[BUY].nbbo_price() or 0) + book.sides[SELL].nbbo_price()) / 2


@pytest.fixture(scope="module")
def long_day():
    room = LiveRoom(mood="busy")
    room.opening = {name: middle(book) for name, book in room.market.books.items()}
    room.samples = []
    for _ in range(60):
        room.play(10)
        room.samples.append((len(room.market.orders), room.market.classes["XYZ"].legging_orders))
    return room


def test_off_means_off():
    room = LiveRoom(mood="off")
    assert room.bots.next_due is None
    assert list(room.bots.act()) == []


def test_calm_is_a_few_commands_a_second_and_busy_is_more():
    calm, busy = (len(LiveRoom(mood=mood).play(60)) for mood in ("calm", "busy"))
    assert 60 < calm < 4 * 60
    assert 2 * calm < busy < 15 * 60


def test_a_volatile_stock_moves_further():
    def travel(mood):
        sent = LiveRoom(mood=mood).play(90)
        bids = [x.bid for x in sent if isinstance(x, c.StockQuote) and x.option_class == "XYZ"]
        return max(bids) - min(bids)

    assert travel("volatile") > 2 * travel("calm") > 0


def test_the_same_seed_gives_the_same_day():
    days = [LiveRoom(mood="busy", seed=seed).play(10) for seed in (1, 1, 2)]
    assert days[0] == days[1] != days[2]


def test_the_market_stays_bounded_and_sensible(long_day):
    market = long_day.market
    assert max(orders for orders, _ in long_day.samples) < MOST_ORDERS + 15
    assert len(market.strategies) < 12
    for name, book in market.books.items():
        assert quoting(book), name
        assert abs(middle(book) - long_day.opening[name]) < 60, name
    assert all(each.luld == "normal" for each in market.classes.values())
    assert not long_day.events(e.Violation)
    assert len(long_day.events(e.Rejected)) < len(long_day.log) / 200


def test_legging_orders_are_usually_on_show(long_day):
    assert sum(legging > 0 for _, legging in long_day.samples) > 0.75 * len(long_day.samples)


def test_they_start_and_answer_each_kind_of_broadcast(long_day):
    kinds = {event.order: event.kind for event in long_day.events(e.BroadcastStarted)}
    answered = {kinds[x.related] for x in long_day.events(e.Accepted) if x.kind == "response"}
    assert answered == {"pim", "block", "facilitate", "solicit", "flash", "complex"}
    assert long_day.events(e.AwayFilled)


def test_they_send_every_type_of_order(long_day):
    flags = [event.flags for event in long_day.events(e.Accepted)]
    used = {name for each in flags for name in each.__struct_fields__ if getattr(each, name)}
    assert set(c.Flags.__struct_fields__) - used == {"minqty", "every", "directed"}


def test_much_of_the_trading_is_where_people_are_looking(long_day):
    trades = Counter(event.instrument for event in long_day.events(e.Traded))
    assert trades[HOME_SERIES] > trades.total() / 5


@pytest.mark.parametrize("rules", ["current", "before all"])
def test_a_volatile_room_passes_the_audit(rules):
    room = LiveRoom(f"rules {rules}\nsetup standard", "volatile", audited=True)
    room.play(40)
    assert len(room.events(e.Traded)) > 20


def test_a_restart_carries_on_without_reusing_an_id_or_moving_prices():
    room = LiveRoom(mood="busy")
    opening = middle(room.market.books["XYZ-FEB50C"])
    for _ in range(20):
        room.restart("busy")
        room.play(3)
    assert sum(isinstance(command, c.EnterOrder) for command, _ in room.log) > 80
    assert abs(middle(room.market.books["XYZ-FEB50C"]) - opening) < 15


@pytest.mark.parametrize("member", ["PMM", "BOT-MM1", "BOT-BRK1"])
def test_they_step_aside_for_a_member_that_a_person_acts_as(member):
    room = LiveRoom(mood="busy")
    theirs = {name for name, order in room.market.orders.items() if order.member == member}
    room.bots.occupied = {member}
    sent = room.play(40)
    assert not [command for command in sent if getattr(command, "member", "") == member]
    assert not [x for x in sent if isinstance(x, c.Cancel | c.Modify) and x.id in theirs]
    room.bots.occupied = set()
    assert [command for command in room.play(20) if getattr(command, "member", "") == member]


def test_they_never_act_for_peoples_own_members(long_day):
    members = {getattr(command, "member", "PMM") for command, _ in long_day.log}
    assert {member for member in members if not is_bot(member)} == {"PMM"}


def test_they_respect_an_away_quote_set_by_hand():
    room = LiveRoom(mood="busy")
    book = room.market.books["XYZ-FEB48C"]
    room.bots.watched = {book.name}
    offer = book.sides[SELL].nbbo_price() - 5
    room.by_hand(f"away CBOE {book.name} - 77@{dollars(offer)}")
    room.play(50)
    assert book.sides[SELL].away["CBOE"] == Lot(77, offer)
    assert book.sides[BUY].nbbo_price() < offer


def test_they_requote_after_a_halt_and_not_during_it():
    room = LiveRoom()
    books = room.market.books_of("XYZ")
    room.by_hand("halt XYZ")
    room.play(10)
    assert not any(quoting(book) for book in books)
    room.by_hand("open XYZ")
    room.play(6)
    assert all(len(quoting(book)) == 3 for book in books)


def test_they_requote_after_a_risk_removal_once_people_have_seen_it():
    room = LiveRoom()
    book = room.market.books["ABC-JAN18C"]
    price = dollars(book.sides[SELL].quotes["PMM"].price)
    room.by_hand(f"risk PMM ABC volume=1\norder b1 BRK buy 100 {book.name} {price} iso")
    assert not any("PMM" in quoting(each) for each in room.market.books_of("ABC"))
    room.by_hand("risk PMM ABC volume=5000")
    room.play(1)
    assert sum("PMM" in quoting(each) for each in room.market.books_of("ABC")) < 5
    room.play(8)
    assert all("PMM" in quoting(each) for each in room.market.books_of("ABC"))


def test_they_reenter_half_a_minute_after_a_market_wide_removal():
    room = LiveRoom()
    room.by_hand("risk PMM all removals=1 gemini=on\ngemini-removal PMM\ngemini-removal PMM")
    assert not [x for x in room.play(25) if isinstance(x, c.EnterQuote) and x.member == "PMM"]
    room.play(20)
    assert "PMM" in quoting(room.market.books[HOME_SERIES])


def test_they_follow_a_stock_moved_by_hand():
    room = LiveRoom()
    book = room.market.books["XYZ-JAN40C"]
    was = middle(book)
    room.by_hand("stock XYZ 51.99 52.01")
    room.play(15)
    assert 170 < middle(book) - was < 215
    assert not room.events(e.Violation)


def test_they_leave_a_limit_state_set_by_hand():
    room = LiveRoom(mood="volatile")
    room.by_hand("luld XYZ limit")
    room.play(20)
    assert room.market.classes["XYZ"].luld == "limit"


def test_they_answer_a_persons_auction_while_there_is_time():
    room = LiveRoom()
    price = dollars(room.market.books["XYZ-FEB50P"].sides[SELL].nbbo_price() - 1)
    room.by_hand(f"pim a1 BRK buy 100 XYZ-FEB50P {price} customer")
    assert not [x for x in room.play(0.015) if isinstance(x, c.Respond)]
    responses = [x for x in room.play(0.06) if isinstance(x, c.Respond) and x.target == "a1"]
    room.play(0.1)
    assert responses
    assert all(room.session.history.order(each.id).filled for each in responses[:1])


OLD_ROOM = """
rules before all
setup standard
set XYZ price-levels 1
directed PMM on
quote PMM C50 10@1.00 5@1.10
quote MM1 C50 10@1.00 50@1.20
"""


def test_as_the_pmm_they_deal_with_a_held_order_unless_a_person_does():
    room = LiveRoom(OLD_ROOM + "order b1 BRK buy 20 C50 1.20 customer")
    room.bots.occupied = {"PMM"}
    room.play(10)
    assert str(room.session.status("b1")) == "held 15"
    room.bots.occupied = set()
    assert c.Release("b1") in room.play(5)
    assert not getattr(room.market.orders.get("b1"), "held", 0)


@pytest.mark.parametrize("seed", range(3))
def test_as_the_directed_market_maker_they_act_within_the_second(seed):
    room = LiveRoom(OLD_ROOM, seed=seed)
    room.by_hand("order d1 BRK buy 5 C50 1.10 customer directed=PMM")
    room.play(3)
    reasons = {event.reason for event in room.events(e.Noted) if event.order == "d1"}
    assert reasons & {Reason.DIRECTED_RELEASED, Reason.DIRECTED_INTO_PIM}
    assert Reason.DIRECTED_TIMED_OUT not in reasons
    assert not room.events(e.Violation)


@pytest.mark.parametrize(
    "script", ["rules current", "class XYZ penny", "class XYZ penny\nmember BOT-BRK1 cmm XYZ"]
)
def test_a_room_with_no_series_gives_them_nothing_to_do(script):
    assert LiveRoom(script).play(5) == []


def test_a_bare_room_from_a_scenario_comes_alive():
    room = LiveRoom("setup standard\nquote MM1 C50 10@1.00 10@1.10", mood="busy")
    room.play(40)
    assert all(len(quoting(book) - {"MM1"}) == 3 for book in room.market.books.values())
    assert 90 < middle(room.market.books["C50"]) < 120
    assert room.events(e.Traded)
    assert room.events(e.LeggingPlaced)


def test_a_class_listed_later_gets_market_makers():
    room = LiveRoom()
    room.by_hand("class NEW penny\nseries N10 NEW 2027-03-19 call 10\nopen NEW")
    room.play(5)
    assert len(quoting(room.market.books["N10"])) == 3


def test_in_a_large_chain_they_centre_on_the_imported_prices():
    lines, imported = ["class BIG penny", "stock BIG 399.99 400.01"], {}
    for strike in range(100, 700):
        for right, intrinsic in (("call", 400 - strike), ("put", strike - 400)):
            name = f"{right}{strike}".upper()
            # Invented prices that no single volatility would give.
            bid = max(0, intrinsic) * 100 + max(0, 900 - 20 * abs(intrinsic))
            imported[name] = bid + 10
            lines.append(f"series {name} BIG 2027-01-15 {right} {strike}")
            bid_text = f"10@{dollars(bid)}" if bid else "-"
            lines.append(f"away NBBO {name} {bid_text} 10@{dollars(bid + 20)}")
    room = LiveRoom("\n".join([*lines, "open BIG"]))
    room.bots.watched = {"PUT650"}

    assert len(room.play(1)) < 120
    assert quoting(room.market.books["PUT650"])
    room.play(75)
    assert not room.events(e.Violation)
    for name, book in room.market.books.items():
        assert quoting(book), name
        # The stock strays by up to 0.3%, which is 1.20 for an option deep in the money.
        assert abs(middle(book) - imported[name]) <= (140 if imported[name] > 10 else 15), name
