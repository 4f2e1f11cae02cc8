"""Renders panels, and caches both query results and HTML."""

import logging
import time
from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import Final

from msgspec import msgpack
from msgspec.structs import replace

from exchange.scenario.slots import ID_TAG
from webui.rooms import order_ids
from webui.runtime import panels
from webui.runtime.messages import Watch
from webui.runtime.panels import Panel
from webui.runtime.scene import Scene, Viewer, ViewerReads, ViewerRights

log = logging.getLogger(__name__)

BROKEN: Final = '<p role="alert">This panel could not be drawn. The server’s log says why.</p>'
_GENERATION_BYTES: Final = 300_000
_MOST_POINTS_KEPT: Final = 500
Drawn = tuple[str, ViewerReads]
_reported: set[tuple[str, str]] = set()


def _plain(value: object) -> object:
    if isinstance(value, str):
        # Ready-made HTML is long, and a string remembers its hash.
        return ("marked safe", len(value), hash(value))
    raise NotImplementedError


_fingerprint: Final = msgpack.Encoder(enc_hook=_plain).encode


class _Renderer:
    """Caches one panel's HTML by its data, in two generations, so that unused entries drop out."""

    def __init__(self) -> None:
        self._young: dict[bytes, str] = {}
        self._old: dict[bytes, str] = {}
        self._bytes = 0

    def render(self, panel: Panel, room: str, data: Mapping[str, object]) -> str:
        try:
            key = _fingerprint(data)
        except (NotImplementedError, TypeError, RecursionError, OverflowError):
            return panels.render(panel, room, data)
        if (html := self._young.get(key)) is not None:
            return html
        if (html := self._old.get(key)) is None:
            html = panels.render(panel, room, data)
        if self._bytes > _GENERATION_BYTES:
            self._old, self._young, self._bytes = self._young, {}, 0
        self._young[key] = html
        self._bytes += len(key) + len(html)
        return html


class PanelCache:
    """Shares a panel among viewers who agree on what its query reads, or get equal results."""

    def __init__(self) -> None:
        self._moment: object = None
        self._ticked = 0.0
        self._drawn: dict[tuple[str, int | None], dict[ViewerReads, dict[Hashable, str]]] = {}
        self._renderers: dict[str, _Renderer] = defaultdict(_Renderer)

    def drop_stale(self, live: Scene) -> bool:
        """Drops stale results, and returns whether any panel may look different now."""
        state = live.state
        if len(self._drawn) > _MOST_POINTS_KEPT:
            # Scrubbing through a paused room would otherwise keep every point.
            self._drawn = {}
        moment = (live.presence, replace(state, now=0))
        ticked = bool(state.rate) and time.monotonic() - self._ticked > 0.9
        if moment != self._moment:
            self._drawn = {}
        elif ticked:
            self._drawn = {k: v for k, v in self._drawn.items() if not panels.PANELS[k[0]].ticking}
        else:
            return False
        self._moment, self._ticked = moment, time.monotonic()
        return True

    def share(self, panel: Panel, scene: Scene, rights: ViewerRights, watch: Watch) -> Drawn:
        """A panel's HTML and what it read, reusing the result of an equivalent viewer."""
        known = self._drawn.setdefault((panel.name, watch.at), {})
        for reads, results in known.items():
            if (html := results.get(reads.cache_key(rights, watch))) is not None:
                return html, reads
        html, reads = self.draw(panel, scene, rights, watch)
        known.setdefault(reads, {})[reads.cache_key(rights, watch)] = html
        return html, reads

    def draw(self, panel: Panel, scene: Scene, rights: ViewerRights, watch: Watch) -> Drawn:
        """Runs a panel's query for one viewer. A failure is logged once, and shown as `BROKEN`."""
        viewer = Viewer(rights, watch)
        try:
            html = self._renderers[panel.name].render(panel, scene.room, panel.query(scene, viewer))
        except Exception as error:
            if (kind := (panel.name, type(error).__name__)) not in _reported:
                _reported.add(kind)
                log.exception("Panel %s failed in room %s at %d", panel.name, scene.room, scene.seq)
            html = BROKEN
        if ID_TAG.search(html) and not viewer.xray:
            html = order_ids.as_typed(html, viewer.member)
        return html, viewer.reads()
