"""The Redis channel layer, changed so that it never delivers a message twice.

The stock layer keeps a copy of each message until its reader has tidied up, and hands that copy to
the next reader if the first stops too soon. A request that was refused could then be carried out,
and a step or a reset done again. A lost request is harmless: its sender says "not confirmed".
"""

from typing import cast

from channels_redis.core import RedisChannelLayer


class AtMostOnceLayer(RedisChannelLayer):  # type: ignore[misc]
    async def _brpop_with_clean(self, index: int, channel: str, timeout: float) -> bytes | None:
        popped = await self.connection(index).bzpopmin(channel, timeout=timeout)
        return cast(bytes, popped[1]) if popped else None
