"""The workbench's runs and their results. Each takes `progress` first, so that it can be a job."""

from collections.abc import Sequence
from typing import NamedTuple

from django.contrib.auth.models import User
from django.utils.http import urlencode
from django.utils.text import slugify

from exchange.model.commands import Command, DefineStrategy, EnterOrder, EnterQuote, StartAuction
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import parse_command
from exchange.scenario.recording import Progress, record
from exchange.scenario.reduction import reduce
from webui.errors import BadInput, OverLimit
from webui.rooms.models import RoomKind
from webui.runtime.storage.journal import journal_lines
from webui.runtime.web.lifecycle import create_room
from webui.workbench import checking, coverage
from webui.workbench.library import File


class Download(NamedTuple):
    filename: str
    content_type: str
    text: str


class Draft(NamedTuple):
    """A scenario to open in the editor."""

    name: str
    text: str
    notice: str = ""


class Floor(NamedTuple):
    """A new room's floor, to redirect to."""

    url: str


class RoomRange(NamedTuple):
    """A room's commands, from the first up to `seq`."""

    room: str
    name: str
    seq: int


def file_stem(name: str) -> str:
    return slugify(name)[:60] or "scenario"


def as_download(draft: Draft) -> Download:
    return Download(f"{file_stem(draft.name)}.scn", "text/plain", draft.text)


def recording(progress: Progress, room_range: RoomRange) -> Draft:
    """A room's commands as a scenario, with expectations filled in."""
    title = f"Recorded from the room “{room_range.name}”, up to command {room_range.seq}"
    return Draft(room_range.name, record(_journal_commands(progress, room_range), title, progress))


def recording_file(progress: Progress, room_range: RoomRange) -> Download:
    return as_download(recording(progress, room_range))


def reduction(progress: Progress, source: RoomRange | str, order: str) -> Draft:
    """Cuts a room or a scenario's text down to the lines that decide one order's outcome."""
    try:
        if isinstance(source, str):
            commands = checking.commands_of(progress, source)
        else:
            commands = _journal_commands(progress, source)
        text = reduce(commands, order, progress)
    except ScenarioError as error:
        raise BadInput(f"It cannot be reduced: {error}.") from None
    notice = f"No line of this can go without changing the fills, routes or status of {order}."
    return Draft(f"What became of {order}", text, notice)


def make_room(
    progress: Progress, owner: User, draft: Draft, kind: RoomKind, last_line: int | None
) -> Draft | Floor:
    """A paused room that has run the scenario to this line, or the draft back if it has errors."""
    try:
        commands = checking.commands_of(progress, draft.text, last_line)
    except ScenarioError as error:
        return draft._replace(notice=f"It cannot become a room until this is put right: {error}")
    name = f"{draft.name[:85]}, line {last_line}" if last_line else draft.name
    seat = create_room(owner, name, commands, kind=kind, paused=True, progress=progress)
    return Floor(f"{seat.room.get_absolute_url()}?{urlencode(_floor_selection(commands))}")


def _floor_selection(commands: list[Command]) -> dict[str, str]:
    """The series and the member that the scenario last dealt with."""
    focus = {}
    strategies = {command.name for command in commands if isinstance(command, DefineStrategy)}
    for command in commands:
        series = getattr(command, "instrument", "") or getattr(command, "series", "")
        if series and series not in strategies:
            focus["series"] = series
        if isinstance(command, EnterOrder | EnterQuote | StartAuction):
            focus["member"] = command.member
    return focus


def files_coverage(progress: Progress, files: Sequence[File]) -> coverage.Coverage:
    """Runs each file, and reports which pass and which rules they exercise."""
    cited: dict[str, coverage.Place] = {}
    verdicts = []
    for done, file in enumerate(files):
        report, problem = _check_file(progress, done, len(files), file)
        line = report.errors[0].line if report.errors else report.first_unmet
        verdicts.append(coverage.Verdict(_place(file, line), problem))
        for rule, line in report.cited.items():
            cited.setdefault(rule, _place(file, line))
    return coverage.Coverage(coverage.topics(cited), verdicts)


def _check_file(
    progress: Progress, done: int, total: int, file: File
) -> tuple[checking.Report, str]:
    try:
        report = checking.check(lambda *_: progress(done, total), file.text)
    except OverLimit as refusal:
        raise OverLimit(f"{file.title}: {refusal}") from None
    unmet = (str(row.check) for row in report.rows if row.check and not row.check.met)
    return report, report.errors[0].cause if report.errors else next(unmet, "")


def _place(file: File, line: int) -> coverage.Place:
    if not line:
        return coverage.Place(file.title, file.url)
    return coverage.Place(f"{file.title}, line {line}", file.url and f"{file.url}#line-{line}")


def _journal_commands(progress: Progress, room_range: RoomRange) -> list[Command]:
    commands = []
    for line in journal_lines(room_range.room, room_range.seq):
        progress(0, room_range.seq)
        commands.append(parse_command(line))
    return commands
