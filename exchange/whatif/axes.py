"""What a sweep varies, and over which values: `qty=1..60`, `price=1.00..1.20:0.05`, `atr=…`."""

from collections.abc import Callable
from typing import Final

from msgspec import Struct
from msgspec.structs import replace

from exchange.model.clock import SECOND
from exchange.model.commands import EnterOrder, Respond
from exchange.model.parameters import PARAMETERS, Unit
from exchange.model.prices import dollars, price_of, round_passive, tick_of
from exchange.model.terms import BUY, SELL, Category
from exchange.scenario import text
from exchange.scenario.grammar import suggestion
from exchange.scenario.text import TextError, shown
from exchange.scenario.words.market import parameter_value
from exchange.whatif.changes import UNCHANGED, Change, changed_order, in_force, terms_of
from exchange.whatif.moment import Moment, WhatIfError

MOST_VALUES: Final = 1_000
TITLES: Final = {"qty": "Size", "price": "Price"} | {n: p.title for n, p in PARAMETERS.items()}
_USUAL_VALUES: Final = 200
_USAGE: Final = "write it as qty=1..60, price=1.00..1.20 or atr=0.05..0.25, with :STEP if you like"


class Axis(Struct, frozen=True):
    """One thing that can vary. Its valid values are numbered in order, as ticks."""

    name: str
    increments: Category | None = None  # for a price that must be on the increment

    @property
    def title(self) -> str:
        return TITLES[self.name]

    @property
    def unit(self) -> Unit:
        if self.name in PARAMETERS:
            return PARAMETERS[self.name].unit
        return "count" if self.name == "qty" else "price"

    def show(self, value: int) -> str:
        if self.name in PARAMETERS:
            return PARAMETERS[self.name].show(value)
        return str(value) if self.name == "qty" else dollars(value)

    def parse(self, word: str) -> int:
        readers: dict[str, Callable[[str], int]] = {"qty": text.quantity, "price": text.price}
        if self.unit == "duration" and word.isdecimal():
            word += "ms"
        elif self.unit == "switch":
            word = {"0": "off", "1": "on"}.get(word, word)
        return (readers.get(self.name) or parameter_value(PARAMETERS[self.name]).read)(word)

    def tick(self, value: int) -> int:
        return tick_of(self.increments, value) if self.increments else value

    def value(self, tick: int) -> int:
        return price_of(self.increments, tick) if self.increments else tick

    def is_valid(self, value: int) -> bool:
        return not self.increments or (value > 0 and self.value(self.tick(value)) == value)

    def current(self, moment: Moment, change: Change) -> int | None:
        """Its value in this variant. A market order has no price."""
        if self.name in PARAMETERS:
            return change.settings.get(self.name, in_force(moment, self.name))
        order = changed_order(moment, change)
        return order.qty if self.name == "qty" else order.price

    def applied(self, moment: Moment, change: Change, value: int) -> Change:
        if self.name in PARAMETERS:
            return replace(change, settings=change.settings | {self.name: value})
        terms = change.terms or terms_of(moment.command)
        if self.name == "qty":
            return replace(change, terms=replace(terms, qty=value))
        return replace(change, terms=replace(terms, price=dollars(value)))

    def released(self, moment: Moment, change: Change) -> Change:
        """The rest of a change, with this left as it was sent."""
        settings = {name: value for name, value in change.settings.items() if name != self.name}
        terms, sent = change.terms, terms_of(moment.command)
        if terms and self.name not in PARAMETERS:
            terms = replace(terms, **{self.name: getattr(sent, self.name)})
        return replace(change, terms=terms, settings=settings)


class Range(Struct, frozen=True):
    axis: Axis
    values: tuple[int, ...]  # ascending
    step: int = 0  # 0 for every valid value

    def __str__(self) -> str:
        show = self.axis.show
        step = f":{show(self.step)}" if self.step else ""
        return f"{self.axis.name}={show(self.values[0])}..{show(self.values[-1])}{step}"


def axis_named(moment: Moment, name: str) -> Axis:
    name = {"size": "qty"}.get(name.lower(), name.lower())
    if name not in TITLES:
        hint = suggestion(name, TITLES) or "; vary qty, price, or a parameter such as atr"
        raise WhatIfError(f"{shown(name)} cannot be varied{hint}")
    command, market = moment.command, moment.engine.market
    # Auctions and net prices go by the cent.
    on_the_book = isinstance(command, EnterOrder)
    if isinstance(command, Respond) and (auction := market.broadcasts.get(command.target)):
        on_the_book = auction.kind in ("flash", "directed")
    if name == "price" and on_the_book and moment.instrument in market.books:
        return Axis(name, market.books[moment.instrument].option_class.category)
    return Axis(name)


