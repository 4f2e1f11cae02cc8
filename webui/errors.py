"""Refusals by the sandbox itself, as opposed to rejections by the exchange."""

from typing import Final

NOT_SENT: Final = "The engine is not answering, so nothing was sent. Try again in a moment."


class Refusal(Exception):
    """A request that was not carried out. Its text is for the user, and `status` is for HTTP."""

    status = 400


class BadInput(Refusal):
    status = 400


class Forbidden(Refusal):
    status = 403


class Gone(Refusal):
    """The room, seat or result does not exist, or is not this user's."""

    status = 404


class OverLimit(Refusal):
    status = 429


class EngineFault(Refusal):
    """A bug. The command was set aside, and the room is as it was before it."""

    status = 500


class EngineAway(Refusal):
    """The engine or its journal cannot be reached. The same client id makes a retry safe."""

    status = 503


class Unconfirmed(EngineAway):
    """The one refusal whose request may have been carried out."""


class RoomOpening(EngineAway):
    """A long room is being read from its journal. It will take requests when that is done."""
