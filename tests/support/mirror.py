"""Turns a scenario upside down: buys become sells, and each price is reflected about a pivot."""

from msgspec.structs import replace

from exchange.model import commands as c
from exchange.model.prices import INCREMENT_BREAK, Lot
from exchange.scenario import expectations as x
from exchange.scenario.office_expectations import ExpectPosition

_PRICES = ("price", "match_limit")
_STANDARD_CLASS = "XYZ"


class NoMirror(Exception):
    """No reflection keeps every price on its increment."""


def mirrored(steps):
    seen = []
    for _ in _Mirror(lambda price: seen.append(price) or price, 0).of(steps):
        pass
    if max(seen, default=0) < INCREMENT_BREAK:
        pivot = INCREMENT_BREAK
    elif min(seen) >= INCREMENT_BREAK:
        pivot = -(-(min(seen) + max(seen)) // 10) * 10
    else:
        raise NoMirror
    return list(_Mirror(lambda price: pivot - price, pivot).of(steps))


class _Mirror:
    def __init__(self, reflect, pivot):
        self._reflect, self._pivot = reflect, pivot
        self._ratios = {}  # the sum of each strategy's ratios
        self._instruments = {}  # by order id

    def of(self, steps):
        for step in steps:
            yield step._replace(line=self._line(step.line))

    def _line(self, line):
        if isinstance(line, c.DefineStrategy):
            self._ratios[line.name] = sum(leg.ratio for leg in line.legs)
            if any(leg.name == _STANDARD_CLASS for leg in line.legs):
                raise NoMirror
        if isinstance(line, c.StockQuote):
            return line
        if isinstance(line, ExpectPosition):
            cash = None if line.cash is None else line.cash + 100 * line.qty * self._pivot
            return replace(line, qty=-line.qty, cash=cash)
        instrument, changes = self._instrument(line), {}

        def price(value):
            if value is None:
                return None
            if instrument in self._ratios:
                return self._pivot * self._ratios[instrument] - value
            return self._reflect(value)

        def lot(value):
            return value and Lot(value.qty, price(value.price))

        for name in line.__struct_fields__:
            value = getattr(line, name)
            if name in _PRICES:
                changes[name] = price(value)
            elif name == "side":
                changes[name] = -value
            elif name in ("bid", "offer"):
                changes["offer" if name == "bid" else "bid"] = lot(value)
            elif name == "lot":
                changes[name] = lot(value)
            elif name == "lots":
                changes[name] = tuple(map(lot, value))
            elif name == "flags":
                changes[name] = replace(value, stop=price(value.stop))
        return replace(line, **changes)

    def _instrument(self, line):
        match line:
            case c.EnterOrder():
                self._instruments[line.id] = line.instrument
            case c.StartAuction():
                self._instruments[line.id] = self._instruments[f"{line.id}.contra"] = line.series
            case c.Respond():
                self._instruments[line.id] = self._instruments.get(line.target)
            case x.ExpectFills():
                return line.leg or self._instruments.get(line.owner)
            case x.ExpectBbo():
                return line.instrument
        return self._instruments.get(getattr(line, "id", None))
