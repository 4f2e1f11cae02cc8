"""A comparison as two columns of text."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from textwrap import wrap

from exchange.compare.report import Comparison, Fate, Half
from exchange.explain.wording import capital, count
from exchange.model.catalogue import RULES


def lines(result: Comparison, width: int, *, everything: bool) -> Iterator[str]:
    """The report's lines. With `everything`, commands with the same outcome are shown too."""
    column = max(30, (width - 3) // 2)
    yield from _side_by_side([f"LEFT: {result.titles[0]}"], [f"RIGHT: {result.titles[1]}"], column)
    yield from result.cautions
    for row in result.rows:
        if row.differs or everything:
            first = "   <-- first difference" if row.number == result.first_difference else ""
            yield from ("", f"line {row.number}: {row.command}{first}")
            left, right = (list(_side_lines(half)) for half in row.halves)
            yield from _side_by_side(left, right, column)
    if unshown := result.differing - sum(row.differs for row in result.rows):
        yield from ("", f"Not shown: {count(unshown, 'more command')} with a different outcome.")

    for each in result.orders:
        yield from ("", f"{each.order} ({each.terms}). On the right: {each.by}")
        yield from _side_by_side([_fate(each.fates[0])], [_fate(each.fates[1])], column)
    yield ""
    yield (
        f"{result.differing} of {count(result.commands, 'command')} and "
        f"{count(result.orders_differing, 'order')} fared differently"
    )


def _side_lines(half: Half) -> Iterator[str]:
    if half.overridden:
        yield "Passed over: the compared setting overrides it."
    for told in half.told:
        yield f"{'* ' if told.differs else '  '}{told.text}{_cited(told.rule)}"
        for share in told.shares:
            yield f"    {share.who} gets {share.got}: {share.working}{_cited(share.rule)}"
    if half.knock_on:
        yield "  This refusal only follows from an earlier difference."
    for ladder in half.ladders:
        yield f"  {ladder.name} {ladder.state}"
        for level in ladder.levels:
            sides = (("bid", level.bids), ("offer", level.offers))
            queues = "; ".join(f"{name} {', '.join(queue)}" for name, queue in sides if queue)
            if queues:
                yield f"    {level.price:>6}  {queues}"


def _fate(fate: Fate) -> str:
    parts = (f"filled {fate.fills}" if fate.fills else "no fills", fate.ending)
    return f"  {capital('; '.join(filter(None, parts)))}{_cited(fate.rule)}"


def _cited(rule: str) -> str:
    return f" [{rule}]" if rule in RULES else ""


def _side_by_side(left: Sequence[str], right: Sequence[str], column: int) -> Iterator[str]:
    wrapped = (
        [part for line in side for part in wrap(line, column, subsequent_indent="    ")]
        for side in (left, right)
    )
    for one, other in zip_longest(*wrapped, fillvalue=""):
        yield f"{one:<{column}} | {other}".rstrip()
