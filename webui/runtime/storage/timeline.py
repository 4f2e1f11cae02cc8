"""A room's session and journal lines, with checkpoints for rewinding to any command."""

import logging
import sys
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final

from exchange.engine import Engine, pack, unpack
from exchange.history import History
from exchange.model.commands import Command, Wait
from exchange.model.events import Event
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.language import parse_command, write
from exchange.scenario.session import Session
from webui.runtime.messages import Difference
from webui.runtime.storage.differences import find_difference
from webui.runtime.storage.journal import JournalRow, digest
from webui.runtime.storage.lines import Lines

log = logging.getLogger(__name__)

# A rewind replays at most this many commands, unless the market is so large that copies of it would
# cost more than the commands between them.
_CHECKPOINT_COMMANDS: Final = 500
_OLD_CHECKPOINT_COMMANDS: Final = 2_000
_BYTES_PER_COMMAND: Final = 200
# A few commands that did a great deal take as long to replay as many that did little.
_EVENTS_PER_COMMAND: Final = 20
_PAST_KEPT: Final = 8
# Takes the place of a stored command that can no longer run, so that the others keep their numbers.
_NOTHING: Final = Wait(0)


@dataclass(slots=True)
class ReplayState:
    """The result of replaying a journal, which is what a snapshot holds."""

    engine: bytes
    history: History
    checkpoints: list[tuple[int, bytes]]
    difference: Difference | None
    skipped: list[int]


@dataclass(slots=True, eq=False)
class Timeline:
    """A room's session, with the journal's lines and the rows that are not yet committed."""

    session: Session = field(default_factory=Session)
    lines: Lines = field(default_factory=Lines)
    senders: list[str] = field(default_factory=list)
    # The first and last command of each submission, by seat and client id.
    submissions: dict[tuple[int | None, str], tuple[int, int]] = field(default_factory=dict)
    last_sent: dict[int, int] = field(default_factory=dict)  # by seat
    uncommitted: list[JournalRow] = field(default_factory=list)
    saved: int = 0  # the sequence number of the latest snapshot
    difference: Difference | None = None  # the first outcome that is not the one journalled
    skipped: list[int] = field(default_factory=list)
    _checkpoints: list[tuple[int, bytes]] = field(default_factory=lambda: [(0, pack(Engine()))])
    _events: int = 0  # since the latest checkpoint
    _past: dict[int, Session] = field(default_factory=dict)
    _times: dict[int, int] = field(default_factory=dict)  # old entries are slow to read

    @property
    def seq(self) -> int:
        return self.session.history.seq

    def run(
        self, command: Command, sender: str = "", seat: int | None = None, client_id: str = ""
    ) -> list[Event]:
        """Runs a command and queues its row for the journal.

        After any exception but a `ScenarioError`, the session is unsound until `truncate`.
        """
        line = write(command)
        # What runs now must be exactly what a replay will read.
        events = self.session.run(parse_command(line))
        row = JournalRow(self.seq, line, digest(events), sender, seat, client_id)
        self.uncommitted.append(row)
        self.index([row])
        self._checkpoint()
        return events

    def time_of(self, seq: int) -> int:
        if seq not in self._times:
            self._times[seq] = self.session.history.entry(seq).at
        return self._times[seq]

    def take_uncommitted(self) -> list[JournalRow]:
        rows, self.uncommitted = self.uncommitted, []
        return rows

    def index(self, rows: Sequence[JournalRow]) -> None:
        """Records the line, sender and client id of each row."""
        self.lines.extend(row.line for row in rows)
        self.senders += [sys.intern(row.sender) for row in rows]
        for row in rows:
            if row.client_id:
                first, _ = self.submissions.get((row.seat, row.client_id), (row.seq, 0))
                self.submissions[row.seat, row.client_id] = (first, row.seq)
                if row.seat is not None:
                    self.last_sent[row.seat] = row.seq

    def replay(self, rows: Sequence[JournalRow], *, old: bool = False) -> None:
        """Runs stored commands. However the engine has changed since, the room opens.

        `old` ones are seldom rewound to, and get fewer checkpoints.
        """
        for row in rows:
            try:
                self.session.run(parse_command(row.line))
            except Exception as error:
                log.warning("Stored command %d, %r, no longer runs: %r", row.seq, row.line, error)
                if not isinstance(error, ScenarioError):
                    self.session = self._rebuild(row.seq - 1)
                self.session.run(_NOTHING)
                self.skipped.append(row.seq)
                self.difference = self.difference or Difference(row.seq)
            if self.difference is None:
                self.difference = find_difference(row, self.session)
            self._checkpoint(_OLD_CHECKPOINT_COMMANDS if old else _CHECKPOINT_COMMANDS)

    def at(self, seq: int) -> Session:
        """The session as it was after command `seq`, for reading only."""
        self._past[seq] = self._past.pop(seq) if seq in self._past else self._rebuild(seq)
        if len(self._past) > _PAST_KEPT:
            del self._past[next(iter(self._past))]
        return self._past[seq]

    def checkpoint(self, seq: int) -> tuple[int, bytes]:
        """The latest packed engine that has run no more than `seq` commands, and its count."""
        return self._checkpoints[bisect_right(self._checkpoints, seq, key=lambda x: x[0]) - 1]

    def truncate(self, seq: int) -> None:
        """Discards the commands after `seq`, in memory only: the journal is left as it is."""
        self.session = self._rebuild(seq)
        self.lines.truncate(seq)
        del self.senders[seq:]
        self.uncommitted = [row for row in self.uncommitted if row.seq <= seq]
        self.submissions = {key: span for key, span in self.submissions.items() if span[1] <= seq}
        # Submissions are in order, so each seat is left with its latest.
        self.last_sent = {seat: span[1] for (seat, _), span in self.submissions.items() if seat}
        self.skipped = [each for each in self.skipped if each <= seq]
        if self.difference and self.difference.seq > seq:
            self.difference = None
        self._checkpoints = [each for each in self._checkpoints if each[0] <= seq]
        self._past, self._times = {}, {}

    def replay_state(self) -> ReplayState:
        """The state for a snapshot, copied so that later commands will not change it."""
        return ReplayState(
            pack(self.session.engine),
            self.session.history.copy(),
            self._checkpoints.copy(),
            self.difference,
            self.skipped.copy(),
        )

    def restore(self, replay_state: ReplayState) -> None:
        self.session = Session(unpack(replay_state.engine), replay_state.history)
        self._checkpoints = replay_state.checkpoints
        self.difference, self.skipped = replay_state.difference, replay_state.skipped
        self.saved = self.seq

    def _checkpoint(self, spacing: int = _CHECKPOINT_COMMANDS) -> None:
        seq, packed = self._checkpoints[-1]
        if (last := self.session.history.last) is None:
            return
        self._events += len(last.events)
        since = max(last.seq - seq, self._events // _EVENTS_PER_COMMAND)
        if since >= spacing and since >= len(packed) // _BYTES_PER_COMMAND:
            self._events = 0
            self._checkpoints.append((self.seq, pack(self.session.engine)))

    def _rebuild(self, seq: int) -> Session:
        history = self.session.history
        start, packed = self.checkpoint(seq)
        past = Session(unpack(packed), history.until(start))
        for number in range(start + 1, seq + 1):
            past.run(history.entry(number).command)
        return past
