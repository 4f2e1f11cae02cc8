"""A room's time: whole milliseconds since 1970 on the room's own clock."""

from calendar import monthrange
from datetime import MAXYEAR, date
from typing import Final

SECOND: Final = 1000
DAY: Final = 86_400 * SECOND
FIRST_DATE: Final = date(2026, 12, 1)
_OPENING_BELL: Final = (9 * 3600 + 30 * 60) * SECOND
_EPOCH: Final = date(1970, 1, 1).toordinal()


def start_of(day: date) -> int:
    return (day.toordinal() - _EPOCH) * DAY + _OPENING_BELL


def date_of(at: int) -> date:
    return date.fromordinal(at // DAY + _EPOCH)


def months_after(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    if year > MAXYEAR:
        return date.max
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def time_of_day(at: int) -> str:
    seconds, ms = divmod(at % DAY, SECOND)
    return f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}.{ms:03d}"


def duration(ms: int) -> str:
    return f"{ms // SECOND}s" if ms and ms % SECOND == 0 else f"{ms}ms"
