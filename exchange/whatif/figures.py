"""A what-if's figures as plain data, for the terminal's JSON and for the API."""

from collections.abc import Callable

from exchange.whatif.outcome import Outcome
from exchange.whatif.sweep import Sweep

Data = dict[str, object]
# Turns a whole number of hundredths into what the reader expects.
Scale = Callable[[int], object]


def outcome_data(outcome: Outcome, price: Scale = int) -> Data:
    return {
        "filled": outcome.filled,
        "cancelled": outcome.cancelled,
        "open": outcome.open,
        "rejected": outcome.rejected,
        "filled_away": outcome.away,
        "status": outcome.status,
        "rule": outcome.rule,
        "shares": outcome.by_party,
        "fills": [
            {"who": x.who, "source": x.source, "price": price(x.price), "qty": x.qty}
            for x in outcome.takes
        ],
    }


def sweep_data(found: Sweep, price: Scale = int) -> Data:
    axis = found.range.axis
    value = price if axis.unit in ("price", "percent") else int
    return {
        "vary": str(found.range),
        "rows": [
            {"value": value(row.value), "label": axis.show(row.value)}
            | outcome_data(row.outcome, price)
            for row in found.rows
        ],
        "boundaries": [value(each.value) for each in found.boundaries],
        "reasons": [
            {
                "value": value(each.value),
                "previous": value(each.previous),
                "name": each.name,
                "rules": each.rules,
                "begins": [mark.name for mark in each.begins],
                "ends": [mark.name for mark in each.ends],
            }
            for each in found.boundaries
        ],
        "replayed_to": found.cut_short.number if found.cut_short else None,
    }
