"""Look-alikes of vendors' exports, with invented figures."""

import codecs
import csv
import io
from datetime import date
from pathlib import Path

import pytest

from exchange.chains import Answers, ChainError, read_chain
from exchange.scenario.slots import lot_text

FILES = Path(__file__).parent / "files"
WDG = Answers("WDG", date(2026, 4, 17))


def read(source, answers=Answers()):  # noqa: B008
    if isinstance(source, str):
        source = source.encode() if "\n" in source else (FILES / source).read_bytes()
    return read_chain(source, answers)


def quotes(chain):
    return [f"{s.terms.symbol} {lot_text(s.bid)} {lot_text(s.offer)}" for s in chain.series]


def topics(chain):
    assert not chain.series
    return sorted(question.topic for question in chain.questions)


def test_calls_beside_puts_under_repeated_names():
    chain = read("side_by_side.csv")
    assert quotes(chain) == [
        "WDG260320C00045000 10@5.30 10@5.45",
        "WDG260320P00045000 - 10@0.03",
        "WDG260320C00050000 10@1.13 10@1.15",
        "WDG260320P00050000 10@0.86 10@0.91",
        "WDG260320C00052500 10@0.29 10@0.57",
        "WDG260320P00052500 10@2.51 10@2.62",
        "WDG260417C00050000 10@2.01 10@2.07",
        "WDG260417P00050000 10@1.66 10@1.72",
    ]
    assert (chain.date, chain.stocks, chain.skipped) == (
        date(2026, 3, 3),
        {"WDG": (5019, 5022)},
        [],
    )


def test_a_root_under_another_underlying_with_dates_that_only_its_symbols_settle():
    chain = read("older_layout.dat")
    assert quotes(chain)[:2] == [
        "IDXW210604C01000000 10@1203.50 10@1216.00",
        "IDXW210604P01000000 - 10@0.05",
    ]
    assert (chain.date, chain.stocks) == (date(2021, 6, 2), {"IDXW": (220900, 221175)})


def test_terms_only_inside_a_symbol_whose_root_ends_in_a_digit():
    chain = read("data_frame.csv")
    assert chain.series[1].terms == ("WDG2", date(2026, 3, 20), "call", 50_000)
    assert quotes(chain)[1:] == [
        "WDG2260320C00050000 10@1.13 10@1.15",
        "WDG2260320C00060000 - 10@0.01",
    ]
    assert (chain.date, chain.stocks) == (date(2026, 3, 3), {})
    assert "the file has no stock price for WDG2" in map(str, chain.notes)


def test_sections_after_other_tables():
    chain = read("sections.csv")
    assert len(chain.series) == 10
    assert quotes(chain)[:2] == [
        "FND250509C00110000 10@10.02 10@10.23",
        "FND250509P00110000 - 10@0.01",
    ]
    assert quotes(chain)[-1] == "FND250620P00130000 - 10@10.55"
    # Only the dividend's date, 3/21/25, shows that 5/6/25 is in May.
    assert (chain.date, chain.stocks, chain.skipped) == (
        date(2025, 5, 6),
        {"FND": (12008, 12012)},
        [],
    )


def test_what_is_missing_is_asked_for_all_at_once():
    assert topics(read("stacked.csv")) == ["date_order", "expiry", "symbol"]


def test_short_rows_are_read_where_their_midpoint_proves_the_prices():
    chain = read("stacked.csv", Answers("IDX", date(2021, 6, 18), date_order="mdy"))
    assert quotes(chain) == [
        "IDX210618C02195000 10@24.10 10@25.40",
        "IDX210618C02210000 10@14.60 10@15.50",
        "IDX210618P02195000 10@8.20 10@8.70",
        "IDX210618P02210000 10@13.90 10@14.70",
    ]
    assert chain.date == date(2021, 6, 3)
    assert [remark.line for remark in chain.skipped] == [6]


def test_a_cell_missing_before_the_prices_never_shifts_them():
    rows = "Strike,Last,Bid,Mid,Ask,Volume,Type\n50,1.02,1.00,1.05,1.10,7,Call\n"
    chain = read(rows + "55,0.40,0.45,0.50,9,Call\n", WDG)
    assert quotes(chain) == ["WDG260417C00050000 10@1.00 10@1.10"]
    assert "line 3: it has fewer cells" in str(chain.skipped[0])


