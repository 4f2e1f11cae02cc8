"""The journal, its snapshots, the workers' leases, and jobs."""

from typing import Any, Final

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse

from webui.rooms.models import Room, new_id

# These rows hold their room's `journal`, which is not its id after a reset. They are too many for
# one transaction to check or delete, so `storage.discarding` deletes them after the room.
_BY_JOURNAL: Final[dict[str, Any]] = {"to_field": "journal", "db_constraint": False}


class Entry(models.Model):
    """One command, as a line of the scenario language. Entries are only ever added."""

    room = models.ForeignKey(
        Room, models.DO_NOTHING, related_name="entries", db_index=False, **_BY_JOURNAL
    )
    seq = models.PositiveIntegerField()
    format = models.PositiveSmallIntegerField()
    line = models.TextField()
    sender = models.CharField(max_length=100)
    seat = models.BigIntegerField(null=True)  # no foreign key, as entries outlive seats
    client_id = models.CharField(max_length=100)
    digest = models.BigIntegerField()  # of the outcome

    class Meta:
        constraints = [models.UniqueConstraint(fields=["room", "seq"], name="one_writer")]

    def __str__(self) -> str:
        return f"{self.seq}: {self.line}"


class Snapshot(models.Model):
    """A cache of a room after `seq` commands, good for one version of the code.

    It holds only what still changes. The rest is in the room's `SnapshotPart`s.
    """

    room = models.OneToOneField(Room, models.DO_NOTHING, primary_key=True, **_BY_JOURNAL)
    seq = models.PositiveIntegerField()
    version = models.CharField(max_length=64)
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.room_id} at {self.seq}"


class SnapshotPart(models.Model):
    """One sealed segment of a snapshot's history, with its checkpoints. It is written once."""

    room = models.ForeignKey(Room, models.DO_NOTHING, db_index=False, **_BY_JOURNAL)
    number = models.PositiveIntegerField()  # from 0
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["room", "number"], name="one_of_each_part")]

    def __str__(self) -> str:
        return f"{self.room_id}, part {self.number}"


class Narrations(models.Model):
    """The captions of a room's latest situations, as JSON."""

    room = models.OneToOneField(Room, models.CASCADE, primary_key=True)
    data = models.TextField()

    def __str__(self) -> str:
        return f"Narrations of {self.room_id}"


class Lease(models.Model):
    """A worker's claim on a shard of the rooms, or its heartbeat."""

    name = models.CharField(max_length=100, primary_key=True)
    holder = models.CharField(max_length=100)
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.name} held by {self.holder}"


class Job(models.Model):
    """A background job's progress and its pickled result."""

    id = models.SlugField(primary_key=True, max_length=16, default=new_id)
    user = models.ForeignKey(User, models.CASCADE, related_name="jobs")
    title = models.CharField(max_length=200)
    then = models.TextField()
    state = models.CharField(max_length=10, default="waiting")  # running, done or failed
    done = models.BigIntegerField(default=0)
    total = models.BigIntegerField(default=0)
    note = models.TextField()
    error = models.TextField()
    result = models.BinaryField(null=True)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("rooms:job", args=[self.id])
