"""A series given by its terms: an OSI symbol, a broker's short symbol, or `XYZ Jan 50 call`."""

import datetime
import re
from typing import Final, NamedTuple

from exchange.model.terms import Right
from exchange.scenario import text

_MONTHS: Final = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split()  # noqa: SIM905
_MONTH: Final = (
    "(?:JAN(?:UARY)?|FEB(?:RUARY)?|MAR(?:CH)?|APR(?:IL)?|MAY|JUNE?|JULY?|AUG(?:UST)?"
    "|SEP(?:T|TEMBER)?|OCT(?:OBER)?|NOV(?:EMBER)?|DEC(?:EMBER)?)"
)
_YEAR: Final = "'?(?:20)?[0-9]{2}"
_ROOT: Final = "[A-Z][A-Z0-9]{0,9}"
_STRIKE: Final = r"[0-9]{1,6}(?:[._][0-9]{1,3})?"
_RIGHT: Final = "C(?:ALLS?)?|P(?:UTS?)?"
# The date is the last six digits before the right, so a root may end in a digit.
_SYMBOL: Final = re.compile(
    rf"(?:O:|[.-])?({_ROOT})[ _]?([0-9]{{6}})([CP])(?:([0-9]{{8}})|({_STRIKE}))"
)
_IN_WORDS: Final = re.compile(
    rf"""(?:(?P<root>{_ROOT})[ -](?:100\ (?=[0-9]+\ {_MONTH}))?)??
    (?:(?P<date>[0-9]{{6}}|[0-9]{{8}}|[0-9]{{1,4}}[-/][0-9]{{1,2}}[-/][0-9]{{2,4}}
        |[0-9]{{1,2}}[ -]?{_MONTH}[ -]?{_YEAR}
        |{_MONTH}\ ?[0-9]{{1,2}}(?:TH|ST|ND|RD)?,?\ {_YEAR})[ -]
      |(?P<slashed>[0-9]{{1,2}}/[0-9]{{1,2}})[ ]
      |(?P<month>{_MONTH})(?:\ ?(?P<day_or_year>'?[0-9]{{1,4}})(?:TH|ST|ND|RD)?[ -]|[ -]?))?
    (?:\$?(?P<strike>{_STRIKE})[ -]?(?P<right>{_RIGHT})
      |(?P<right_first>{_RIGHT})[-_]?(?P<strike_last>{_STRIKE}))""",
    re.VERBOSE,
)
_MOST_WORDS: Final = 7


class Terms(NamedTuple):
    option_class: str
    expiry: datetime.date
    right: Right
    strike: int


class Description(NamedTuple):
    """As much of a series' terms as somebody wrote."""

    right: Right
    strike: int
    option_class: str = ""
    expiry: datetime.date | None = None
    month: int = 0
    day_or_year: int = 0  # `Jan 27` is written for both

    @property
    def is_bare(self) -> bool:
        """Whether it has neither class nor expiry, as `50C` has not."""
        return not (self.option_class or self.expiry or self.month)

    def fits(self, terms: Terms) -> bool:
        day = terms.expiry
        return (
            (self.right, self.strike) == (terms.right, terms.strike)
            and self.option_class in ("", terms.option_class)
            and self.expiry in (None, day)
            and self.month in (0, day.month)
            and self.day_or_year in (0, day.day, day.year, day.year % 100)
        )

    @property
    def name(self) -> str:
        """One word that is a name in the language, and that `describe` reads back."""
        month = f"{_MONTHS[self.month - 1]}{self.day_or_year or ''}" if self.month else ""
        strike = f"{self.strike // 1000}_{self.strike % 1000:03d}".rstrip("0").rstrip("_")
        when = f"{self.expiry:%Y%m%d}" if self.expiry else month
        return "-".join(filter(None, (self.option_class, when, strike + self.right[0].upper())))


def describe(written: str) -> Description | None:
    """The terms that the text gives, if it gives a series' terms."""
    try:
        if found := _SYMBOL.fullmatch(written.upper()):
            strike = int(found[4]) if found[4] else _strike(found[5])
            return Description(_right(found[3]), strike, found[1], _date(found[2]))
        if found := _IN_WORDS.fullmatch(written.upper()):
            return Description(
                _right(found["right"] or found["right_first"]),
                _strike(found["strike"] or found["strike_last"]),
                found["root"] or "",
                _date(found["date"]) if found["date"] else None,
                *_month_and_day(found),
            )
    except text.AmbiguousError:
        raise
    except text.TextError:
        pass
    return None


def joined_series(words: list[str]) -> list[str]:
    """The words, with a series' terms at their start made into one name."""
    for count in range(min(len(words), _MOST_WORDS), 0, -1):
        written = " ".join(words[:count])
        # After a series' whole name, `95c` is a price and no second strike.
        if count == 2 and re.fullmatch("[0-9.]+[cC]", words[1]) and describe(words[0]):
            continue
        # A word that is a name already may be a declared one.
        if not re.fullmatch(r"[\w-]+", written) and (found := describe(written)):
            symbol = written.replace(" ", "")
            is_osi = re.fullmatch(r"\w+[0-9]{6}[CP][0-9]{8}", symbol, re.IGNORECASE)
            return [symbol if is_osi else found.name, *words[count:]]
    return words


def _month_and_day(found: re.Match[str]) -> tuple[int, int]:
    """The month and the day or year of an expiry that is given in part, with 0 for what is not."""
    if not found["slashed"]:
        month = _MONTHS.index(found["month"][:3]) + 1 if found["month"] else 0
        return month, int((found["day_or_year"] or "0").lstrip("'"))
    month, day = sorted(map(int, found["slashed"].split("/")))
    if not 1 <= month <= len(_MONTHS):
        raise text.TextError(f"{found['slashed']} has no month")
    if month < day <= len(_MONTHS):
        dates = (f"{_MONTHS[x - 1].title()} {y}" for x, y in ((month, day), (day, month)))
        raise text.AmbiguousError(f"{found['slashed']} could be {' or '.join(dates)}; write one")
    return month, day


def _right(word: str) -> Right:
    return "call" if word[0] == "C" else "put"


def _strike(word: str) -> int:
    return text.strike(word.replace("_", "."), ".")


def _date(word: str) -> datetime.date:
    return text.date(f"20{word}" if len(word) == 6 and word.isdigit() else word)
