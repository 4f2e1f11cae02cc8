"""The steps in which contracts trade: as the order takes, as it is taken, or as it is passed by."""

from exchange.explain import sentence
from exchange.explain.facts import it, lots
from exchange.explain.feed import LONE_TRADES
from exchange.explain.told import Told
from exchange.explain.wording import capital
from exchange.model import events as e
from exchange.model.prices import dollars
from exchange.model.reasons import STRATEGY_AUCTION_TRADES
from exchange.model.reasons import Reason as R
from exchange.walkthrough.allocations import by_price, share_lines, sum_of
from exchange.walkthrough.diagrams import net_of
from exchange.walkthrough.drafts import Draft
from exchange.walkthrough.labels import label_of
from exchange.walkthrough.replay import Moment
from exchange.walkthrough.steps import ShareLine
from exchange.walkthrough.story import Story
from exchange.walkthrough.tally import did

_BY_OTHERS = "traded"


class Trading:
    def __init__(self, story: Story) -> None:
        self._story = story
        # What a complex order's fill, which comes last, is made of.
        self._leg_lines: list[ShareLine] = []
        self._in_legs = False
        self._contra: e.Party | None = None
        # The steps of an auction on a strategy, by net price. Their leg prices come later.
        self._net_priced: dict[int, Draft] = {}

    def allocated(self, moment: Moment, event: e.Allocated) -> None:
        story, self._net_priced = self._story, {}
        if event.order not in story.keys or not story.owner:
            self._shared(moment, event)
        elif moment.is_leg(event.instrument):
            self._in_a_leg(moment, event)
        else:
            story.takes.forget(_BY_OTHERS)
            for part in by_price(event):
                self._takes(moment, part)

    def traded(self, moment: Moment, event: e.Traded, seen: e.Event) -> None:
        """Most trades are lines of an allocation or legs of a complex fill, told there."""
        story = self._story
        if moment.legs and event.taker.order in story.keys and event.maker.kind != "legging":
            self._contra = event.maker
        if event.reason not in LONE_TRADES and story.keys:
            return
        draft = story.add(moment, seen, label_of(seen), sentence(seen, story.sight.you))
        draft.tone = "trade"
        if event.taker.order in story.keys:
            story.tally.fill(event.side, event.qty, event.price)
        if event.reason in LONE_TRADES and (book := moment.books.get(event.instrument)):
            verb = did(event.side) if event.taker.order in story.keys else _BY_OTHERS
            story.takes.apart(book, event.maker, -event.side, event.qty, event.price, verb)
        story.finish(draft, moment, seen)

    def complex_filled(self, moment: Moment, event: e.ComplexFilled, seen: e.Event) -> None:
        story, book = self._story, moment.books[next(reversed(moment.books))]
        own = event.order in story.keys
        allocated = self._net_priced.get(event.price)
        if allocated and event.reason in STRATEGY_AUCTION_TRADES.values():
            _give_leg_prices(allocated, moment, event)
            self._contra = None
            return
        story.tally.count(event)
        text = sentence(seen, story.sight.you)
        draft = story.add(moment, seen, label_of(seen), text, begun=self._in_legs)
        draft.tone, draft.shares = "trade", tuple(self._leg_lines)
        self._leg_lines, self._in_legs = [], False
        resting = moment.standing is not None and moment.standing.place != "working"
        terms = (event.qty, event.price, did(event.side))
        if own and resting:
            party = e.Party(event.order, event.member, "firm", "complex")
            story.takes.trade(book, party, event.side, *terms)
        elif own and self._contra and event.reason is not R.LEGGED_IN:
            story.takes.trade(book, self._contra, -event.side, *terms)
        self._contra = None
        story.finish(draft, moment, seen)

    def _in_a_leg(self, moment: Moment, event: e.Allocated) -> None:
        story, book = self._story, moment.books[event.instrument]
        if not self._in_legs:
            story.takes.next_step()
        self._in_legs = True
        story.takes.shares(book, -event.side, event.shares, did(event.side))
        seen = story.sight.see(event)
        if isinstance(seen, e.Allocated):
            self._leg_lines += share_lines(seen, story.keys, book, book.name)

    def _takes(self, moment: Moment, event: e.Allocated) -> None:
        story, book = self._story, moment.books[event.instrument]
        seen, price = story.sight.see(event), event.shares[0].price
        assert isinstance(seen, e.Allocated)
        label = ("Trades", f"{event.qty:,} {lots(event.shares)}")
        draft = story.add(moment, seen, label, sentence(seen, story.sight.you))
        before = story.tally.open
        story.tally.fill(event.side, event.qty, price)
        story.takes.shares(book, -event.side, event.shares, did(event.side))
        draft.tone, draft.incoming = "trade", True
        self._net_priced[price] = draft
        draft.shares = share_lines(seen, frozenset(), book)
        draft.arithmetic = sum_of(draft.shares, event.qty)
        if story.record and story.tally.open:
            left = f"{before:,} − {event.qty:,} = {story.tally.open:,} left"
            draft.arithmetic = f"{draft.arithmetic}, so {left}" if draft.arithmetic else left
        story.finish(draft, moment, seen)

    def _shared(self, moment: Moment, event: e.Allocated) -> None:
        """Another order's allocation, which this one may have a line in."""
        story, book = self._story, moment.books.get(event.instrument)
        seen = story.sight.see(event)
        if not isinstance(seen, e.Allocated) or book is None:
            return
        own = [x for x in event.shares if story.owner and x.party.order in story.keys]
        got, whole = sum(share.qty for share in own), sentence(seen, story.sight.you)
        lines = share_lines(seen, story.keys, book)
        if got:
            party = own[0].party
            # A counter-side that other parties have a part in is no one member's.
            alone = not story.record or {x.party.member for x in own} == {story.record.member}
            name = it(party.member if alone else "", party.order, story.sight.you, party.kind)
            name = f"the legging order of {name}" if party.kind == "legging" else name
            text = f"{capital(name)} {did(-event.side)} {got:,} {book.name} {lots(own)}."
            label = "Leg trades" if party.kind == "legging" else "Trades"
            draft = story.add(moment, seen, (label, f"{got:,} {lots(own)}"), text)
            draft.tone = "trade"
            draft.details.insert(0, Told(whole, seen.rule))
        elif story.owner:
            text = f"{event.qty:,} traded {lots(event.shares)}, and none of it went to this order."
            draft = story.add(moment, seen, ("Passed by", f"{event.qty:,} traded"), text)
            draft.tone, draft.minor = "waiting", not (story.record and story.record.target)
            draft.details[:0] = [Told(whole, seen.rule), *moment.waiting]
        else:
            draft = story.add(
                moment, seen, ("Trades", f"{event.qty:,} {lots(event.shares)}"), whole
            )
            draft.tone, draft.arithmetic = "trade", sum_of(lines, event.qty)
        mine = [line for line in lines if line.subject]
        if own and mine:
            draft.rule = mine[0].rule
            if draft.rule != seen.rule:
                draft.reason = next((x.reason for x in own if x.rule == draft.rule), None)
            only = len(mine) == 1
            draft.arithmetic = mine[0].explained if only else sum_of(tuple(mine), got)
        draft.shares = lines
        in_leg = moment.is_leg(book.name)
        for share in () if in_leg else own:
            story.tally.fill(-event.side, share.qty, share.price)
            self._net_priced[share.price] = draft
        if not (in_leg and own):
            story.takes.forget(_BY_OTHERS)
        opening = event.reason is R.OPENING_TRADE
        story.takes.shares(book, -event.side, event.shares, _BY_OTHERS, in_place=opening)
        story.finish(draft, moment, seen)


def _give_leg_prices(draft: Draft, moment: Moment, fill: e.ComplexFilled) -> None:
    """The picture has the first fill's. Any that differ are told in words."""
    net = net_of(moment, fill, draft.side, draft.net.limit if draft.net else None)
    if not (net and draft.net and draft.net.title == net.title):
        draft.net = net
    elif net != draft.net:
        prices = " and ".join(f"{leg.name} at {dollars(leg.price)}" for leg in fill.legs)
        draft.details.append(Told(f"{fill.qty:,} of them had other leg prices: {prices}."))
