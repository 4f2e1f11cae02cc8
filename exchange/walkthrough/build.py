"""Builds an order's walkthrough: which stretches to replay, what its viewer may see, how much."""

from typing import Final

from exchange.explain.facts import whose
from exchange.explain.sentences import instructions
from exchange.explain.wording import capital, count, name_of
from exchange.model import events as e
from exchange.model.clock import time_of_day
from exchange.model.prices import dollars
from exchange.model.reasons import Reason
from exchange.model.terms import side_name
from exchange.walkthrough.drafts import Draft, Drawing
from exchange.walkthrough.past import Outline, Source, span_of
from exchange.walkthrough.replay import Moment, Replay
from exchange.walkthrough.steps import XRAY, Sight, Walkthrough
from exchange.walkthrough.story import Story
from exchange.walkthrough.thinning import thinned
from exchange.walkthrough.trading import Trading

# Each span costs a replay of up to 500 commands. A longer life is told a part at a time.
_MOST_SPANS: Final = 4


class UnknownOrderError(LookupError):
    """There is no such order or trade, or it is not the viewer's to see. Its text is for users."""


def walk(
    past: Source, order: str = "", sight: Sight = XRAY, *, trade: int = 0, around: int = 0
) -> Walkthrough:
    """The walkthrough of an order, of a member's quotes (`MM1:C50`), or of a trade.

    For a long life, `around` is a command whose part of it must be told.
    """
    key = order.upper() if ":" in order else order.lower()
    outline = past.outline(key, trade, sight)
    if outline is None:
        raise _unknown(key, trade, sight)
    around = around or outline.trade_seq
    replay = Replay(outline, sight)
    story = Story(outline, sight, replay.keys, replay.member)
    _tell(past, story, replay, around)
    if not story.drafts:
        raise _unknown(key, trade, sight)
    title = _title(story, replay)
    outcome = (
        story.tally.outcome(story.waiting_word(story.drafts[-1].moment)) if story.owner else ""
    )
    if outcome and outline.nullified:
        outcome += f"; {count(len(outline.nullified), 'trade')} nullified"
    drafts = thinned(story.drafts, around)
    steps = Drawing(sight, replay.keys, is_order=bool(story.record)).steps(drafts)
    start = _start(drafts, outline, around)
    return Walkthrough(outline.key, title, outcome, sight.xray, steps, start)


def _unknown(key: str, trade: int, sight: Sight) -> UnknownOrderError:
    if trade:
        return UnknownOrderError(f"There is no trade {trade}.")
    if sight.xray:
        return UnknownOrderError(f"There is no order {key}.")
    # The same answer for another's order as for none, so that a hidden order stays hidden.
    return UnknownOrderError(f"You have no order {key}. Another member’s needs X-ray.")


def _chosen(outline: Outline, around: int) -> list[range]:
    """The first span and the last, with those from `around` on or else the latest."""
    spans = outline.spans
    if around and outline.record is None and around <= outline.seq:
        spans = sorted({*spans, span_of(around, outline.seq)}, key=lambda span: span.start)
    if len(spans) <= _MOST_SPANS:
        return spans
    first, *middle, last = spans
    wanted = [span for span in middle if around and span.stop > around][: _MOST_SPANS - 2]
    return [first, *(wanted or middle[2 - _MOST_SPANS :]), last]


def _tell(past: Source, story: Story, replay: Replay, around: int) -> None:
    outline, trading = story.outline, Trading(story)
    told_to = 0
    for span in _chosen(outline, around):
        skipped = [each for each in outline.spans if told_to < each.start < span.start]
        for moment in replay.run(past.stretch(span, replay.keys), span):
            story.begin(moment)
            if moment.event:
                _tell_event(story, trading, moment, moment.event)
            elif moment.waiting:
                story.wait(moment)
            elif outline.record is None:
                story.tally.start_from(moment.standing.outstanding if moment.standing else 0)
            elif skipped and story.owner:
                _skip(story, moment, range(told_to + 1, span.start), skipped[0].start)
        told_to = span.stop - 1
    if story.owner and replay.live():
        if told_to < outline.seq:
            replay.skip_to_end(past.stretch(span_of(outline.seq, outline.seq), replay.keys))
        for moment in replay.waiting():
            story.wait(moment)


