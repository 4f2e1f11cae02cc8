import datetime
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.model import commands as c
from exchange.model.prices import Lot
from exchange.model.terms import BUY, FILINGS, SELL
from exchange.scenario import runner, text
from exchange.scenario.grammar import Cursor, ScenarioError, quoted
from exchange.scenario.language import WORDS, parse, word_for, write

MEANINGS = {
    "rules current": c.SetRules(),
    "rules before pim routing": c.SetRules(("pim", "routing")),
    "series A1 ABC 2027-01-15 put 52.125": c.ListSeries(
        "A1", "ABC", datetime.date(2027, 1, 15), "put", 52_125
    ),
    "series A1 ABC 2027-01-15 call 100": c.ListSeries(
        "A1", "ABC", datetime.date(2027, 1, 15), "call", 100_000
    ),
    "strategy BW +1 XYZ -2 C50": c.DefineStrategy("BW", (c.Leg(1, "XYZ"), c.Leg(-2, "C50"))),
    "member MM9 cmm XYZ ABC": c.AddMember("MM9", "cmm", ("XYZ", "ABC")),
    "set penny-all atr 0.05": c.SetParameter("penny-all", "atr", 5),
    "set XYZ legging off": c.SetParameter("XYZ", "legging", 0),
    "set all limit-price-percent 2.5": c.SetParameter("all", "limit-price-percent", 250),
    "unset C50 atr": c.SetParameter("C50", "atr", None),
    "default penny pim-period 1s": c.SetDefault("penny", "pim-period", 1000),
    "order c1 BRK sell 5 VERT -0.20": c.EnterOrder("c1", "BRK", SELL, 5, "VERT", -20),
    "order c1 BRK sell 5 VERT 0.00": c.EnterOrder("c1", "BRK", SELL, 5, "VERT", 0),
    "order b1 BRK buy 9 C50 market customer gtc stop=1.10 prefer=MM1": c.EnterOrder(
        "b1", "BRK", BUY, 9, "C50", None, "customer", c.Flags(gtc=True, stop=110, prefer="MM1")
    ),
    "quote MM1 C50 - 10@1.10 auto": c.EnterQuote("MM1", "C50", None, Lot(10, 110), True),
    "modify a1.contra price=1.02": c.Modify("a1.contra", None, 102),
    "pim a1 MM1 buy 9 C50 1.00 match=0.95 from=d1": c.StartAuction(
        "pim", "a1", "MM1", BUY, 9, "C50", 100, match=True, match_limit=95, directed_order="d1"
    ),
    "block k1 BRK sell 50 C50 1.00 hide=side,size": c.StartAuction(
        "block", "k1", "BRK", SELL, 50, "C50", 100, hide=("side", "size")
    ),
    "respond r1 BRK a1 5 1.01 customer": c.Respond("r1", "BRK", "a1", 5, 101, "customer"),
    "risk MM1 XYZ period=150ms delta=0": c.SetRisk("MM1", "XYZ", period=150, delta=0),
    "risk MM1 all removals=2 gemini=off": c.SetMarketWideRisk("MM1", removals=2, gemini=False),
    "release d1 5": c.Release("d1", 5),
    "fill b1 5@1.05": c.FillHeld("b1", 5, 105),
    "halt C50": c.SetState("C50", "halted"),
    "stock XYZ 49.90 50.10 bands=47.50/52.50": c.StockQuote("XYZ", 4990, 5010, (4750, 5250)),
    "router down": c.SetRouter(False),
    "wait 0ms": c.Wait(0),
}


@pytest.mark.parametrize(("line", "command"), MEANINGS.items())
def test_reading_and_writing_are_inverses(line, command):
    assert parse(line) == command
    assert write(command) == line


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        (
            "\tORDER B1 brk\xa0Buy 10 c50 $1,05 IOC Customer# why",
            "order b1 BRK buy 10 C50 1.05 customer ioc",
        ),
        ("quote mm1 c50 0@1.00 –", "quote MM1 C50 - -"),
        ("\ufeffstrategy v 1 c50 −1 c55", "strategy V +1 C50 -1 C55"),
        ("rules before ALL", f"rules before {' '.join(FILINGS)}"),
        ("Expect Fills MM1:c50 NONE", "expect fills mm1:C50 none"),
    ],
)
def test_case_spacing_and_order_of_flags_do_not_matter(typed, clean):
    assert write(parse(typed)) == clean


