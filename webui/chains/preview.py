"""The chosen series, laid out as a chain."""

from itertools import groupby, islice
from typing import Final

from exchange.chains import Series
from exchange.chains.script import category_of, centre
from exchange.model.prices import dollars
from exchange.scenario.slots import strike_text
from webui.chains.forms import day_text
from webui.chains.work import RoomSpec

_MOST_ROWS: Final = 150


def preview(spec: RoomSpec) -> dict[str, object]:
    """The context of `series.html`: a table of strikes for each class and expiry."""
    chain, chosen = spec.chain, spec.selection.of(spec.chain)
    categories = {
        root: spec.selection.category
        or category_of(s for s in chain.series if s.terms.root == root)
        for root in {series.terms.root for series in chosen[: 2 * _MOST_ROWS]}
    }
    tables, rows_left, shown = [], _MOST_ROWS, 0
    for (root, expiry), members in groupby(chosen, lambda series: series.terms[:2]):
        group = list(members)
        at = centre(chain, root, group)
        middle = min((series.terms.strike for series in group), key=lambda k: abs(k - at))
        rows = []
        for strike, pair in islice(groupby(group, lambda series: series.terms.strike), rows_left):
            by_right = {series.terms.right: series for series in pair}
            call, put = by_right.get("call"), by_right.get("put")
            rows.append((_prices(call), strike_text(strike), _prices(put), strike == middle))
            shown += len(by_right)
        stock = chain.stocks.get(root)
        quote = f"{dollars(stock.bid)} × {dollars(stock.offer)}" if stock else ""
        tables.append((f"{root} {day_text(expiry)}", categories[root], quote, rows))
        if not (rows_left := rows_left - len(rows)):
            break
    return {"count": f"{len(chosen):,}", "unshown": len(chosen) - shown, "tables": tables}


def _prices(series: Series | None) -> list[str]:
    if series is None:
        return ["", ""]
    return [dollars(lot.price) if lot else "–" for lot in (series.bid, series.offer)]
