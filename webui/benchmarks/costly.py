"""The inputs of `bench stalls`: each costs the server far more than its length suggests."""

from collections.abc import Callable, Iterator
from typing import Final, NamedTuple

# Fills and removals would otherwise end most of these early.
_START: Final = """setup standard
risk MM1 XYZ period=30s volume=999999 percent=999999 delta=999999 vega=999999
"""


class Costly(NamedTuple):
    """A room's starting script, and one submission to it."""

    script: str
    lines: str


def _each(count: int, line: Callable[[int], str]) -> str:
    return "".join(f"{line(number)}\n" for number in range(count))


def _price(cents: int) -> str:
    return f"{cents // 100}.{cents % 100:02d}"


def _series(size: int) -> str:
    return _each(size, lambda n: f"series S{n} XYZ 2027-01-15 call {100 + n}")


def _all_or_none(size: int, varied: int) -> Costly:
    def line(n: int) -> str:
        terms = f"buy {100 + 7 * n * varied}" if n % 2 else "sell 7"
        return f"order a{n} BRK {terms} C50 1.00 aon"

    lines = _each(size // 4, line).splitlines(keepends=True)
    return Costly(_START + "".join(lines[:-500]), "".join(lines[-500:]))


def _stops(size: int) -> Iterator[tuple[str, Costly]]:
    stops = _each(size, lambda n: f"order s{n} BRK buy 1 C50 1.10 stop=1.10")
    far = _each(size, lambda n: f"order f{n} BRK buy 1 C50 market stop={_price(500 + 5 * n)}")
    quote, spark = "quote MM1 C50 - 90000@1.10\n", "order x BRK2 buy 1 C50 1.10\n"
    crowd = _each(size, lambda n: f"order c{n} BRK2 sell 5 C50 1.10")
    yield "a cascade of stops", Costly(_START + stops + quote, spark)
    yield "stops behind distant stops", Costly(_START + far + stops + quote, spark)
    yield "stops elected by a quote", Costly(_START + stops, spark)
    yield "stops into a pro-rata crowd", Costly(_START + stops + crowd, spark)


def _books(size: int) -> Iterator[tuple[str, Costly]]:
    def small(terms: str) -> str:
        return _each(500, lambda n: f"order b{n} BRK buy {terms}")

    crowd = _each(size, lambda n: f"order c{n} BRK2 sell 900 C50 1.10")
    customers = crowd.replace("1.10", "1.10 customer")
    levels = _each(size, lambda n: f"order c{n} BRK2 sell 1 C50 {_price(300 + 5 * n)}")
    reserve = f"order r BRK2 sell {5 * size} C50 1.10 show=1\n"
    yield "orders into a pro-rata crowd", Costly(_START + crowd, small("7 C50 1.10"))
    yield "orders into a queue of customers", Costly(_START + customers, small("7 C50 1.10"))
    yield "fill-or-kill over many prices", Costly(_START + levels, small("9999 C50 3.50 fok"))
    yield "a reserve that shows 1", Costly(_START + reserve, small("9 C50 1.10"))
    changes = _each(500, lambda n: f"modify c{n % size} qty={901 + n}")
    yield "changes in a crowd", Costly(_START + crowd, changes)
    checks = "expect fills c0 none\nexpect bbo C50 - -\n" * 250
    yield "expectations", Costly(_START + crowd, checks)
    waiting = _each(size, lambda n: f"order w{n} BRK sell 3 C50 {_price(100 + n % 150)}")
    waiting += _each(size, lambda n: f"order v{n} BRK2 buy 3 C50 {_price(100 + n % 170)}")
    yield "a crowded opening", Costly(f"{_START}halt C50\n{waiting}", "open C50")


def _timers(size: int) -> Iterator[tuple[str, Costly]]:
    away = _START + "away CBOE C50 - 99999@1.10\n"
    flashed = _each(size // 4, lambda n: f"order e{n} BRK buy 1 C50 1.10 customer")
    yield "exposures that all end", Costly(away + flashed, "wait 5s")
    responses = _each(size, lambda n: f"respond r{n} BRK2 p 5 {_price(101 + n % 4)}")
    quoted = "quote MM1 C50 9@1.00 9@1.10\n"
    auction = f"{_START}{quoted}pim p BRK buy 9000 C50 1.05 customer\n{responses}"
    yield "an auction with many responses", Costly(auction, "wait 5s")
    blocks = _each(size // 4, lambda n: f"block k{n} BRK buy 50 C50 1.10")
    sellers = _each(size // 4, lambda n: f"order c{n} BRK2 sell 40 C50 1.10 customer")
    yield "many auctions at once", Costly(_START + blocks + sellers, "wait 5s")
    opening = _each(size, lambda n: f"order w{n} BRK buy 3 C50 {_price(120 + n % 150)}")
    waiting = f"{_START}halt C50\n{opening}quote PMM C50 9@1.00 9@1.10\nrotate C50\n"
    late = _each(250, lambda n: f"order v{n} BRK2 sell 1 C50 1.00\nwait 10ms")
    yield "orders into a crowded rotation", Costly(waiting, late)


def _spreads(size: int) -> Iterator[tuple[str, Costly]]:
    legs = _START + "quote MM1 C50 900@1.00 900@1.10\nquote MM1 C55 900@0.40 900@0.50\n"
    requotes = _each(500, lambda n: f"quote MM2 C50 9@{_price(101 + n % 2)} 9@1.09")
    one = legs + "strategy V +1 C50 -1 C55\n"
    one += _each(size, lambda n: f"order k{n} BRK buy 1 V 0.55")
    yield "quotes under a crowded strategy", Costly(one + "wait 2s\n", requotes)
    yield "a crowded strategy legs in", Costly(one, "quote MM1 C50 - 90000@0.90\nwait 2s")
    responses = _each(size, lambda n: f"respond r{n} BRK2 p 5 {_price(56 + n % 4)}")
    auction = f"{legs}strategy V +1 C50 -1 C55\npim p BRK buy 9000 V 0.60 customer\n{responses}"
    yield "a strategy auction with many responses", Costly(auction, "wait 5s")
    many = legs + _series(size // 10) + "open XYZ\n"
    many += _each(size // 10, lambda n: f"quote MM1 S{n} 9@0.40 9@0.50")
    many += _each(size // 10, lambda n: f"strategy V{n} +1 C50 -1 S{n}")
    many += _each(size // 10, lambda n: f"order k{n} BRK buy 1 V{n} 0.55")
    yield "quotes under many strategies", Costly(many + "wait 2s\n", requotes)
    yield "a long wait under many strategies", Costly(many, "wait 3600s\n" * 500)


def _classes(size: int) -> Iterator[tuple[str, Costly]]:
    wide = _START + _series(size) + "open XYZ\n"
    yield "halts of a wide class", Costly(wide, "halt XYZ\nopen XYZ\n" * 250)
    settings = _each(500, lambda n: f"set XYZ flash-period {100 + n}ms")
    yield "parameters of a wide class", Costly(wide, settings)
    states = "luld XYZ limit\nluld XYZ normal\n" * 250
    yield "limit states in a wide class", Costly(wide, states)
    quotes = _each(size, lambda n: f"quote PMM S{n} 9@1.00 9@1.10")
    rotating = f"{_START}set XYZ opening-delay 0ms\n{_series(size)}{quotes}"
    yield "a rotation of a wide class", Costly(rotating, "rotate XYZ\nwait 5s")
    stops = _each(size, lambda n: f"order s{n} BRK buy 1 S{n} 1.00 stop=0.90")
    bids = _each(size, lambda n: f"order b{n} BRK buy 1 S{n} 0.95")
    halted = f"{wide}halt XYZ\n{stops}{bids}"
    yield "an opening elects a stop in each series", Costly(halted, "open XYZ")


def costly_inputs(size: int) -> dict[str, Costly]:
    """Each case by name, with about `size` orders or series in its room."""
    return {
        "all-or-none orders that never fit": _all_or_none(size, 0),
        "all-or-none orders of many sizes": _all_or_none(size, 1),
        **dict(_stops(size)),
        **dict(_books(size)),
        **dict(_timers(size)),
        **dict(_spreads(size)),
        **dict(_classes(size)),
    }


def costly_requests() -> dict[str, tuple[str, dict[str, str] | None, object]]:
    """Requests outside any room, by name: a path, and either a form or JSON data."""
    check, rooms = "/scenarios/editor/check/", "/api/v1/rooms"
    stops = costly_inputs(480)["stops into a pro-rata crowd"]
    script = stops.script + stops.lines
    lesson = f"lesson Costly\n{stops.script}step One\nsay Watch.\n{stops.lines}"
    waiting = _START + _all_or_none(1000, 1).lines
    sides = {"left": "", "right": "mix"}
    return {
        "40,000 carriage returns in the editor": (check, {"text": "\r" * 40_000}, None),
        "5 MB of line endings in the editor": (check, {"text": "\r\r\n" * 1_700_000}, None),
        "lines of open quotes in the editor": (check, {"text": ('"\\' * 1990 + "\n") * 500}, None),
        "one 15 MB line in the editor": (check, {"text": "x" * 15_000_000}, None),
        "a costly scenario in the editor": (check, {"text": script}, None),
        "a costly lesson": ("/lessons/write/", {"source": lesson}, None),
        "a costly comparison": ("/compare/new/", {"scenario": waiting, **sides}, None),
        "a pasted chain of 9 MB": ("/chains/", {"pasted": "a,b,c\n" * 1_500_000}, None),
        "ten thousand wrong filings in JSON": (rooms, None, {"before": ["x"] * 9_900}),
        "a million wrong filings in JSON": (rooms, None, {"before": ["x"] * 1_000_000}),
        "a million unknown fields in JSON": (rooms, None, {f"f{n}": 0 for n in range(1_000_000)}),
        "three million empty lists in JSON": (rooms, None, {"name": [[]] * 3_000_000}),
        "a join code of 200,000 accents": ("/join/", {"code": "\u0301\u0323" * 100_000}, None),
        "a search of the library for 7,000 words": ("/scenarios/?q=" + "e+" * 7_000, None, None),
        "a search for a hundred words": ("/rules/?q=" + "e+" * 100, None, None),
    }