def test_blank_lines_and_comments_say_nothing():
    assert [parse(line) for line in ("", " \xa0", "# order", '  #"x"')] == [None] * 4


def test_a_plain_order_lets_the_engine_skip_its_flag_checks():
    assert parse("order b1 BRK buy 1 C50 1 customer").flags is c.NO_FLAGS


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("ordr b1", "'ordr' is not a command; did you mean order?"),
        ("expect fill b1 none", "did you mean fills?"),
        ("expect", "a word is missing after expect"),
        ("order b1 BRK buy 10 C50", "a price, or market, is missing"),
        ("order b1 BRK purchase 10 C50 1", "'purchase' is not a side; use buy or sell"),
        ("order b1 BRK buy 0 C50 1", "the least is 1"),
        ("order b1 BRK buy 1 C50 1.005", "more than 2 decimal places"),
        ("order b1 BRK buy 1 C50 1 custmer", "did you mean customer?"),
        ("order b1 BRK buy 1 C50 1 customer firm", "one capacity"),
        ("order b1 BRK buy 1 C50 1 show=1 show=2", "show= is given twice"),
        ("order b1 BRK buy 1 C50 1 show=", "a quantity is missing after show="),
        ("order b1.contra BRK buy 1 C50 1", "is not a name"),
        ("quote MM1 C50 10 -", "not a size at a price"),
        ("cancel b1 now", "'now' is one word too many"),
        ("modify b1", "qty= or price= is missing"),
        ("set XYZ atrr 1", "did you mean atr?"),
        ("class all penny", "is a scope"),
        ("wait -1s", "only goes forward"),
        ("wait 150", "not a duration"),
        ("expect status b1 resting", "a number is missing"),
        (f"cancel {'x' * 41}", "longer than 40"),
        ("x" * 5000, "longer than 4000"),
    ],
)
def test_bad_syntax_names_its_cause(line, cause):
    with pytest.raises(ScenarioError) as caught:
        parse(line)
    assert cause in caught.value.cause


@given(st.text(st.characters(codec="utf-8")))
def test_free_text_survives_a_journal(words):
    (line,) = text.lines(quoted(words))
    assert Cursor(f"{line} # a comment").text() == words


SHIPPED = sorted(
    {
        line
        for path in (Path(__file__).parents[2] / "webui").rglob("*.scn")
        for line in path.read_text(encoding="utf-8").splitlines()
        if line and not line.startswith("#")
    }
    | set(MEANINGS)
)
ODD = '- 0 -1 none all by 0@0 9@-1 = =1 a=b @ : . " # 1e9 999999999999 999999.99 -999999.99 XYZ'
ODD_WORDS = st.sampled_from([*ODD.split(), "MM1:C50", "b1.contra", "168h", "1970-01-01"])
ANY_WORD = ODD_WORDS | st.sampled_from(sorted(WORDS)) | st.text(max_size=8)


@st.composite
def damaged_lines(draw):
    words = draw(st.sampled_from(SHIPPED)).split()
    start = draw(st.integers(0, len(words)))
    words[start : start + draw(st.integers(0, 1))] = draw(st.lists(ANY_WORD, max_size=1))
    return " ".join(words)


def test_every_shipped_line_is_written_back_to_the_same_meaning():
    for line in filter(None, map(parse, SHIPPED)):
        assert parse(write(line)) == line, word_for(line).name


@settings(max_examples=400, deadline=None, derandomize=True)
@given(st.lists(damaged_lines(), min_size=1, max_size=4))
def test_any_lines_give_a_result_or_an_error_at_a_line(lines):
    source = "\n".join(["setup standard", "order b1 BRK buy 9 C50 1", *lines])
    try:
        for step in runner.read(source):
            assert parse(write(step.line)) == step.line
        runner.run(source)
    except ScenarioError as error:
        assert 3 <= error.line <= len(text.lines(source))
        assert error.cause


@settings(deadline=None, derandomize=True)
@given(st.binary() | st.text().map(lambda words: words.encode("utf-16")))
def test_any_bytes_give_a_result_or_a_stated_error(data):
    try:
        runner.run(text.decode(data))
    except ScenarioError as error:
        assert error.line >= 1
    except text.TextError as error:
        assert "file" in str(error)
