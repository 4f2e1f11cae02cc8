"""Look-alikes of other vendors' files, with invented figures, and the checks on a reading."""

import io
import zipfile
from datetime import date, datetime
from pathlib import Path

import pytest
from openpyxl import Workbook

from exchange.chains import Answers, ChainError, Limits, read_chain
from exchange.scenario.slots import lot_text

FILES = Path(__file__).parent / "look_alikes"
JANUARY = date(2027, 1, 15)
CALL, PUT = "WDG270115C00050000 10@1.10 10@1.20", "WDG270115P00050000 10@0.90 10@1.00"
WDG = Answers("WDG", JANUARY)


def quotes(chain):
    assert not chain.questions
    return [f"{s.terms.symbol} {lot_text(s.bid)} {lot_text(s.offer)}" for s in chain.series]


def read(rows, answers=WDG):
    return read_chain(rows.encode(), answers)


@pytest.mark.parametrize(
    ("name", "day", "stock", "expected"),
    [
        ("cboe-datashop.csv", 4, 5010, [
            "WDG270115C00050000 11@1.10 12@1.20", "WDG270115P00050000 13@0.90 14@1.00"]),
        ("cboe-legacy.csv", 4, 5009, [CALL, PUT]),
        ("date-and-stock-columns.csv", 13, 5010, [PUT]),
        ("ivolatility.csv", 4, 5010, [CALL]),
        ("optionmetrics.csv", 4, None, [CALL, "WDG270219C00055000 10@0.60 10@0.70"]),
        ("optionsdx.txt", 4, 5010, [
            "WDG270115C00050000 59@1.10 61@1.20", "WDG270115P00050000 7@0.90 113@1.00"]),
        ("root-with-a-space.csv", None, None, [
            "AAPL231020P00170000 10@1.10 10@1.20", "BRKB231020P00365000 10@2.10 10@2.20"]),
        ("schwab.json", None, None, [CALL]),
        ("unknown-expiry-column.csv", 4, 5010, [CALL, "WDG270219C00050000 10@2.10 10@2.20"]),
        ("workbook.xlsx", None, None, [CALL]),
    ],
)  # fmt: skip
def test_a_look_alike_needs_at_most_its_symbol(name, day, stock, expected):
    chain = read_chain((FILES / name).read_bytes(), Answers("WDG"))
    assert quotes(chain) == expected
    assert chain.date == (day and date(2027, 1, day))
    assert [each.bid for each in chain.stocks.values()] == ([stock] if stock else [])


LAYOUTS = {
    "ORATS": "ticker,stkPx,expirDate,yte,strike,cVolu,cBidPx,cValue,cAskPx,pBidPx,pValue,pAskPx,"
    "cBidIv,pAskIv,trade_date\nWDG,50.1,1/15/2027,.03,50,7,1.1,1.15,1.2,.9,.95,1,.31,.33,1/4/2027",
    "Nasdaq": "Calls,,,,,Puts\nExp. Date,Last,Bid,Ask,Strike,Last,Bid,Ask\n"
    '"January 15, 2027"\nJan 15,--,1.10,1.20,50.00,--,0.90,1.00',
    "NSE": "CALLS,,PUTS\n,OI,LTP,BID,ASK,STRIKE,BID,ASK,LTP,OI,\n"
    "Expiry Date: 15-Jan-2027\n,-,-,1.10,1.20,50.00,0.90,1.00,-,-,",
    "Bloomberg": "Ticker\tPX_BID\tPX_ASK\nWDG US 01/15/27 C50 Equity\t1.1\t1.2\n"
    "WDG US 01/15/27 P50 Equity\t.9\t1",
    "E*TRADE": "Symbol,Bid x Ask\nWDG Jan 15 '27 $50 Call,1.10 x 1.20\n"
    "WDG Jan 15 '27 $50 Put,0.90 x 1.00",
    "IBKR": "symbol,lastTradeDateOrContractMonth,strike,right,bid,ask\n"
    "WDG,20270115,50.0,C,1.1,1.2\nWDG,20270115,50.0,P,0.9,1.0",
    "Yahoo": "Calls for January 15, 2027\nStrike\tBid\tAsk\n50\t1.10\t1.20\n"
    "Puts for January 15, 2027\nStrike\tBid\tAsk\n50\t0.90\t1.00",
    "Polygon": '{"results": [{"details": {"ticker": "O:WDG270115C00050000", "strike_price": 50},'
    '"last_quote": {"bid": 1.1, "ask": 1.2}}, {"details": {"ticker": "O:WDG270115P00050000",'
    '"strike_price": 50}, "last_quote": {"bid": 0.9, "ask": 1}}]}',
    "Tradier": "symbol,type,bid,ask,strike,bid_date,option_type\n"
    "WDG270115C00050000,option,1.1,1.2,50,1799074800000,call\n"
    "WDG270115P00050000,option,0.9,1,50,1799074800000,put",
    "serial dates": "is_call;Expiry;Strike;Bid;Ask\n1;46402;5E1;1,10 €;1,20 €\n0;46402;50;,9;1",
    "OPRA codes": "UnderlyingSymbol,OptionRoot,Type,Expiration,Strike,Bid,Ask\n"
    "WDG,WDGAJ,call,01/15/2027,50,1.1,1.2\nWDG,WDGMJ,put,01/15/2027,50,.9,1",
    "Markdown": "|Expiry|Strike|Call bid|Call ask|Put bid|Put ask|\n|--|--|--|--|--|--|\n"
    "|2027-01-15|50|1.10|1.20|0.90|1.00|",
    "aligned": "symbol  bid  ask\nWDG270115C00050000  1.10  1.20\nWDG270115P00050000  0.90  1.00",
}


