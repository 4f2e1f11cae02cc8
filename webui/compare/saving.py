"""Runs a comparison and saves it. A long one runs as a job."""

from collections.abc import Callable

from msgspec import DecodeError, msgpack, to_builtins

from exchange.compare import Comparison, Variant, compare
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.recording import Progress
from webui.compare.models import SavedComparison
from webui.compare.rechecking import Contradiction, contradiction
from webui.errors import BadInput
from webui.runtime.storage.journal import FORMAT, journal_lines


def compare_and_save(
    progress: Callable[[int, int], None] | None,
    owner_id: int,
    title: str,
    scenario: str,
    room_id: str | None,
    variants: tuple[Variant, Variant],
) -> str:
    """Compares a scenario or a room's history, saves the result, and returns its URL."""
    if room_id:
        scenario = "\n".join(journal_lines(room_id))
    try:
        result = compare(scenario, *variants, progress=progress)
    except ScenarioError as error:
        raise BadInput(str(error)) from None
    saved = SavedComparison.objects.create(
        owner_id=owner_id,
        title=title or " against ".join(f"“{each}”" for each in result.titles)[:120],
        room_id=room_id,
        scenario=scenario,
        sides=to_builtins(variants),
        result=msgpack.encode(result),
        format=FORMAT,
    )
    return saved.get_absolute_url()


def result_of(saved: SavedComparison) -> Comparison:
    """The stored result, computed again if another version stored it in another shape."""
    try:
        return msgpack.decode(saved.result, type=Comparison)
    except DecodeError:
        result = compare(saved.scenario, *saved.variants)
    saved.result = msgpack.encode(result)
    saved.save(update_fields=["result"])
    return result


def recheck(progress: Progress, key: str) -> str:
    """Runs a saved comparison on today's engine and returns its URL. The first result is kept."""
    saved = SavedComparison.objects.get(pk=key)
    try:
        found = contradiction(progress, saved.scenario, saved.variants, result_of(saved))
    except ScenarioError as error:
        found = Contradiction(result_of(saved), error.line, "", "", f"{error.cause}.", None)
    saved.format, saved.contradiction = FORMAT, msgpack.encode(found) if found else None
    saved.save(update_fields=["format", "contradiction"])
    return saved.get_absolute_url()


def contradiction_of(saved: SavedComparison) -> Contradiction | None:
    if saved.contradiction is None:
        return None
    return msgpack.decode(saved.contradiction, type=Contradiction)
