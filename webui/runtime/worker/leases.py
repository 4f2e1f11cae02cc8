"""Which worker writes which rooms.

Each shard has a lease in the database, timed by the database's clock. Workers take an even share,
and take over any lease that runs out. Should two ever believe that they hold one, the journal's
unique key lets only one write each sequence number.
"""

from datetime import timedelta
from typing import Final

from django.db.models.functions import Now

from webui.runtime.models import Lease
from webui.runtime.wire import SHARDS

LEASE_SECONDS: Final = 5.0
RENEW_SECONDS: Final = 1.0


def renew(worker: str) -> tuple[set[int], int]:
    """Renews and takes leases. Returns the shards held, and how many would be a fair share."""
    until = Now() + timedelta(seconds=LEASE_SECONDS)
    names = {f"shard.{shard}": shard for shard in range(SHARDS)}
    Lease.objects.bulk_create(
        [Lease(name, "", Now()) for name in (*names, f"worker.{worker}")], ignore_conflicts=True
    )
    shards = Lease.objects.filter(name__in=names)
    workers = Lease.objects.filter(name__startswith="worker.")
    # No transaction: a worker that froze inside one would keep the others from its shards.
    workers.filter(name=f"worker.{worker}").update(holder=worker, expires=until)
    held = shards.filter(holder=worker).update(expires=until)
    workers.filter(expires__lt=Now() - timedelta(hours=1)).delete()
    share = -(-SHARDS // max(workers.filter(expires__gt=Now()).count(), 1))
    for name in shards.filter(expires__lte=Now()).values_list("name", flat=True):
        if held < share:
            held += shards.filter(name=name, expires__lte=Now()).update(
                holder=worker, expires=until
            )
    return {names[lease.name] for lease in shards.filter(holder=worker)}, share


def release(worker: str, shard: int | None = None) -> None:
    """Gives up one shard, or all of the worker's leases."""
    held = Lease.objects.filter(holder=worker)
    if shard is not None:
        held = held.filter(name=f"shard.{shard}")
    held.update(holder="", expires=Now())