@pytest.mark.parametrize("vendor", LAYOUTS)
def test_a_layout_gives_the_call_and_the_put(vendor):
    assert quotes(read(LAYOUTS[vendor], Answers("WDG"))) == [CALL, PUT]


@pytest.mark.parametrize(
    ("rows", "topic", "cause"),
    [
        ("Lot,Type,Strike,Bid,Ask\na,C,50,1.1,1.2\nb,C,50,2.1,2.2", "columns", "differ in 'Lot'"),
        ("DTE,Type,Strike,Bid,Ask\n11,C,50,1.1,1.2\n46,C,55,.6,.7", "columns", "'DTE' has 11, 46"),
        ("Type,Strike,Last,Settle\nC,50,1.15,1.16", "columns", "for the bid or ask"),
        ("Type,Strike,Bid,Ask\nC,50,1.2,1.1\nP,50,1.0,0.9", "columns", "bid is over the ask"),
        ("Type,Strike,Bid,Ask\nP,50,1.1,1.2\nP,55,.1,.2", "columns", "run the wrong way"),
        ("Type,Strike,Bid Jan,Ask Jan,Bid Feb,Ask Feb\nC,50,1,2,3,4", "columns", "has 2 bids"),
        ("Type,Strike,Bid,Ask,Spot\nP,50.5,.1,.2,20", "columns", "cannot be worth"),
        (
            "Type,Strike,Bid,Ask\nC,4500,514,521\nC,5000,110,120\nP,5000,90,99",
            "strike_scale",
            "unit",
        ),
        ("Type,Strike,Bid,Ask\nC,50000,1.1,1.2", "strike_scale", "out of scale"),
    ],
)
def test_a_reading_that_the_figures_contradict_stops(rows, topic, cause):
    chain = read(rows)
    assert (chain.series, [question.topic for question in chain.questions]) == ([], [topic])
    assert cause in chain.questions[0].why
    assert read(rows, Answers("WDG", JANUARY, as_read=True)).series


@pytest.mark.parametrize(
    ("ticker", "root"),
    [("SPX", "SPXW"), ("^SPX", "SPXPM"), ("$SPX.X", "SPXW"), ("BRK.B", "BRKB"), ("BRK", "BRKB"),
     ("wdg", "WDG1"), ("CMCSA", "CMCS1"), ("F", "F2"), ("Equity", "WDG")],
)  # fmt: skip
def test_a_kindred_root_agrees_with_its_ticker(ticker, root):
    chain = read(f"Ticker,Contract,Bid,Ask\n{ticker},{root}270115C00050000,1.1,1.2", Answers())
    assert quotes(chain) == [CALL.replace("WDG", root)]


@pytest.mark.parametrize(("ticker", "root"), [("ACME", "WDG"), ("AAP", "AAPL"), ("GOOGL", "GOOG")])
@pytest.mark.parametrize("others", ["", "\nXYZ,XYZ270115C00050000,1.1,1.2"])
def test_a_ticker_that_is_not_the_symbols_root_stops(ticker, root, others):
    rows = f"Ticker,Contract,Bid,Ask\n{ticker},{root}270115C00050000,1.1,1.2{others}"
    (question,) = read(rows, Answers()).questions
    assert f"line 2, the option symbol has the root {root}" in question.why
    assert ticker in question.why
    assert CALL.replace("WDG", root) in quotes(read(rows, Answers(as_read=True)))


