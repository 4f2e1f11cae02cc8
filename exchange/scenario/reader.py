"""Reads lines in turn, and gives a series that is written by its terms its declared name."""

import re
from itertools import chain, count
from typing import Final

from exchange.model.commands import AddMember, ListSeries, SetupStandard
from exchange.scenario.grammar import Line, ScenarioError
from exchange.scenario.language import fields_by_type, parse
from exchange.scenario.series_names import description_of, listed, renamed, series_named
from exchange.scenario.session import Session
from exchange.scenario.spellings.series import Terms

_STANDARD_BROKER: Final = "BRK"
_DECLARING: Final = fields_by_type(lambda word: word.declares)


def _standard_series() -> dict[str, Terms]:
    session = Session()
    session.run(SetupStandard())
    return dict(listed(session.market))


_STANDARD_SERIES: Final = _standard_series()


class Reader:
    """Remembers what its lines declare. They follow `session`, and `member` types them."""

    def __init__(self, session: Session | None = None, member: str = "") -> None:
        self._session = session
        self._member = member
        self._series: dict[str, Terms] = {}
        self._declared: set[str] = set()

    def read(self, source: str) -> Line | None:
        try:
            line = parse(source)
        except ScenarioError as error:
            raise ScenarioError(self._filled_in(error.cause)) from None
        return None if line is None else self.resolve(line)

    def resolve(self, line: Line) -> Line:
        """The line with declared names. One that fits no series, or several, stays as it is."""
        for name in series_named(line):
            if name not in self._series and not self._is_declared(name):
                line = renamed(line, {name: self._only_fit(name)})
        for field in _DECLARING.get(type(line), ()):
            self._declared.add(getattr(line, field))
        if type(line) in (ListSeries, SetupStandard, AddMember):
            self._note(line)
        return line

    def _note(self, line: Line) -> None:
        if isinstance(line, ListSeries):
            terms = Terms(line.option_class, line.expiry, line.right, line.strike)
            self._series.setdefault(line.name, terms)
        elif isinstance(line, SetupStandard):
            self._series |= _STANDARD_SERIES
            self._declared.update(terms.option_class for terms in _STANDARD_SERIES.values())
            self._member = self._member or _STANDARD_BROKER
        elif isinstance(line, AddMember) and line.role == "eam":
            self._member = self._member or line.name

    def _is_declared(self, name: str) -> bool:
        if name in self._declared:
            return True
        return self._session is not None and self._session.has_listing(name)

    def _only_fit(self, name: str) -> str:
        wanted = description_of(name)
        if wanted is None or wanted.is_bare:
            return name
        # Of two series with the same terms, the exchange lists only the first.
        fitting: dict[Terms, str] = {}
        already = listed(self._session.market) if self._session else ()
        for each, terms in chain(already, self._series.items()):
            if wanted.fits(terms):
                fitting.setdefault(terms, each)
        return next(iter(fitting.values())) if len(fitting) == 1 else name

    def _filled_in(self, cause: str) -> str:
        """The error, with a free id and the member in any line that it offers."""
        history = self._session.history if self._session else None
        # Numbering by command, as a ticket does, shows nothing of other members' ids.
        ids = (f"o{n}" for n in count(history.seq + 1 if history else 1))
        free = next(x for x in ids if x not in self._declared)
        if self._member:
            cause = re.sub(r"(`order \S+) MEMBER ", rf"\1 {self._member} ", cause)
        return cause.replace("`order ID ", f"`order {free} ")