def test_sizes_dates_and_the_stock_from_columns():
    chain = read("plain.csv")
    assert quotes(chain)[0] == "WDG260417C00050000 25@2.01 1200@2.07"
    assert (chain.date, chain.stocks) == (date(2026, 3, 3), {"WDG": (5020, 5021)})


def test_a_plain_list_of_symbols():
    assert [series.terms for series in read("symbols.txt").series] == [
        ("WDG", date(2027, 1, 15), "call", 50_000),
        ("WDG", date(2027, 1, 15), "put", 50_000),
        ("BABA2", date(2027, 2, 19), "call", 145_000),
    ]
    chain = read("Mine\nwdg270115c00050000, WDG270115P00052500\nWDG271315C00050000\n")
    assert [series.terms.strike for series in chain.series] == [50_000, 52_500]
    assert [str(remark) for remark in chain.skipped] == [
        "line 1: 'Mine' holds no OSI symbol",
        "line 3: 271315 in the symbol 'WDG271315C00050000' is not a date",
    ]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("classes.csv", "line 3: this is a list of classes"),
        ("\n \n", "empty"),
        (b"PK\x03\x04\x00\x00workbook", "damaged workbook"),
        (b"\x89PNG\x00\x00 a picture", "not a text file"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        ('{"a": 1}\n', "JSON with no record"),
        ("Strike,Bid,Ask\n", "not an option chain"),
        ("Strike,Bid,Ask\nfifty,1,2\n", "line 2: 'fifty' is not a strike"),
    ],
)
def test_what_is_no_chain_says_so(source, cause):
    with pytest.raises(ChainError, match=cause):
        read(source)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("WDG260417C00055000,2026-04-17,50,1,2", "its symbol has the strike 55"),
        ("WDG260417C00055000,2026-05-15,55,1,2", "its column says 2026-05-15"),
        ("WDG26041C0055,2026-04-17,55,1,2", "is not an OSI symbol"),
        ("WDG260417C00055000,2026-04-17,55,#REF!,2", "'#REF!' is not a price"),
        ("WDG260417C00055000,2026-04-17,55,1.005,2", "not a whole number of cents"),
        ("WDG260417C00055000,2026-04-17,55,−1.00,2", "is negative"),
        ("WDG260417C00055000,2026-04-17,55,1,001.00,1,002.00", "more cells"),
        ("WDG260417C00055000,2026-04-17,55,1", "fewer cells"),
        ("WDG260417C00050000,2026-04-17,50,1,1.1", "is already on line 2"),
        ('"an open quote', "is not a series"),
    ],
)
def test_a_bad_row_is_reported_and_costs_no_other(row, cause):
    chain = read(
        "Symbol,Expiry,Strike,Bid,Ask\nWDG260417C00050000,2026-04-17,50,1.00,1.10\n"
        f"{row}\nWDG260417C00060000,2026-04-17,60,.05,$0.10\n"
    )
    assert quotes(chain) == [
        "WDG260417C00050000 10@1.00 10@1.10",
        "WDG260417C00060000 10@0.05 10@0.10",
    ]
    [remark] = chain.skipped
    assert remark.line == 3
    assert cause in remark.text


def test_a_crossed_quote_lists_its_series_without_it():
    chain = read("Type,Strike,Bid,Ask\nC,50,1.20,1.10\n", WDG)
    assert quotes(chain) == ["WDG260417C00050000 - -"]
    assert any(note.line == 2 and "gets no quote" in note.text for note in chain.notes)


