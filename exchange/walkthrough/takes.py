"""What has been taken from the books, which later pictures put back and shade."""

from collections import Counter
from collections.abc import Iterable

from exchange.model.events import Party, Share
from exchange.model.terms import Side
from exchange.walkthrough.books import Frozen, Interest, style_of
from exchange.walkthrough.ladders import Take


class Takes:
    def __init__(self) -> None:
        self._kept: list[Take] = []
        self._routed: list[Take] = []  # an away quote keeps its size until it answers

    def all(self) -> tuple[Take, ...]:
        return (*self._kept, *self._routed)

    def next_moment(self) -> None:
        self._kept = [x if x.booked else x._replace(booked=True) for x in self._kept]

    def next_step(self) -> None:
        self._kept = [x._replace(now=False) if x.now else x for x in self._kept]
        self._routed = [x._replace(now=False) for x in self._routed]

    def forget(self, verb: str = "") -> None:
        """Forgets them all, or those with one verb."""
        self._kept = [take for take in self._kept if verb and take.verb != verb]

    def shares(
        self,
        book: Frozen,
        side: Side,
        shares: Iterable[Share],
        verb: str,
        *,
        in_place: bool = False,
    ) -> None:
        """`side` is the sharers'. Each is drawn at the price it traded at, unless `in_place`."""
        spent: Counter[object] = Counter()
        for take in self._kept:
            spent[take.interest.identity] += 0 if take.booked else take.shown
        for share in shares:
            if share.qty:
                interest = find(book, share.party, side, share.price, share.size)
                shown = min(share.qty, interest.shown - spent[interest.identity])
                spent[interest.identity] += shown
                price = interest.price if in_place else share.price
                self._kept.append(Take(book.name, interest, price, share.qty, shown, verb))

    def trade(
        self, book: Frozen, party: Party, side: Side, qty: int, price: int, verb: str
    ) -> None:
        interest = find(book, party, side, price, qty)
        self._kept.append(Take(book.name, interest, price, qty, min(qty, interest.shown), verb))

    def apart(
        self, book: Frozen, party: Party, side: Side, qty: int, price: int, verb: str
    ) -> None:
        """A fill from no order on the book."""
        interest = Interest("", party.member, "contra", side, price, qty, 0, note="its own fill")
        self._kept.append(Take(book.name, interest, price, qty, 0, verb))

    def route(self, name: str, exchange: str, side: Side, qty: int, price: int) -> None:
        away = Interest(exchange, "", "away", side, price, qty, qty)
        self._routed.append(Take(name, away, price, qty, qty, "routed"))

    def answer(self, exchange: str = "") -> None:
        """One exchange has answered, or none is awaited any more."""
        self._routed = [x for x in self._routed if exchange and x.interest.order != exchange]

    def away_fill(self, name: str, exchange: str, side: Side, qty: int, price: int) -> None:
        self.answer(exchange)
        away = Interest(exchange, "", "away", side, price, qty, qty)
        self._kept.append(Take(name, away, price, qty, qty, "routed", booked=True))


def find(book: Frozen, party: Party, side: Side, price: int, size: int) -> Interest:
    """A party's interest in the book, or a stand-in if it has only just arrived."""
    identity = (party.member, party.order, side, party.kind == "legging")
    for interest in book.interests:
        if interest.identity == identity:
            return interest
    style = style_of(party, book.pmm)
    terms = (side, price, size, 0)
    return Interest(party.order, party.member, style, *terms, 0, "incoming", style == "customer")
