import codecs
import datetime
import time

import pytest

from exchange.scenario import text
from exchange.scenario.text import AmbiguousError, TextError

SAMPLE = "# Café − “odd”\nwait 2s\n"


@pytest.mark.parametrize(
    "data",
    [
        SAMPLE.encode(),
        SAMPLE.encode("utf-8-sig"),
        SAMPLE.encode("utf-16"),
        codecs.BOM_UTF16_BE + SAMPLE.encode("utf-16-be"),
        SAMPLE.encode("utf-16-le"),
        SAMPLE.encode("utf-16-be"),
        SAMPLE.encode("utf-32"),
        SAMPLE.replace("\n", "\r\n").encode(),
        SAMPLE.replace("\n", "\r").encode(),
        SAMPLE.replace("\n", "\r\r\n").encode(),
        SAMPLE.encode() + b"\x1a",
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(data):
    assert text.decode(data) == SAMPLE


def test_what_is_not_unicode_is_a_windows_code_page():
    assert text.decode("Café –0.20\xa0€".encode("cp1252")) == "Café –0.20\xa0€"


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"PK\x03\x04\x14\x00\x06\x08 workbook", "not a text file"), (b"\xff\xfea\x00b", "damaged")],
)
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(TextError, match=cause):
        text.decode(data)


def test_lines_are_numbered_as_an_editor_does():
    assert text.lines("a\x0cb\u2028c\r\nd") == ["a\x0cb\u2028c", "d"]


@pytest.mark.parametrize(
    ("cents", "spellings"),
    [
        (105, ["1.05", "$1.05", "1,05", "\xa01.05 ", "+1.05", "1.0500", "１．０５", "1,05 $"]),
        (5, [".05", "0.05", ",05", "$.05", "0,050"]),
        (-20, ["-0.20", "−0.20", "–.2", "-$0.20", "$-0.20"]),
        (402_500, ["4,025.00", "4.025,00", "4\u202f025,00", "4'025.00", "4025", "4025."]),
        (29, ["0.29"]),
        (115, ["1.15"]),
    ],
)
def test_prices(cents, spellings):
    assert [text.price(each) for each in spellings] == [cents] * len(spellings)


@pytest.mark.parametrize(
    "bad", ["", ".", "1.055", "1e2", "nan", "--1", "1.2.3", "1,23.45", "1000000", "1_0", "1.0²"]
)
def test_what_is_not_a_price(bad):
    with pytest.raises(TextError):
        text.price(bad)


@pytest.mark.parametrize(
    ("read", "doubtful", "options"),
    [
        (text.price, "1,050", "1050 or 1.05"),
        (text.quantity, "1.000", "1 or 1000"),
        (text.duration, "1,500s", "1500 or 1.5"),
        (text.date, "1/2/2027", "2027-01-02 or 2027-02-01"),
    ],
)
def test_two_meanings_are_both_named(read, doubtful, options):
    with pytest.raises(AmbiguousError, match=options):
        read(doubtful)


def test_the_caller_can_settle_a_doubt():
    assert (text.price("1,050", ","), text.price("1,050", ".")) == (105, 105_000)
    assert [text.date("1/2/27", order).month for order in ("mdy", "dmy")] == [1, 2]


def test_quantities():
    assert [text.quantity(x) for x in ("1000", "1,000", "1\xa0000", "1000.0")] == [1000] * 4
    for bad in ("0", "-5", "2.5", "ten", "9" * 13, "9" * 5000):
        with pytest.raises(TextError):
            text.quantity(bad)


def test_durations():
    assert [text.duration(x) for x in ("1500ms", "1.5s", "1,5 S", "0.025min")] == [1500] * 4
    for bad in ("150", "1.5ms", "0.0001s", "2 weeks", "169h"):
        with pytest.raises(TextError):
            text.duration(bad)


@pytest.mark.parametrize(
    "spelling",
    [
        *("2027-01-15", "2027/1/15", "20270115", "1/15/2027", "15/01/27", "15.01.2027"),
        *("15 JAN 27", "15-Jan-2027", "January 15th, 2027", "Fri Jan 15 2027", "2027–01–15"),
        *("2027-01-15T00:00:00", "15JAN27"),
    ],
)
def test_dates(spelling):
    assert text.date(spelling) == datetime.date(2027, 1, 15)


@pytest.mark.parametrize(
    "bad", ["2027-02-30", "Jan 2027", "1/15", "9999-01-01", "46402", "1/1/207"]
)
def test_what_is_not_a_date(bad):
    with pytest.raises(TextError):
        text.date(bad)


@pytest.mark.parametrize(
    ("given", "split"),
    [
        ("a\r\r\nb\rc\n\rd", ["a", "b", "c", "", "d"]),
        ("\r\r\r\n\r\r", ["", "", "", ""]),
        # A split that backtracks takes seconds over each of these.
        ("\r" * 100_000, [""] * 100_001),
        ("\r" * 100_000 + "x\r\r\n", [""] * 100_000 + ["x", ""]),
    ],
    ids=range(4),
)
def test_lines_end_as_an_editor_ends_them(given, split):
    started = time.thread_time()
    assert text.lines(given) == split
    assert time.thread_time() - started < 1
    assert text.line_breaks(given) == len(split) - 1
