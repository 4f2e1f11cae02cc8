"""Finds the columns of bids, asks and sizes, and tells calls from puts where both share a row."""

from collections.abc import Hashable
from itertools import combinations, permutations
from statistics import median
from typing import Final

from exchange.chains.cell_formats import TWO_FIGURES
from exchange.chains.records import listed
from exchange.chains.symbols import OSI
from exchange.chains.values import Values, trend
from exchange.model.terms import Right
from exchange.scenario.text import shown

OTHER: Final[dict[Right | None, Right]] = {"call": "put", "put": "call"}
_ROLES: Final = ("bid", "ask", "quote", "bid-size", "ask-size", "sizes", "mid")
_MOMENTS: Final = frozenset(("close", "last"))
# Fewer rows than this could agree by chance.
LEAST_PROOF: Final = 3
_MOST_CANDIDATES: Final = 16


class PriceColumns:
    """Works out `meanings`, by column. `doubt` says why it could not."""

    def __init__(self, free: list[Values], strikes: list[float], groups: list[Hashable]) -> None:
        self._free, self._strikes, self._groups = free, strikes, groups
        self.meanings: dict[int, str] = {}
        self.notes: list[str] = []
        self.doubt = ""
        self._by_role = {role: _fitting(free, role) for role in _ROLES}
        symbols = [column for column in free if column.holds_symbols]
        self._symbols = sorted(symbols, key=lambda column: -column.share(OSI.fullmatch))

    def find(self, stacked: bool, left: Right | None, wanted: frozenset[str] | None) -> None:
        """`stacked` rows name their own right. `wanted` is the user's choice among snapshots."""
        roles = self._by_role
        self._drop_the_stocks_quote()
        if not roles["quote"] and not (roles["bid"] and roles["ask"]):
            self._pair_by_values(stacked)
        lead = roles["bid"] or roles["ask"] or roles["quote"]
        sided = {column.only_right for column in self._symbols} >= {"call", "put"}
        stacked = not sided and (stacked or any(not c.only_right for c in self._symbols))
        if not stacked and {column.name.label for column in lead} >= {"call", "put"}:
            for right in OTHER.values():
                self._take(right, self._snapshot(lead, wanted, right), right)
        elif not stacked and (pair := self._halves(lead, sided)):
            self._take_halves(pair, left, sided)
        elif sided and not lead:
            for right in OTHER.values():
                self._take(right, frozenset(), right)
        else:
            # The `P` of a lone `PBid` is for price.
            named = {c.name.label for c in lead if c.name.words & {"call", "put"}}
            label = named.pop() if len(named) == 1 and not stacked else None
            self._take(label, self._snapshot(lead, wanted, None), None)
        self._stock()

    def _drop_the_stocks_quote(self) -> None:
        """Of several bids, one that is the same for every strike is not an option's."""
        for role in ("bid", "ask"):
            columns = self._by_role[role]
            varying = [c for c in columns if len(c.distinct) > 1 or max(c.figures, default=0) < 1]
            if varying and len(set(self._strikes)) >= LEAST_PROOF:
                self._by_role[role] = varying

    def _halves(self, lead: list[Values], sided: bool) -> list[Values]:
        plainest = [c for c in lead if len(c.name.extra) == min(len(o.name.extra) for o in lead)]
        for pair in (lead, plainest):
            if len(pair) == 2 and (
                sided
                or pair[0].name.extra == pair[1].name.extra
                or {self._trend(column) for column in pair} == {"call", "put"}
            ):
                return pair
        return []

    def _trend(self, column: Values) -> Right | None:
        return trend(column.figures, self._strikes, self._groups)

    def _take_halves(self, pair: list[Values], left: Right | None, sided: bool) -> None:
        asks = self._by_role["ask"] if len(self._by_role["ask"]) == 2 else pair
        by_prices = {self._trend(asks[0]), OTHER.get(self._trend(asks[1]))} - {None}
        if label := pair[0].name.label or OTHER.get(pair[1].name.label):
            left = label
        elif sided:
            left = min(self._symbols, key=lambda column: column.at).only_right
        elif len(by_prices) == 1:
            left = by_prices.pop()
            self.notes.append(f"the left half holds the {left}s, to judge by its prices")
        for index, right in enumerate((left, OTHER.get(left))):
            prefix = f"{right}-" if right else ""
            for role, columns in self._by_role.items():
                alike = [c for c in columns if c.name.extra in (p.name.extra for p in pair)]
                if both := next((each for each in (columns, alike) if len(each) == 2), None):
                    self.meanings[both[index].at] = prefix + role
            self._take_symbol(prefix, right or "call")

    def _snapshot(
        self, lead: list[Values], wanted: frozenset[str] | None, right: Right | None
    ) -> frozenset[str]:
        """What marks the names of the one quote to read, where a row has several."""
        rivals = [column for column in lead if not right or column.name.label == right]
        extras = [column.name.extra for column in rivals]
        if wanted is not None and wanted in extras:
            return wanted
        best = min(extras, key=lambda words: (len(words), sorted(words)), default=frozenset())
        if len(rivals) > 1:
            timed = all(word.isdigit() or word in _MOMENTS for word in best)
            if extras.count(best) > 1 or not timed:
                names = listed(shown(column.title) for column in rivals)
                self.doubt = f"A row has {len(rivals)} bids ({names}), and nothing shows whose."
            chosen = shown(rivals[extras.index(best)].title)
            self.notes.append(f"a row has several quotes; the one with {chosen} was read")
        return best

    def _take(self, label: Right | None, extra: frozenset[str], only: Right | None) -> None:
        prefix = f"{label}-" if label else ""
        for role, columns in self._by_role.items():
            own = [column for column in columns if not only or column.name.label == only]
            if chosen := _of_snapshot(own, extra):
                self.meanings[chosen.at] = prefix + role
        self._take_symbol(prefix, only)

    def _take_symbol(self, prefix: str, only: Right | None) -> None:
        for column in [c for c in self._symbols if not only or c.only_right == only][:1]:
            self.meanings[column.at] = f"{prefix}contract"

    def _stock(self) -> None:
        read = [c for c in self._free if self.meanings.get(c.at, "").endswith("bid")]
        extra = read[0].name.extra if read else frozenset[str]()
        for role in ("stock", "stock-bid", "stock-ask"):
            columns = [c for c in self._free if c.name.role == role and c.holds_numbers]
            columns.sort(key=lambda c: (c.name.extra != extra, len(c.name.extra - _MOMENTS)))
            if columns:
                self.meanings[columns[0].at] = role

    def _pair_by_values(self, stacked: bool) -> None:
        """Takes two columns for a bid and an ask, if they behave as such and no others do."""
        roles = self._by_role
        unknown = [c for c in self._free if not c.name.role and c.holds_prices and c.has_fractions]
        unknown = unknown if len(unknown) <= _MOST_CANDIDATES else []
        pool = [*unknown, *roles["bid"], *roles["ask"]]
        middles = [c for c in unknown if any(_is_middle(c, *p) for p in combinations(pool, 2))]
        pairs = [
            (bid, ask)
            for bid, ask in permutations([c for c in pool if c not in middles], 2)
            if bid in (roles["bid"] or unknown) and ask in (roles["ask"] or unknown)
            if _is_quote(bid, ask) and self._follows_strikes(ask)
        ]
        rights = {self._trend(ask) for _, ask in pairs}
        if len(pairs) == 1 or (len(pairs) == 2 and not stacked and rights == {"call", "put"}):
            pairs.sort(key=lambda pair: pair[0].at)
            roles["bid"], roles["ask"] = ([pair[side] for pair in pairs] for side in (0, 1))

    def _follows_strikes(self, column: Values) -> bool:
        ways = []
        for group in list(dict.fromkeys(self._groups))[:_MOST_CANDIDATES]:
            own = [x * (g == group) for x, g in zip(column.figures, self._groups, strict=True)]
            if sum(map(bool, own)) >= LEAST_PROOF:
                ways.append(trend(own, self._strikes, self._groups, least=2))
        return bool(ways) and all(ways)