@pytest.mark.parametrize("months", [("F27", "G27"), ("JAN27", "FEB27")])
def test_one_expiry_does_not_stand_for_months_under_an_unknown_name(months):
    rows = "Serie,Type,Strike,Bid,Ask\n{},C,50,1.1,1.2\n{},C,55,.4,.5".format(*months)
    (question,) = read(rows).questions
    assert "One expiry cannot stand for every row: 'Serie'" in question.why


@pytest.mark.parametrize("names", ["Bid (cents),Ask (cents)", "bidCents,askCents"])
def test_prices_named_as_cents_are_not_taken_for_dollars(names):
    rows = f"Strike,Type,{names},Spot\n55,C,20,30,50.1"
    assert [question.topic for question in read(rows).questions] == ["price_scale"]
    chain = read(rows, Answers("WDG", JANUARY, price_scale=100))
    assert quotes(chain) == ["WDG270115C00055000 10@0.20 10@0.30"]


def test_a_file_wholly_in_cents_asks_and_then_scales_its_stock_too():
    rows = "Strike,Type,Bid,Ask,Spot\n5000,C,110,120,5010\n5000,P,90,100,5010\n5500,C,20,30,5010"
    assert [question.topic for question in read(rows).questions] == ["strike_scale"]
    chain = read(rows, Answers("WDG", JANUARY, strike_scale=100))
    assert quotes(chain)[:2] == [CALL, PUT]
    assert chain.stocks == {"WDG": (5010, 5011)}
    assert read(rows, Answers("WDG", JANUARY, strike_scale=1)).stocks["WDG"].bid == 501000


def test_an_answer_is_not_spread_over_rows_of_another_month():
    chain = read("Expiry,Type,Strike,Bid,Ask\nJAN27,C,50,1.1,1.2\nFEB27,C,55,2.1,2.2")
    assert quotes(chain) == [CALL]
    assert "expires in 'FEB27'" in chain.skipped[0].text


def test_a_quotes_date_is_not_after_every_expiry():
    chain = read(
        "Date,Expiry,Type,Strike,Bid,Ask\n04/01/2027,2027-01-15,C,50,1.1,1.2", Answers("WDG")
    )
    assert chain.date == date(2027, 1, 4)


def test_a_correction_takes_the_meaning_from_the_column_that_had_it():
    data = (FILES / "cboe-datashop.csv").read_bytes()
    chain = read_chain(data, Answers(columns=(("BID_EOD", "bid"),)))
    assert quotes(chain)[0] == "WDG270115C00050000 21@1.15 22@1.25"
    assert chain.stocks == {"WDG": (5020, 5022)}
    assert "bid_1545" in [column.name for column in chain.unread]


def test_a_file_with_no_header_is_read_by_its_columns_numbers():
    given = tuple(zip("1234", ("strike", "right", "bid", "ask"), strict=True))
    assert quotes(read("50,C,1.10,1.20", Answers("WDG", JANUARY, columns=given))) == [CALL]
    with pytest.raises(ChainError, match="no column '9'"):
        read("50,C,1.10,1.20", Answers(columns=(("9", "bid"),)))


def test_one_cell_a_line_is_refused_by_name():
    with pytest.raises(ChainError, match="one cell on each line"):
        read_chain((FILES / "pasted-one-cell-a-line.txt").read_bytes())


def workbook(**sheets):
    book, out = Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def test_a_workbook_of_several_sheets_with_typed_cells():
    header, day = ["Expiry", "Strike", "Bid", "Ask", "Note"], datetime(2027, 1, 15)
    calls = [header, [day, 50, 1.1, 1.2], [day, 55, "=A1/9", 0.5]]
    data = workbook(Notes=[["Widgets"]], Calls=calls, Puts=[header, [day, 50, 0.9, 1]])
    chain = read_chain(data, Answers("WDG"))
    assert quotes(chain) == [CALL, PUT]
    assert "'=A1/9' is not a price" in chain.skipped[0].text


def test_a_workbook_is_limited_by_its_unpacked_size_and_its_rows():
    packed = io.BytesIO(workbook(Chain=[["WDG270115C00050000"]] * 3))
    with pytest.raises(ChainError, match="limit of 2 rows"):
        read_chain(packed.getvalue(), limits=Limits(10**6, 2))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 10**6)
    assert len(packed.getvalue()) < 10**5
    with pytest.raises(ChainError, match="unpacks to"):
        read_chain(packed.getvalue(), limits=Limits(10**6, 100))
