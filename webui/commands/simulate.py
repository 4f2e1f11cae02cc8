"""Throws seeded random commands at small, crowded markets, and audits the engine after each."""

import argparse
import multiprocessing
import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Final, NamedTuple

from exchange.simulation.runs import RULEBOOKS, RUN_LENGTH, rulebook_of, shrink, simulate
from webui.commands._arguments import at_least

_TIMEOUT_SECONDS: Final = 300  # for a run and its shrinking, which should take under a second
# Every seventh run is repeated. The stride is odd, to cover both today's rules and old ones.
_REPLAY_STRIDE: Final = 7


class Outcome(NamedTuple):
    commands: int
    reasons: Counter[str]
    digest: str
    scenario: str  # the shrunk failure, if it failed


class Failure(Exception):
    pass


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="simulate", description=__doc__)
    parser.add_argument("--commands", type=at_least(1), default=16_000, help="default 16000")
    parser.add_argument("--seed", type=at_least(0), default=0, help="of the first run; default 0")
    parser.add_argument("--jobs", type=at_least(1), default=1, help="processes; default 1")
    parser.add_argument("--save", type=Path, metavar="FILE", help="also write a failure there")
    options = parser.parse_args(argv)
    seeds = range(options.seed, options.seed + -(-options.commands // RUN_LENGTH))
    try:
        print(_summary(seeds, options.jobs))
    except Failure as failure:
        print(failure)
        if options.save:
            try:
                options.save.write_text(f"{failure}\n", encoding="utf-8")
            except OSError as error:
                parser.error(f"cannot write {options.save}: {error.strerror}")
        return 1
    return 0


def _summary(seeds: range, jobs: int) -> str:
    commands, reasons, digests = 0, Counter[str](), {}
    for seed, outcome in _outcomes(seeds, jobs, hash_seed=1):
        if outcome.scenario:
            raise Failure(f"# Seed {seed} failed the audit\n{outcome.scenario.rstrip()}")
        commands += outcome.commands
        reasons += outcome.reasons
        digests[seed] = outcome.digest
        if len(digests) % 200 == 0:
            print(f"# {commands:,} commands so far", flush=True)
    replayed = seeds[::_REPLAY_STRIDE]
    for seed, outcome in _outcomes(replayed, jobs, hash_seed=2):
        if outcome.digest != digests[seed]:
            raise Failure(f"# Seed {seed} gave other events under another hash seed")
    rulebooks = len({rulebook_of(seed) for seed in seeds})
    return (
        f"{commands:,} commands passed the audit, in {len(seeds):,} runs under {rulebooks} of the "
        f"{len(RULEBOOKS)} mixes of filings.\nThey gave {reasons.total():,} events for "
        f"{len(reasons)} different reasons. {len(replayed):,} of the runs were repeated under "
        "another hash seed, with the same events."
    )


def _outcomes(seeds: range, jobs: int, hash_seed: int) -> Iterator[tuple[int, Outcome]]:
    """Runs each seed in a new process, because the hash seed is fixed when Python starts."""
    os.environ["PYTHONHASHSEED"] = str(hash_seed)
    with multiprocessing.get_context("spawn").Pool(min(jobs, len(seeds))) as pool:
        results = pool.imap(_one_run, seeds)
        for seed in seeds:
            try:
                yield seed, results.next(_TIMEOUT_SECONDS)
            except multiprocessing.TimeoutError:
                raise Failure(
                    f"# Seed {seed} did not end within {_TIMEOUT_SECONDS} seconds"
                ) from None


def _one_run(seed: int) -> Outcome:
    run = simulate(seed)
    scenario = shrink(run.commands) if run.breach else ""
    return Outcome(len(run.commands), run.reasons, run.digest, scenario)
