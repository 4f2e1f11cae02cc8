"""`bench engine`: the engine against lightmatchingengine, as the market grows, and over time."""

import argparse
import gc
import sys
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from statistics import median
from time import process_time

import psutil
from lightmatchingengine.lightmatchingengine import LightMatchingEngine

from exchange.engine import Engine
from exchange.model.commands import Cancel, Command, EnterOrder
from exchange.model.terms import BUY, SELL, Side
from exchange.simulation.steady_flow import SERIES, Shape, SteadyFlow
from webui.commands._arguments import at_least

PARTS = ("ratios", "scaling", "memory")
_TURN = 5000  # commands that one runner does before the other has a turn
_GROWTH = {
    "series": (Shape(other_series=100), Shape(other_series=1000)),
    "resting orders": (Shape(), Shape(resting=10_000)),
    "unrelated strategies": (
        Shape(other_series=100, strategies=100),
        Shape(other_series=100, strategies=1000),
    ),
}

Depth = dict[tuple[Side, int], int]


class OurRunner:
    def __init__(self, setup: Sequence[Command], flow: Sequence[Command]) -> None:
        self._engine = Engine()
        self._flow = flow
        for command in setup:
            self._engine.apply(command)

    def run(self, start: int, stop: int) -> None:
        apply = self._engine.apply
        for command in self._flow[start:stop]:
            apply(command)

    def depth(self) -> Depth:
        sides = self._engine.market.books[SERIES].sides
        return {(side, x.price): x.shown for side in sides for x in sides[side].depth()}


class PeerRunner:
    """Runs the same flow on lightmatchingengine, which numbers its orders from 1."""

    def __init__(self, setup: Sequence[Command], flow: Sequence[Command]) -> None:
        self._engine = LightMatchingEngine()
        numbers: dict[str, int] = {}
        self._flow: list[tuple[int, int, int]] = []
        for command in (*setup, *flow):
            if isinstance(command, EnterOrder):
                numbers[command.id] = len(numbers) + 1
                self._flow.append(
                    (command.price or 0, command.qty, 1 if command.side == BUY else 2)
                )
            elif isinstance(command, Cancel):
                self._flow.append((numbers[command.id], 0, 0))
        opened = len(self._flow) - len(flow)
        self.run(0, opened)
        del self._flow[:opened]

    def run(self, start: int, stop: int) -> None:
        add, cancel = self._engine.add_order, self._engine.cancel_order
        for price_or_number, qty, side in self._flow[start:stop]:
            if side:
                add(SERIES, price_or_number, qty, side)
            else:
                cancel(price_or_number, SERIES)

    def depth(self) -> Depth:
        book = self._engine.order_books[SERIES]
        return {
            (side, price): sum(order.leaves_qty for order in orders)
            for side, levels in ((BUY, book.bids), (SELL, book.asks))
            for price, orders in levels.items()
        }


Runner = OurRunner | PeerRunner


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="bench engine", description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="run one part")
    parser.add_argument("--commands", type=at_least(1), default=200_000, help="in each flow")
    parser.add_argument("--rounds", type=at_least(1), default=3, help="the median is reported")
    options = parser.parse_args(argv)
    if options.only in (None, "ratios"):
        _ratios(options.commands, options.rounds)
    if options.only in (None, "scaling"):
        _scaling(max(1, options.commands // 4), options.rounds)
    if options.only in (None, "memory"):
        _memory(options.commands * 5)
    return 0


def _ratios(length: int, rounds: int) -> None:
    for name, ticks in (("tight", 20), ("wide", 600)):
        flow = _generate_flow(Shape(ticks), length)
        pro_rata = _generate_flow(Shape(ticks, capacity="firm"), length)
        makers = (
            partial(OurRunner, *flow),
            partial(PeerRunner, *flow),
            partial(OurRunner, *pro_rata),
        )
        (ours, peer, shared), runners = _time_in_turns(makers, length, rounds)
        if runners[0].depth() != runners[1].depth():
            sys.exit("The two engines ended with different books, so they did different work.")
        print(f"{name}: {length:,} commands, prices {ticks} ticks either side")
        print(f"  this engine          {length / ours:>9,.0f} commands a second")
        print(f"  lightmatchingengine  {length / peer:>9,.0f}")
        print(f"  pro-rata             {length / shared:>9,.0f}  ({peer / shared:.2f} of the peer)")
        print(f"{name} ratio: {peer / ours:.2f}", flush=True)


def _scaling(length: int, rounds: int) -> None:
    for name, shapes in _GROWTH.items():
        makers = [partial(OurRunner, *_generate_flow(shape, length)) for shape in shapes]
        (small, large), _ = _time_in_turns(makers, length, rounds)
        print(
            f"ten times the {name}: {small / length * 1e6:.1f} to {large / length * 1e6:.1f} "
            f"microseconds a command ({large / small:.2f} times)",
            flush=True,
        )


def _memory(length: int) -> None:
    flow = SteadyFlow(Shape())
    commands, tenth = iter(flow), max(1, length // 10)
    for part in range(1, 11):
        for _ in islice(commands, tenth):
            pass
        if part in (1, 5, 10):
            gc.collect()
            print(
                f"memory after {part * tenth:>9,} commands: {sys.getallocatedblocks():,} blocks, "
                f"{psutil.Process().memory_info().rss / 2**20:.1f} MiB resident, "
                f"{flow.resting:,} resting orders",
                flush=True,
            )


def _generate_flow(shape: Shape, length: int) -> tuple[list[Command], list[Command]]:
    flow = SteadyFlow(shape)
    return flow.opening, list(islice(flow, length))


def _time_in_turns(
    makers: Sequence[Callable[[], Runner]], length: int, rounds: int
) -> tuple[list[float], list[Runner]]:
    """Each runner's CPU time. They take short turns, so that a noisy machine slows all alike."""
    times: list[list[float]] = [[] for _ in makers]
    for _ in range(rounds):
        runners = [make() for make in makers]
        spent = [0.0] * len(runners)
        gc.collect()
        for start in range(0, length, _TURN):
            for number, runner in enumerate(runners):
                began = process_time()
                runner.run(start, start + _TURN)
                spent[number] += process_time() - began
        for each, seconds in zip(times, spent, strict=True):
            each.append(max(seconds, 1e-9))
    return [median(each) for each in times], runners
