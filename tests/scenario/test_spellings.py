"""Orders as traders type them. Each right reading is written in the manual's spelling."""

import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.bots import seeded_market
from exchange.scenario.console import complete
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import parse, write
from exchange.scenario.runner import read, run
from exchange.scenario.session import Session

SETUP = """setup standard
strategy VERT +1 C50 -1 C55
series H XYZ 2027-01-15 put 52.5
series FEB55 XYZ 2027-02-19 call 55
order b1 BRK buy 5 C60 0.10
"""

# What follows `order a BRK`, under what it means.
ORDERS = {
    "buy 10 C50 1.10": """buy 10 C50 at 1.10 | buy 10 C50 @ 1.10 | buy 10 C50 @1.10
        buy 10 C50@1.10 | buy 10 C50 limit 1.10 | buy 10 C50 LMT 1.10 | buy 10 C50 1.10 limit
        buy 10 C50 @1.10 LMT | buy 10 C50 limit at $1.10 | buy 10 C50 for 1.10 | B 10 C50 1.10
        buy 10 C50 price=1.10 | buy 10 C50 limit=1.10 | buy 10 C50 px 1.10 | buy 10 C50 1.10 day
        buy 10 C50 1.10 or better | buy 10 C50 1.10 tif=DAY | buy 10 C50 1.10 good for day
        BTO 10 C50 1.10 | buy to close 10 C50 1.10 | buy 10 C50 1.10 to open | bid 10 C50 1.10
        buy 10x C50 1.10 | buy 10 x C50 1.10 | buy 10 contracts of C50 at 1.10 | buy 10 C50 $ 1.10
        buy 10 lots C50 1.10 | buy C50 10@1.10 | buy C50 10 @ 1.10 | buy C50 10 1.10
        buy C50 @1.10 x10 | buy C50 qty=10 price=1.10 | buy C50 1.10 for 10 | buy 10@1.10 C50
        bid 1.10 for 10 C50 | buy 10 C50, 1.10, day; | buy 10 C50 @ 1,10
        buy 10 XYZ270115C00050000 1.10 | buy 10 XYZ   270115C00050000 1.10
        buy 10 O:XYZ270115C00050000 1.10 | buy 10 .XYZ270115C50 1.10 | buy 10 -xyz270115c50 1.10
        buy 10 XYZ Jan 50 call 1.10 | buy 10 XYZ Jan 50 calls at 1.10 | buy 10 Jan 50C 1.10
        buy 10 XYZ 50C 1.10 | buy 10 XYZ-JAN50C 1.10 | buy 10 XYZ 15JAN27 50 C 1.10
        buy 10 XYZ Jan 15, 2027 $50 Call 1.10 | buy 10 XYZ 01/15/2027 50.00 C 1.10
        buy 10 XYZ Jan27 50C 1.10 | buy 10 XYZ Jan 15 50 call 1.10 | buy 10 XYZ 2027-01-15 C50 1.10
        BUY +10 XYZ 100 15 JAN 27 50 CALL @1.10 LMT | buy 10 XYZ 1/15 50c 1.10
        pay 1.10 for 10 C50 | pay $1.10 for 10 lots of Jan 50 call | buy 10 C50 1.10 BTO
        10 C50 1.10 BTO | buy 10 XYZ 50c 110c | buy 10 15/1 50c @ 1.10""",
    "buy 1000 C50 0.95": """buy 1k C50 95c | buy 1K C50 @95c | buy 1k C50 at 95 cents
        buy 1k C50 95¢ | buy C50 1k @ 95c | buy C50 0.95 x1k | buy C50 qty=1k price=95c
        pay 95c for 1k C50 | bid 95c for 1,000 C50 | buy 1k @ 95c C50 | buy 1k Jan 50c 95c
        buy C50 0.95 for 1k""",
    "buy 10 C50 2.00": "pay 2 for 10 C50 | bid $2 for 10 C50",
    "buy 2500 C50 0.95 show=1000 stop=0.90": "buy 2.5k C50 95c stop 90c show 1k",
    "sell 10 H 1.10": """S 10 H 1.10 | STC 10 H 1.10 | sell to open 10 H 1.10 | offer 10 H at 1.10
        SELL -10 XYZ Jan 52.5 put @1.10 | sell 10 XYZ270115P00052500 1.10
        sell 10 .XYZ270115P52.5 1.10 | sell 10 H 1.10 STC | S 10 H 1.10 sell to close
        10 H @ 1.10 STC | sell 10 H 110c""",
    "buy 10 FEB55 1.10": "buy 10 XYZ February 55 call 1.10",
    "buy 10 C50 market": "buy 10 C50 MKT | buy 10 C50 at the market | buy 10 C50 @ mkt day",
    "buy 10 C50 market stop=1.05": """buy 10 C50 market stop 1.05 | buy 10 C50 stop 1.05
        buy 10 C50 STP 1.05 | buy 10 C50 stop at 1.05 | buy 10 C50 stop=1.05
        buy 10 C50 mkt stop = 1.05""",
    "buy 10 C50 1.10 stop=1.05": """buy 10 C50 1.10 stop 1.05 | buy 10 C50 stop 1.05 limit 1.10
        buy 10 C50 limit 1.10 stop 1.05 | buy 10 C50 STP 1.05 LMT 1.10 | buy 10 C50 stop=1.05 1.10
        buy 10 C50 1.10 limit 1.05 stop | buy 10 C50 @1.10 stop @1.05""",
    "buy 10 C50 1.10 customer gtc aon": """buy 10 C50 1.10 cust good till cancelled all or none
        buy 10 C50 1.10 priority customer good-til-canceled all-or-none
        buy 10 C50 1.10 GTC,AON, customer | buy 10 C50 tif gtc aon customer limit 1.10""",
    "buy 10 C50 1.10 professional ioc": "buy 10 C50 1.10 pro immediate or cancel",
    "buy 10 C50 1.10 firm fok": "buy 10 C50 1.10 broker-dealer fill-or-kill",
    "buy 10 C50 1.10 alo show=2": "buy 10 C50 1.10 post only display 2 | B 10 C50 1.10 alo show 2",
    "buy 10 C50 1.10 minqty=5 prefer=MM1": "buy 10 C50 1.10 min 5 preferenced to MM1",
    "buy 10 C50 1.10 directed=MM1": "buy 10 C50 1.10 directed to MM1",
    "buy 10 VERT 0.20": "buy 10 VERT 0.20 debit | buy 10 VERT for 0.20 db | buy 10 VERT 20c",
    "buy 10 VERT -0.20": "buy 10 VERT 0.20 credit | buy 10 VERT @ -0.20",
    "sell 10 VERT 0.20": "sell 10 VERT at 0.20 credit",
    "sell 10 VERT -0.20": "sell 10 VERT 0.20 debit",
    "sell 10 VERT 0.00": "sell 10 VERT at even",
}
QUOTES = {
    "10@1.00 20@1.10": """10 @ 1.00 20 @ 1.10 | 10 at 1.00, 20 at 1.10 | 10@1.00 / 20@1.10
        10@1.00/20@1.10 | 10@1.00 x 20@1.10 | 10@1.00 - 20@1.10 | bid 10@1.00 ask 20@1.10
        offer 20@1.10 bid 10@1.00 | 1.00-1.10 10x20 | 1.00 / 1.10 10 x 20 | 1.00 x 1.10 (10x20)
        10x20 1.00/1.10 | 10 1.00 1.10 20 | 10 1.00 20 1.10 | 1.00x10 1.10x20 | 10 x 1.00 20 x 1.10
        1.00 for 10, 20 at 1.10 | 1.00 (10) 1.10 (20) | 1.00 bid for 10, 20 at 1.10""",
    "1000@0.95 2000@1.10": "1k@95c 2k@1.10 | 95c-1.10 1kx2k | 1k at 95c, 2K at 110c",
    "10@1.00 10@1.10 auto": "1.00 at 1.10 10 up auto",
    "- 10@1.10": "- 10 @ 1.10",
    "10@1.00 -": "10 @1.00 -",
}
OTHERS = {
    "wait 2s": "wait 2 s | wait 2 seconds | wait 2secs | wait for 2 sec | wait 2000 ms",
    "cancel b1": "cxl b1 | cancel order b1 | cancel b1;",
    "modify b1 qty=8 price=0.15": """modify b1 qty 8 price 0.15 | modify b1 8 @ 0.15
        amend b1 to 8@0.15 | change b1 size=8, limit=0.15 | modify b1 qty = 8 at 0.15""",
    "modify b1 price=0.15": "modify b1 0.15 | modify b1 @0.15 | modify b1 15c | modify b1 @ 15c",
    "modify b1 qty=1000": "modify b1 1k | modify b1 qty=1k",
    "pim p BRK buy 1000 C50 0.95 match=0.90": "pim p BRK buy 1k C50 95c match 90c",
    "pim p BRK sell 50 C50 1.05 customer match=1.10": "pim p BRK S 50 C50 @ 1.05 cust match 1.10",
    "pim p BRK buy 50 C50 1.05 customer match": "pim p BRK B 50 Jan 50 call at 1.05 match customer",
    "block p BRK buy 50 C50 1.05 hide=side,size": "block p BRK B 50 C50 @1.05 hide=side,size",
    "respond r BRK2 b1 5 1.05 customer": "respond r BRK2 b1 5@1.05 cust",
    "away CBOE C50 10@1.00 -": "away CBOE XYZ 270115C00050000 10 @ 1.00 -",
    "halt P55": "halt XYZ270115P00055000 | halt XYZ Jan 55 put",
    "strategy S +1 C50 -1 P50": "strategy S +1 XYZ270115C00050000 -1 XYZ Jan 50 put",
    "series N XYZ 2027-03-19 put 50": "series N XYZ Mar 19, 2027 P 50",
    "set XYZ pim-period 500ms": "set XYZ pim-period 500 ms",
    "risk MM1 XYZ period=2s volume=50": "risk MM1 XYZ period 2 s volume 50",
    "expect fills b1 4@0.10 1@0.09": "expect fills b1 4 @ 0.10, 1 at 0.09",
    "expect fills mm1:C50 none": "expect fills MM1:XYZ270115C00050000 none",
    "expect status b1 cancelled 5": "expect status b1 canceled 5",
    "expect bbo C50 10@1.00 -": "expect bbo XYZ270115C00050000 10 @ 1.00 -",
}
SPELLINGS = [
    (start + typed, start + meant)
    for start, table in (("order a BRK ", ORDERS), ("quote MM1 C50 ", QUOTES), ("", OTHERS))
    for meant, listed in table.items()
    for typed in re.split(r" \| |\n +", listed)
]