def _fitting(free: list[Values], role: str) -> list[Values]:
    named = [column for column in free if column.name.role == role]
    if role in ("quote", "sizes"):
        return [column for column in named if column.share(TWO_FIGURES.fullmatch) >= 0.5]
    if role in ("bid", "ask"):
        # Under a plain name, a bad price is the row's fault and is reported with it.
        return [c for c in named if not c.name.extra or c.holds_prices or not c.distinct]
    return [column for column in named if column.holds_numbers]


def _of_snapshot(columns: list[Values], extra: frozenset[str]) -> Values | None:
    same = [column for column in columns if column.name.extra == extra]
    return same[0] if same else columns[0] if len(columns) == 1 else None


def _is_quote(bid: Values, ask: Values) -> bool:
    both = [(b, a) for b, a in zip(bid.figures, ask.figures, strict=True) if b and a]
    if len(both) < LEAST_PROOF or sum(b < a for b, a in both) < 0.98 * len(both):
        return False
    return median((a - b) / a for b, a in both) < 0.3


def _is_middle(middle: Values, one: Values, other: Values) -> bool:
    rows = zip(middle.figures, one.figures, other.figures, strict=True)
    return middle not in (one, other) and all(abs(a + b - 2 * m) < 0.011 for m, a, b in rows if a)
