"""Text as people save and type it. Scenario files, form fields and imports all read through here.

Each reader gives one exact value or raises `TextError`, whose message names the cause.
"""

import codecs
import datetime
import re
import unicodedata
from fractions import Fraction
from typing import Final, Literal

from exchange.model.clock import DAY, SECOND

MOST_CENTS: Final = 99_999_999
MOST_COUNT: Final = 10**12
LONGEST: Final = 7 * DAY
YEARS: Final = range(1970, 2200)

# What the caller knows of a file's formats. Left empty, a doubtful value is refused.
DecimalMark = Literal["", ".", ","]
DateOrder = Literal["", "mdy", "dmy"]


class TextError(ValueError):
    """The text has no meaning here."""


class AmbiguousError(TextError):
    """The text has two meanings, and somebody must choose."""


# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Not NFKC, which would also read `1.0²` as 1.02.
_PLAIN: Final = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63", "-")
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff", "")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | {"\u2019": "'"}
    | {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
)


def decode(data: bytes) -> str:
    """A file's text, with `\\n` line ends. What is not Unicode is taken for Windows-1252."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    head = data[:2000]
    if not encoding and head.count(0) * 3 > len(head):
        encoding = "utf-16-le" if head[1::2].count(0) >= head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise TextError(f"the file is damaged: byte {error.start} is not {encoding}") from None
        text = data.decode("cp1252", "replace")
    if "\0" in text:
        raise TextError("this is not a text file; save it as plain text or CSV")
    return "\n".join(lines(text.rstrip("\x1a")))


def lines(text: str) -> list[str]:
    """The text's lines, split as an editor would count them, unlike `str.splitlines`."""
    return _with_newlines(text).split("\n")


def line_breaks(text: str) -> int:
    """How many lines end in the text, whichever system's line endings it has."""
    return _with_newlines(text).count("\n")


def _with_newlines(text: str) -> str:
    text = text.replace("\r\n", "\n")
    if "\r\n" in text:
        # A file that has been converted twice has several returns before each line feed.
        *ended, last = text.split("\n")
        text = "\n".join([*(line.rstrip("\r") for line in ended), last])
    return text.replace("\r", "\n")


# Composing a run of accents takes the square of its length, and no other thread runs meanwhile.
_LONGEST_COMPOSED: Final = 1_000


def tidy(text: str) -> str:
    """The text trimmed, with plain spaces, minus signs and digits for typographic ones."""
    if not text.isascii():
        text = text.translate(_PLAIN)
        if len(text) <= _LONGEST_COMPOSED:
            text = unicodedata.normalize("NFC", text)
    return text.strip()


def shown(text: str) -> str:
    """Somebody's text, quoted and cut to fit a message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")


# What a journal holds, a hundred thousand times over.
_PLAIN_PRICE: Final = re.compile(r"-?[0-9]{1,6}\.[0-9]{2}")
_NUMBER: Final = re.compile(r"([+-]?)\$? ?([+-]?)([0-9.,' ]{1,30}?) ?\$?")


def _digits(body: str, mark: str) -> Fraction | None:
    """`body` read with this decimal mark, if its grouping allows that."""
    whole, _, part = body.partition(mark)
    group = "[,' ]" if mark == "." else "[.' ]"
    if re.fullmatch(rf"[1-9][0-9]{{0,2}}({group}[0-9]{{3}})+", whole):
        whole = re.sub(group, "", whole)
    return Fraction(int(whole + part), 10 ** len(part)) if (whole + part).isdigit() else None


def _readings(text: str, what: str, mark: DecimalMark) -> list[Fraction]:
    """The one or two numbers that the text could mean, the decimal point's first."""
    found = _NUMBER.fullmatch(tidy(text))
    values = []
    if found and not (found[1] and found[2]):
        sign = -1 if "-" in found[1] + found[2] else 1
        values = [sign * n for each in mark or ".," if (n := _digits(found[3], each)) is not None]
    if not values:
        raise TextError(f"{shown(text)} is not {what}")
    return list(dict.fromkeys(values))


def number(text: str, mark: DecimalMark = "", what: str = "a number") -> Fraction:
    """An exact number. With no `mark`, `1.050` has a decimal point and `1,050` is ambiguous."""
    values = _readings(text, what, mark)
    if len(values) > 1 and "," in tidy(text):
        raise AmbiguousError(
            f"{shown(text)} could be {values[0]} or {float(values[1])}; write one of those"
        )
    return values[0]


def _scaled(text: str, scale: int, what: str, mark: DecimalMark) -> int:
    value = number(text, mark, what) * scale
    if value.denominator != 1:
        raise TextError(f"{shown(text)} has more than {len(str(scale)) - 1} decimal places")
    if abs(value) * 100 > MOST_CENTS * scale:
        raise TextError(f"{shown(text)} is too large; keep it under 1000000")
    return value.numerator


