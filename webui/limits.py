"""Every limit on what one person or request may cost. docs/deployment.md lists them."""

from typing import Final, NamedTuple


class Rate(NamedTuple):
    """At most `most` of `what` in any one period of `seconds`."""

    what: str
    most: int
    seconds: int


_MB: Final = 1024 * 1024

UPLOAD_BYTES: Final = 10 * _MB
# Text sent from a form grows when it is percent-encoded.
REQUEST_BYTES: Final = 2 * UPLOAD_BYTES
FILES_PER_REQUEST: Final = 1_000
FIELDS_PER_REQUEST: Final = 5_000
JSON_VALUES: Final = 10_000
SCENARIO_LINES: Final = 250_000
# How far one run, or one `wait`, may move the clock.
SIMULATED_MS: Final = 366 * 86_400_000
RUN_EVENTS: Final = 5_000_000
JOB_SECONDS: Final = 300
JOBS_PER_PERSON: Final = 3

CHAIN_ROWS: Final = 50_000
SERIES_PER_ROOM: Final = 20_000
COMMANDS_PER_ROOM: Final = 2_000_000
SEATS_PER_ROOM: Final = 1_000
ROOMS_PER_PERSON: Final = 100
# Past this, a person's oldest scratch room makes way for the new one.
SCRATCH_ROOMS_PER_PERSON: Final = 20
COMPARISONS_PER_PERSON: Final = 200

SAVED_SCENARIOS_PER_PERSON: Final = 200
TOKENS_PER_PERSON: Final = 20
INVITATIONS_PER_ROOM: Final = 20
LESSONS_PER_PERSON: Final = 100
LESSON_LINES: Final = 1_000
LESSON_CHARACTERS: Final = 100_000

COMMANDS_PER_SUBMISSION: Final = 500
SUBMISSION_BYTES: Final = 64 * 1024
# Work is counted in the steps of `exchange.budget`.
SUBMISSION_STEPS: Final = 5_000_000
# What anyone but an instructor may use of a room with others in it, and how soon that refills.
SEAT_STEPS: Final = 750_000
SEAT_STEPS_PER_SERIES: Final = 200
SEAT_REFILL_SECONDS: Final = 10
PREVIEW_STEPS: Final = 500_000
# Marking plays the lesson up to the question, and then the answer.
MARKING_STEPS: Final = 2 * SUBMISSION_STEPS
SOCKET_MESSAGE_BYTES: Final = 16 * 1024
QUEUED_MESSAGES: Final = 5_000

COMMANDS: Final = Rate("commands", 1_000, 5)
SOCKET_MESSAGES: Final = Rate("changes of view", 300, 5)
SIGN_IN_ATTEMPTS: Final = Rate("failed attempts to sign in", 10, 300)
SIGN_IN_ATTEMPTS_BY_ADDRESS: Final = Rate("failed attempts to sign in from here", 60, 300)
# A whole class may share one address, and mistype the code from a projector.
JOIN_ATTEMPTS: Final = Rate("wrong join codes", 60, 300)
SCENARIO_RUNS: Final = Rate("scenario runs and downloads", 200, 60)
NEW_GUESTS: Final = Rate("new visitors from one address", 500, 3_600)


def commands_before_warning() -> int:
    """A room says that it is filling up from here: some 40 minutes early, at the fastest."""
    return COMMANDS_PER_ROOM * 4 // 5