def reading(line, setup=SETUP):
    return write(list(read(setup + line))[-1].line)


def refusal(line, setup=SETUP):
    with pytest.raises(ScenarioError) as caught:
        run(setup + line)
    return caught.value.cause


def test_each_spelling_has_its_one_meaning():
    wrong = {}
    for typed, meant in SPELLINGS:
        try:
            got = reading(typed)
        except ScenarioError as error:
            got = error.cause
        if got != meant:
            wrong[typed] = got
    assert not wrong


A = "order a BRK "


@pytest.mark.parametrize(
    ("typed", "start", "endings"),
    [
        ("buy 10 C50 1.00", "order o1 BRK ", ["buy 10 C50 1.00"]),
        ("S 10 C50 @ 1.00 day", "order o1 BRK ", ["sell 10 C50 1.00"]),
        ("BRK2 buy 10 C50 mkt", "order o1 BRK2 ", ["buy 10 C50 market"]),
        ("order a buy 10 C50 1.00", A, ["buy 10 C50 1.00"]),
        ("a BRK buy 10 C50 1.00", A, ["buy 10 C50 1.00"]),
        (A + "buy 10 50C 1.00", A, ["buy 10 C50 1.00"]),
        (A + "buy 10 50 put 1.00", A, ["buy 10 P50 1.00"]),
        (A + "buy 10 XYZ 55 call 1.00", A, ["buy 10 C55 1.00", "buy 10 FEB55 1.00"]),
        (A + "buy C50 2 10", A, ["buy 2 C50 10", "buy 10 C50 2"]),
        (A + "buy -10 C50 1.00", A, ["buy 10 C50 1.00", "sell 10 C50 1.00"]),
        (A + "buy 10 C50 1.10 STC", A, ["buy 10 C50 1.10", "sell 10 C50 1.10"]),
        (A + "bid 2 for 10 C50", A, ["buy 10 C50 2", "buy 2 C50 10"]),
        (A + "buy 10 C50 1.10 50c", A + "buy 10 C50 ", ["1.10", "0.50"]),
        (A + "buy 10 50c 95c", A, ["buy 10 C50 0.95"]),
        ("pay 95c for 1k C50", "order o1 BRK ", ["buy 1000 C50 0.95"]),
        (A + "buy 10 C50 mkt 1.00", A + "buy 10 C50 ", ["1.00", "market"]),
        (A + "buy 10 C50 1.00 day gtc", A + "buy 10 C50 ", ["1.00 gtc", "1.00"]),
        (A + "buy 10 C50 1.05 stop", A + "buy 10 C50 ", ["1.05 stop=1.05", "market stop=1.05"]),
        (A + "buy 1 C50 stop limit 2 3", A + "buy 1 C50 ", ["3 stop=2", "2 stop=3"]),
        (A + "buy 1 C50 2 stop 3 limit", A + "buy 1 C50 ", ["3 stop=2", "2 stop=3"]),
        (A + "buy 10 VERT -0.20 credit", A + "buy 10 VERT ", ["0.20", "-0.20"]),
        ("quote MM1 C50 10 @ 1.00", "quote MM1 C50 ", ["10@1.00 -", "- 10@1.00"]),
        ("quote MM1 C50 ask 10@1.00", "quote MM1 C50 ", ["- 10@1.00"]),
        ("quote MM1 C50 1.00/1.10", "quote MM1 C50 ", ["10@1.00 10@1.10"]),
        ("modify b1 8", "modify b1 ", ["qty=8", "price=8"]),
        ("wait 2", "wait ", ["2ms", "2s"]),
    ],
)
def test_what_is_unclear_is_refused_with_lines_that_run(typed, start, endings):
    offered = re.findall("`(.*?)`", refusal(typed))
    assert offered == [start + ending for ending in endings]
    for line in offered:
        run(SETUP + line)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ("C50 1.00 gtd", "no gtd orders"),
        ("C50 limit", "a price, or market, is missing"),
        ("C50 mkt stop", "a stop price is missing"),
        ("C50 1.00 reserve 5", "'reserve' is not a flag"),
        ("XYZ 1/2/2027 50 call 1.00", "2027-01-02 or 2027-02-01"),
        ("XYZ270219C00050000 1.00", "not a declared series"),
        ("XYZ 1/2 50 call 1.00", "Jan 2 or Feb 1"),
        ("Jan 50c", "a price, or market, is missing"),
        ("XYZ 50c", "XYZ is a class, not a series"),
        ("C50 1k", "'1k' is not a price"),
        ("C50 0.95c", "'0.95c' is not a price"),
        ("ABC Jan 50 call 1.00", "not a declared series"),
    ],
)
def test_nothing_is_guessed(terms, cause):
    assert cause in refusal(f"{A}buy 10 {terms}")


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (A + "pay 2 C50 10", "pay takes a price, for, a size"),
        (A + "pay 0.20 for 10 VERT credit", "pays or takes a credit"),
        (A + "buy 95c C50 1.00", "a quantity is missing"),
        (A + "10 C50 1.00 prefer STC", "'10' is not"),
        ("buy 10 C50 1.10 STC", "type `order o1 BRK buy 10 C50 1.10 STC`"),
    ],
)
def test_no_side_size_or_price_is_guessed(typed, cause):
    assert cause in refusal(typed)