def price(text: str, mark: DecimalMark = "") -> int:
    """Cents, of either sign, from `1.05`, `$1.05`, `.05`, `1,05` or `4,025.00`."""
    if mark != "," and _PLAIN_PRICE.fullmatch(text):
        return int(text.replace(".", ""))
    return _scaled(text, 100, "a price, such as 1.05", mark)


def strike(text: str, mark: DecimalMark = "") -> int:
    """A strike, in thousandths of a dollar."""
    value = _scaled(text, 1000, "a strike, such as 50 or 52.5", mark)
    if value <= 0:
        raise TextError(f"a strike must be above zero, not {shown(text)}")
    return value


def percent(text: str) -> int:
    """A percentage, in hundredths of a percent."""
    return _scaled(tidy(text).removesuffix("%"), 100, "a percentage, such as 1.5", "")


def whole(text: str, mark: DecimalMark = "") -> int:
    """A whole number of either sign, from `1000`, `1,000` or `10.0`."""
    if text.isascii() and text.isdigit() and len(text) < 12:
        return int(text)
    values = _readings(text, "a whole number", mark)
    if len(values) > 1 and "." in tidy(text):
        raise AmbiguousError(
            f"{shown(text)} could be {float(values[0]):g} or {values[1]}; write only the digits"
        )
    if values[0].denominator != 1:
        raise TextError(f"{shown(text)} is not a whole number")
    if abs(values[0]) > MOST_COUNT:
        raise TextError(f"{shown(text)} is too large; the most is {MOST_COUNT}")
    return values[0].numerator


def quantity(text: str, least: int = 1, mark: DecimalMark = "") -> int:
    value = whole(text, mark)
    if value < least:
        raise TextError(f"{shown(text)} is too small; the least is {least}")
    return value


_UNITS: Final = {"ms": 1, "s": SECOND, "sec": SECOND, "m": 60 * SECOND, "min": 60 * SECOND}
_UNITS["h"] = 3600 * SECOND


def duration(text: str) -> int:
    """Milliseconds, of either sign, from `150ms`, `2s`, `1.5 s`, `5min` or `1h`."""
    what = "a duration, such as 150ms or 2s"
    found = re.fullmatch(r"([-+0-9.,]+) ?([a-z]+)", tidy(text).lower())
    if tidy(text) == "0":
        return 0
    if not found or found[2] not in _UNITS:
        raise TextError(f"{shown(text)} is not {what}")
    value = (Fraction(whole(found[1])) if found[2] == "ms" else number(found[1])) * _UNITS[found[2]]
    if value.denominator != 1:
        raise TextError(f"{shown(text)} is not a whole number of milliseconds")
    if abs(value) > LONGEST:
        raise TextError(f"{shown(text)} is too long; the most is {LONGEST // DAY} days")
    return value.numerator


_MONTHS: Final = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAY: Final = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? *")
_TIME_OF_DAY: Final = re.compile(r"[t ,]+(at )?[0-9]{1,2}:[0-9]{2}.*")


def date(text: str, order: DateOrder = "") -> datetime.date:
    """A date from `2027-01-15`, `20270115`, `1/15/2027`, `15.01.2027`, `15 Jan 27` and the like."""
    bare = _TIME_OF_DAY.sub("", _WEEKDAY.sub("", tidy(text)[:80].lower()))
    parts = re.findall(r"[0-9]+|[a-z]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", bare))
    dates = set()
    for year, month, day in _orders(parts, order or ("dmy" if "." in bare else "")):
        if (year + month + day).isdigit() and len(year) in (2, 4) and len(month + day) <= 4:
            try:
                dates.add(datetime.date(int(f"20{year}"[-4:]), int(month), int(day)))
            except ValueError:
                continue
    if len(dates) > 1:
        options = " or ".join(sorted(map(str, dates)))
        raise AmbiguousError(f"{shown(text)} could be {options}; write one of those")
    if not dates:
        raise TextError(f"{shown(text)} is not a date, such as 2027-01-15")
    found = dates.pop()
    if found.year not in YEARS:
        raise TextError(f"{shown(text)} is outside the years {YEARS[0]} to {YEARS[-1]}")
    return found


def _orders(parts: list[str], order: str) -> list[tuple[str, str, str]]:
    """Each year, month and day that the parts could be."""
    if len(parts) == 1 and len(parts[0]) == 8:
        return [(parts[0][:4], parts[0][4:6], parts[0][6:])]
    if len(parts) != 3:
        return []
    first, second, third = (_month(part) or part for part in parts)
    if len(first) == 4:
        return [(first, second, third)]
    if _month(parts[0]) or _month(parts[1]):
        order = "mdy" if _month(parts[0]) else "dmy"
    both = {"mdy": (third, first, second), "dmy": (third, second, first)}
    return [both[order]] if order else list(both.values())


def _month(word: str) -> str:
    named = (n for n, name in enumerate(_MONTHS, 1) if len(word) > 2 and name.startswith(word))
    return str(next(named, ""))
