"""Stores the captions of a room's latest situations, and what would undo one that is playing."""

from msgspec import DecodeError, Struct, json

from exchange.bots.narration import Narration
from webui.rooms.models import Room
from webui.runtime.models import Narrations


class Stored(Struct):
    """It belongs to one history of its room, which a reset ends."""

    resets: int
    narrations: list[Narration] = []
    put_back: list[str] = []  # lines of the scenario language


def read(room_id: str, resets: int) -> Stored:
    text = Narrations.objects.filter(room_id=room_id).values_list("data", flat=True).first()
    try:
        stored = json.decode(text, type=Stored) if text else None
    except DecodeError:  # another version wrote it, and a room opens without its captions
        stored = None
    return stored if stored and stored.resets == resets else Stored(resets)


def copy(source: Room, target: Room, upto: int) -> None:
    """Gives a branch the captions of its history. A situation that was playing stops there."""
    kept = []
    for each in read(source.id, source.resets).narrations:
        playing = not each.outcome or each.ended > upto
        each.take_back(upto)
        if each.captions:
            if playing:
                each.end("branched", upto, each.captions[-1].at)
                each.closed = False
            kept.append(each)
    if kept:
        write(target.id, Stored(target.resets, kept))


def write(room_id: str, stored: Stored) -> None:
    data = json.encode(stored).decode()
    if not Narrations.objects.filter(room_id=room_id).update(data=data):
        Narrations.objects.create(room_id=room_id, data=data)