def _tell_event(story: Story, trading: Trading, moment: Moment, event: e.Event) -> None:
    seen = story.sight.see(event, sent=bool(story.record and story.record.rejected))
    if seen is None or not (story.owner or _is_public(story, moment, event, seen)):
        return
    if isinstance(event, e.Allocated):
        trading.allocated(moment, event)
    elif isinstance(event, e.Traded):
        trading.traded(moment, event, seen)
    elif isinstance(event, e.ComplexFilled):
        trading.complex_filled(moment, event, seen)
    else:
        story.tell(moment, event, seen)


def _is_public(story: Story, moment: Moment, event: e.Event, seen: e.Event) -> bool:
    """Of another's order a member may follow the broadcast, with its own part in that."""
    record, key = story.outline.record, story.outline.key
    if not key:
        return True
    if record is None or record.target:
        return False
    if seen.order == key:
        return True
    if not story.drafts:
        return False
    if isinstance(event, e.Allocated):
        answered = isinstance(seen, e.Allocated) and any(
            share.party.kind == "response" for share in seen.shares
        )
        return event.order == key and (record.kind == "agency" or answered)
    return (moment.period is not None or event.reason is Reason.CONTRA_SHARED) and story.sight.owns(
        event.member
    )


def _skip(story: Story, moment: Moment, commands: range, around: int) -> None:
    """One step for the part of a long life that is not replayed."""
    fills = [fill for fill in story.outline.fills if fill.seq in commands]
    story.tally.catch_up(fills, moment.standing.outstanding if moment.standing else 0)
    since, traded = story.drafts[-1].moment.at, sum(fill.qty for fill in fills)
    did = (
        f"it traded {traded:,} more, in {count(len(fills), 'fill')}"
        if fills
        else "it did not trade"
    )
    text = f"From {time_of_day(since)} to {time_of_day(moment.at)} {did}."
    draft = story.add(moment, None, ("Meanwhile", f"{traded:,} traded"), text)
    draft.around = around
    story.finish(draft, moment, None)


def _start(drafts: list[Draft], outline: Outline, around: int) -> int:
    """The step of the trade asked about, or else the first from `around` on."""
    later = [(n, draft) for n, draft in enumerate(drafts, 1) if draft.moment.seq >= around]
    if trade := outline.trade:
        then = [(n, x) for n, x in later if x.tone == "trade" and x.moment.at == trade.at]
        for number, draft in then:
            if any(take.now and take.price == trade.price for take in draft.takes):
                return number
        later = then or later
    return later[0][0] if later else 1


def _title(story: Story, replay: Replay) -> str:
    outline, record, you = story.outline, story.record, story.sight.you
    if not outline.key:
        assert outline.trade
        trade = outline.trade
        return f"Trade {trade.trade}: {trade.qty:,} {trade.instrument} at {dollars(trade.price)}"
    first = story.drafts[0].seen
    if not story.owner:
        kind = name_of(first.kind) if isinstance(first, e.BroadcastStarted) else "order"
        return f"{capital(kind)} {outline.key} in {replay.instrument}"
    owner = capital(whose(replay.member, you))
    if record is None:
        return f"{owner} quote in {replay.instrument}"
    entered = first if isinstance(first, e.Accepted) else record
    at = "at the market" if entered.price is None else f"at {dollars(entered.price)}"
    if entered.qty != record.qty:
        at += f", changed to {record.qty:,} in all"
    if record.kind == "response":
        return f"{owner} response {record.id} to {record.target}: {entered.qty:,} {at}"
    noun = {"agency": "agency order", "contra": "counter-side"}.get(record.kind, "order")
    terms = f"{side_name(record.side)} {entered.qty:,} {record.instrument} {at}"
    return ", ".join((f"{owner} {noun} {record.id}: {terms}", *instructions(record.flags)))