def read_range(moment: Moment, change: Change, words: str) -> Range:
    """Reads NAME=FROM..TO[:STEP]. A bare NAME gets a range around the order's own value."""
    name, equals, span = (part.strip() for part in text.tidy(words).partition("="))
    axis = axis_named(moment, name)
    if not equals:
        return _usual_range(moment, change, axis)
    span, colon, stride = (part.strip() for part in span.partition(":"))
    first, dots, last = (part.strip() for part in span.partition(".."))
    if not (first and dots and last):
        raise WhatIfError(f"{shown(words)} is not a range; {_USAGE}")
    try:
        low, high, step = axis.parse(first), axis.parse(last), axis.parse(stride) if colon else 0
    except TextError as error:
        raise WhatIfError(f"in the range, {error}") from None
    if colon and step < 1:
        raise WhatIfError(f"the step must be above zero, not {shown(stride)}")
    return _range(axis, low, high, step)


def _range(axis: Axis, low: int, high: int, step: int) -> Range:
    span = f"{axis.show(low)}..{axis.show(high)}"
    if low > high:
        raise WhatIfError(f"the range {span} is empty; put the lower value first")
    if (known := PARAMETERS.get(axis.name)) and (
        low < known.low or (known.high is not None and high > known.high)
    ):
        most = "up" if known.high is None else f"to {axis.show(known.high)}"
        raise WhatIfError(f"{axis.name} may be from {axis.show(known.low)} {most}, not {span}")
    by_tick = axis.increments and not step
    if axis.increments and by_tick:
        low = axis.tick(round_passive(axis.increments, SELL, max(low, 1)))
        high = axis.tick(round_passive(axis.increments, BUY, max(high, 0)))
    values = range(low, high + 1, step or 1)
    if not values:
        raise WhatIfError(f"the range {span} is empty: no price in it is on the increment")
    if len(values) > MOST_VALUES:
        raise WhatIfError(
            f"the range {span} is too large: it has {len(values):,} values, and the most is "
            f"{MOST_VALUES:,}. Narrow it, or give it a larger step"
        )
    return Range(axis, tuple(map(axis.value, values) if by_tick else values), step)


def _usual_range(moment: Moment, change: Change, axis: Axis) -> Range:
    """A range that holds both the value as sent and the variant's."""
    own = [x for each in (change, UNCHANGED) if (x := axis.current(moment, each)) is not None]
    if axis.name == "price":
        return _around_the_market(moment, axis, own)
    now = max(own)
    known = PARAMETERS.get(axis.name)
    low = known.low if known else 1
    high = max(2 * now, SECOND if axis.unit == "duration" else low + 30)
    if axis.name == "qty":
        # Far enough to use up what is on offer, if that still leaves every size its own value.
        high = max(now, _on_offer(moment, change), 20) * 8 // 7
        high = min(high, max(now * 8 // 7, _USUAL_VALUES))
    if known and known.high is not None:
        high = known.high if known.high <= max(high, 1_000) else high
    step = round_step((high - low + 1) / _USUAL_VALUES)
    if step == 1:
        return _range(axis, low, high, 0)
    return _range(axis, low + -low % step, high, step)


def round_step(least: float) -> int:
    """The first of 1, 2, 5, 10, 20, 50 and so on that is at least this."""
    scale = 1
    while 5 * scale < least:
        scale *= 10
    return next(n * scale for n in (1, 2, 5) if n * scale >= least)


def _on_offer(moment: Moment, change: Change) -> int:
    order, book = changed_order(moment, change), moment.engine.market.books.get(moment.instrument)
    if not (book and isinstance(order, EnterOrder)):
        return 0
    contra = book.sides[-order.side]
    return sum(x.open for x in contra.resting()) + sum(lot.qty for lot in contra.away.values())


def _around_the_market(moment: Moment, axis: Axis, own: list[int]) -> Range:
    prices = own.copy()
    market = moment.engine.market
    if book := market.books.get(moment.instrument):
        prices += filter(None, (side.nbbo_price() for side in book.sides.values()))
    elif strategy := market.strategies.get(moment.instrument):
        for side in (BUY, SELL):
            nets = [
                ratio * price
                for ratio, name in strategy.legs
                if name in market.books
                and (price := market.books[name].sides[side * ratio // abs(ratio)].nbbo_price())
            ]
            prices += [sum(nets)] if len(nets) == len(strategy.legs) else []
    ticks = [axis.tick(price) for price in prices or [100]]
    low, high = min(ticks) - 10, max(ticks) + 20
    if high - low > _USUAL_VALUES:
        low, high = ticks[0] - _USUAL_VALUES // 2, ticks[0] + _USUAL_VALUES // 2 - 1
    low = low if moment.instrument in market.strategies else max(low, 1)
    return _range(axis, axis.value(low), axis.value(max(high, low)), 0)
