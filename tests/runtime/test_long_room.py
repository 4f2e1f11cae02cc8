"""What a long room costs on disk, and that it opens whole from a snapshot in parts."""

import pytest
from django.db import connection

from exchange.history.segment import SEGMENT_SIZE
from exchange.scenario.language import parse_command
from webui.runtime.models import Entry, Snapshot, SnapshotPart
from webui.runtime.storage import loading, snapshots
from webui.runtime.storage.lines import Lines
from webui.runtime.web import lifecycle


def trading(first, last):
    """Each number is an order for one contract, which trades with the resting offer."""
    return [f"order b{n} BRK buy 1 C50 1.00" for n in range(first, last)]


LONG = "\n".join(["setup standard", "order s BRK2 sell 9000 C50 1.00", *trading(0, 2200)])


def parts(seat):
    return dict(SnapshotPart.objects.filter(room=seat.room).values_list("number", "pk"))


def pragma(name):
    with connection.cursor() as cursor:
        return cursor.execute(f"PRAGMA {name}").fetchone()[0]


def test_a_later_snapshot_adds_to_the_earlier_and_rewrites_none_of_it(make_room):
    seat = make_room(LONG)
    before, timeline = parts(seat), loading.open_timeline(seat.room_id)
    for line in trading(2200, 2200 + 2 * SEGMENT_SIZE):
        timeline.run(parse_command(line))
    loading.write_history(seat.room_id, timeline.take_uncommitted())
    snapshots.store(seat.room_id, timeline.replay_state())
    after = parts(seat)
    assert len(after) == len(before) + 2 and before.items() < after.items()

    opened = loading.open_timeline(seat.room_id)
    history = opened.session.history
    assert opened.saved == opened.seq == timeline.seq
    assert [each.event.taker.order for each in history.trades()] == [f"b{n}" for n in range(3200)]
    assert (history.order("s").filled, history.positions()["BRK", "C50"].bought) == (3200, 3200)
    assert [fill.trade for fill in history.fills("s")] == list(range(1, 3201))
    assert opened.lines[history.order("b699").seq - 1] == "order b699 BRK buy 1 C50 1.00"
    assert opened.at(history.order("b699").seq).market.orders["s"].open == 9000 - 700


@pytest.mark.parametrize("harm", [lambda part: part.delete(), lambda part: part.update(data=b"x")])
def test_a_snapshot_with_a_bad_part_is_made_again(make_room, harm):
    seat = make_room(LONG)
    harm(SnapshotPart.objects.filter(room=seat.room, number=1))
    timeline = loading.open_timeline(seat.room_id)
    assert (timeline.saved, timeline.session.market.orders["s"].open) == (0, 6800)
    snapshots.store(seat.room_id, timeline.replay_state())
    assert loading.open_timeline(seat.room_id).saved == timeline.seq


def test_the_parts_of_another_version_are_all_replaced(make_room):
    seat = make_room(LONG)
    before = parts(seat)
    Snapshot.objects.filter(room=seat.room).update(version="older")
    snapshots.store(seat.room_id, loading.open_timeline(seat.room_id).replay_state())
    assert parts(seat).keys() == before.keys() and not parts(seat).items() & before.items()


@pytest.mark.parametrize("kept", [0, 499, 500, 501, 1000, 1199, 1200])
def test_lines_read_as_a_list_would_after_a_roll_back(kept):
    lines = Lines()
    lines.extend(map(str, range(1200)))
    lines.truncate(kept)
    lines.extend(["new"] * 600)
    assert lines[:] == [*map(str, range(kept)), *["new"] * 600]


def test_a_reset_takes_the_snapshot_to_the_archive(make_room):
    seat = make_room(LONG)
    past = lifecycle.reset_room(seat.room)
    assert loading.open_timeline(past.id).saved == seat.room.start


def test_deleting_a_room_gives_its_space_back(make_room):
    seat = make_room(LONG)
    stored = sum(len(part.data) for part in SnapshotPart.objects.filter(room=seat.room))
    before = pragma("page_count")
    loading.delete(seat.room_id)
    assert not Entry.objects.filter(room_id=seat.room_id).exists() and not parts(seat)
    assert (before - pragma("page_count")) * pragma("page_size") > stored