@pytest.mark.parametrize(
    "rows",
    [
        "Put Bid,Put Ask,Strike,Call Bid,Call Ask\n1,2,50,5,6\n3,4,55,2,3\n",
        "[STRIKE], [P_BID], [C_BID], [P_ASK], [C_ASK]\n50,1,5,2,6\n55,3,2,4,3\n",
        "Bid,Ask,Strike,Bid.1,Ask.1\n1,2,50,5,6\n3,4,55,2,3\n",
        "Puts\nStrike,Bid,Ask\n50,1,2\n55,3,4\nCalls\nAsk,Bid,Strike\n6,5,50\n3,2,55\n",
    ],
)
def test_puts_may_come_first(rows):
    assert sorted(quotes(read(rows, WDG))) == [
        "WDG260417C00050000 10@5.00 10@6.00",
        "WDG260417C00055000 10@2.00 10@3.00",
        "WDG260417P00050000 10@1.00 10@2.00",
        "WDG260417P00055000 10@3.00 10@4.00",
    ]


def test_unlabelled_halves_with_nothing_to_tell_them_apart_are_asked_about():
    rows = "Bid,Ask,Strike,Bid,Ask\n1,2,50,5,6\n"
    assert topics(read(rows, WDG)) == ["right"]
    chain = read(rows, Answers("WDG", date(2026, 4, 17), "put"))
    assert [series.terms.right for series in chain.series] == ["put", "call"]


def test_an_expiry_in_doubt_is_asked_about():
    rows = "Root,Expiry,Type,Strike\nWDG,03/04/2026,call,50\n"
    assert topics(read(rows)) == ["date_order"]
    assert read(rows, Answers(date_order="dmy")).expiries == [date(2026, 4, 3)]
    assert read(rows + "WDG,17/04/2026,call,50\n").expiries[0] == date(2026, 4, 3)


def test_a_decimal_mark_in_doubt_is_asked_about():
    rows = "Root;Expiry;Type;Strike;Bid;Ask\nIDX;2026-04-17;call;2.200;16;17\n"
    assert topics(read(rows)) == ["decimal_mark"]
    assert read(rows, Answers(decimal_mark=".")).series[0].terms.strike == 2_200
    settled = read(rows + "IDX;2026-04-17;put;2.200;5,80;6,40\n")
    assert settled.series[0].terms.strike == 2_200_000


def test_quotes_of_several_days_need_a_choice():
    rows = "Date,Type,Strike,Bid,Ask\n2026-03-02,C,50,1,2\n2026-03-03,C,50,3,4\n"
    assert topics(read(rows, WDG)) == ["date"]
    chain = read(rows, Answers("WDG", date(2026, 4, 17), date=date(2026, 3, 3)))
    assert quotes(chain) == ["WDG260417C00050000 10@3.00 10@4.00"]
    assert str(chain.skipped[0]) == "line 2: it was quoted on 2026-03-02, not 2026-03-03"


def resaved(text, delimiter, change=lambda cell: cell):
    rows = list(csv.reader(io.StringIO(text)))
    width, out = max(map(len, rows)), io.StringIO()
    padded = ([*map(change, row), *[""] * (width - len(row))] for row in rows)
    csv.writer(out, delimiter=delimiter).writerows(padded)
    return out.getvalue()


def european(cell):
    return cell.translate(str.maketrans(".,", ",.")) if cell.strip("0123456789.,") == "" else cell


SAVINGS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16 with tabs": lambda text: resaved(text, "\t").encode("utf-16"),
    "Windows": lambda text: f"Caf\xe9 desk\n\n{text}".replace("\n", "\r\n").encode("cp1252"),
    "semicolons and decimal commas": lambda text: resaved(text, ";", european).encode(),
    "blank rows": lambda text: text.replace("\n", "\n,,\n\n").encode(),
    "lower case": lambda text: text.lower().encode(),
    "non-breaking spaces": lambda text: resaved(text, ",", lambda c: f"\xa0{c}\xa0").encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize(
    "path", sorted({*FILES.iterdir()} - {FILES / "classes.csv"}), ids=lambda p: p.name
)
def test_a_file_reads_the_same_however_it_was_saved(path, saving):
    answers = Answers("IDX", date(2021, 6, 18), date_order="mdy")
    clean, saved = read(path.name, answers), read(SAVINGS[saving](path.read_text()), answers)
    assert clean.series
    assert (quotes(saved), saved.date, saved.stocks) == (quotes(clean), clean.date, clean.stocks)
