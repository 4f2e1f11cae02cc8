"""What a long room costs on disk, and that it opens whole from a snapshot in parts."""

from contextlib import closing

import pytest
from django.db import connection, connections

from exchange.history.segment import SEGMENT_SIZE
from exchange.scenario.language import parse_command
from tests.runtime.helpers import added, eventually
from webui.rooms.models import Seat
from webui.runtime.models import Entry, Snapshot, SnapshotPart
from webui.runtime.storage import discarding, journal, loading, snapshots
from webui.runtime.storage.lines import Lines
from webui.runtime.web import lifecycle
from webui.runtime.web.client import submit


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
    before = pragma("page_count")
    lifecycle.delete_room(seat.room)
    eventually(lambda: not Entry.objects.filter(room_id=seat.room_id).exists(), 20)
    assert (before - pragma("page_count")) * pragma("page_size") > len(LONG)
    assert not parts(seat)


def test_the_log_is_cut_back_after_a_large_write(tmp_path):
    file = tmp_path / "rooms.db"
    other = connections.create_connection("default")
    other.settings_dict = other.settings_dict | {"NAME": file}
    with closing(other), other.cursor() as cursor:
        cursor.execute("CREATE TABLE filler AS SELECT zeroblob(20000000) AS data")
        cursor.execute("CREATE TABLE next (data)")
        assert file.with_name("rooms.db-wal").stat().st_size <= 8 * 2**20


def test_a_snapshot_writes_what_is_new_and_not_the_whole_history(make_room):
    seat, written = make_room(LONG), []
    timeline = loading.open_timeline(seat.room_id)

    def count(execute, sql, values, *rest):
        written[-1] += sum(len(x) for x in values or () if isinstance(x, bytes | memoryview))
        return execute(sql, values, *rest)

    for first in (2200, 4200, 6200):
        for line in trading(first, first + 2000):
            timeline.run(parse_command(line))
        written.append(0)
        with connection.execute_wrapper(count):
            snapshots.store(seat.room_id, timeline.replay_state())
    assert 0 < written[-1] < 1.3 * written[0]


@pytest.mark.parametrize("change", ["reset", "carry on", "branch", "delete", "delete its owner"])
def test_no_one_write_grows_with_the_room(make_room, monkeypatch, change):
    """Other rooms' orders wait for each transaction, since SQLite has one writer."""
    seat, changed = make_room("setup standard\n" + "wait 1ms\n" * 900), []
    market = loading.open_timeline(seat.room_id).session.market
    monkeypatch.setattr(journal, "ROWS_AT_ONCE", 200)
    monkeypatch.setattr(discarding, "_in_background", lambda work: work())

    def count(execute, *statement):
        if not connection.connection.in_transaction:
            changed.append(0)
        before = connection.connection.total_changes
        result = execute(*statement)
        changed[-1] += connection.connection.total_changes - before
        return result

    with connection.execute_wrapper(count):
        {
            "reset": lambda: loading.reset(seat.room_id),
            "carry on": lambda: loading.reset(seat.room_id, market),
            "branch": lambda: lifecycle.branch_room(seat, "Copy"),
            "delete": lambda: lifecycle.delete_room(seat.room),
            "delete its owner": seat.user.delete,
        }[change]()
    assert 0 < max(changed) <= 200
    assert Entry.objects.filter(room_id=seat.room_id).exists() != change.startswith("delete")


def test_a_room_and_its_archives_are_deleted_apart(make_room):
    seat, archives = make_room(), {}
    for line in ("wait 1s", "wait 2s", "wait 3s"):
        submit(seat, line)
        archives[line] = lifecycle.reset_room(seat.room)
    lifecycle.delete_room(archives.pop("wait 1s"))
    assert submit(seat, "wait 4s").seq == len(journal.read(seat.room_id)) == seat.room.start + 1
    lifecycle.delete_room(seat.room)
    assert [journal.journal_lines(each.id)[-1] for each in archives.values()] == list(archives)


def test_a_reset_that_fails_leaves_the_room_as_it_was(make_room, monkeypatch):
    seat = make_room()
    submit(seat, "wait 1s")
    monkeypatch.setattr(Seat.objects, "bulk_create", lambda seats: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        loading.reset(seat.room_id)
    assert (added(seat), seat.user.rooms.count()) == (["wait 1s"], 1)


def test_a_deletion_that_was_interrupted_is_finished_at_the_next_start(make_room, monkeypatch):
    seat, other = make_room(LONG), make_room()
    with monkeypatch.context() as patch:
        patch.setattr(discarding, "_in_background", lambda work: None)
        lifecycle.delete_room(seat.room)
    assert parts(seat)
    discarding.finish_interrupted()
    eventually(lambda: not Entry.objects.filter(room_id=seat.room_id).exists())
    assert not parts(seat) and other.room.entries.count() == other.room.start