@pytest.mark.parametrize(
    "word", ["at", "b", "s", "day", "mkt", "limit", "stop", "lots", "x", "5m", "1k", "pay", "stc"]
)
def test_a_name_may_be_one_of_the_new_words(word):
    name = word.upper()
    setup = f"setup standard\nmember {name} cmm XYZ\nseries {name} XYZ 2027-02-19 call 50\n"
    strict = f"order {word} {name} buy 10 {name} 1.10 gtc prefer={name}"
    assert reading(strict, setup) == strict
    assert reading(f"order {word} {word} B 10 {word} 1.10 gtc prefer {word}", setup) == strict
    auction = f"pim {word} {name} sell 50 {name} 1.10"
    assert reading(f"pim {word} {word} S 50 {word} @ 1.10", setup) == auction


def test_a_declared_name_outranks_the_terms_that_it_spells():
    setup = "setup standard\nseries XYZ270115C00050000 XYZ 2027-02-19 put 60\n"
    assert reading("halt XYZ270115C00050000", setup) == "halt XYZ270115C00050000"
    session = run(setup).session
    run("halt XYZ270115C00050000", session)
    assert session.market.books["C50"].state == "open"


def test_a_suggestion_never_swaps_a_call_and_a_put():
    seeded = Session()
    for command in seeded_market():
        seeded.run(command)
    shapes = ["50{}", "51{}", "{}5", "{}500", "{}-50", "{}5O", "XYZ-JAN51{}", "XYZ-JA50{}", "X50{}"]
    for session in (run("setup standard").session, seeded):
        for right in ("call", "put"):
            offered = []
            for name in (shape.format(x) for shape in shapes for x in (right, right[0])):
                with pytest.raises(ScenarioError) as caught:
                    run(f"halt {name}", session)
                offered += re.findall(r"[\w-]+", caught.value.cause.partition("mean")[2])
            books = session.market.books
            assert {books[name].right for name in offered if name in books} == {right}


def test_completion_carries_on_after_another_spelling():
    session = run(SETUP).session
    assert complete(A + "B 10 P5", session).options == ["P50", "P55"]
    assert complete(A + "B 10 C50 @ 1.10 gt", session).options == ["gtc"]


PIECES = sorted({word for typed, _ in SPELLINGS for word in typed.split()} | {*"=@,;$-/"})


@settings(max_examples=600, deadline=None, derandomize=True)
@given(st.sampled_from(SPELLINGS), st.integers(1, 9), st.lists(st.sampled_from(PIECES), max_size=3))
def test_a_damaged_spelling_is_refused_or_written_back_strictly(spelling, place, pieces):
    words = spelling[0].split()
    words[place : place + 1] = pieces
    complete(" ".join(words) + " ")
    with suppress(ScenarioError):
        line = parse(" ".join(words))
        assert parse(write(line)) == line
