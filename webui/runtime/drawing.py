"""Draws panels, and never the same one twice."""

import logging
import time
from collections.abc import Hashable, Mapping
from typing import Final

from msgspec import msgpack
from msgspec.structs import replace

from webui.runtime import panels
from webui.runtime.messages import Watch
from webui.runtime.panels import Panel
from webui.runtime.scene import Questions, Scene, Standing, Viewer

log = logging.getLogger(__name__)

BROKEN: Final = '<p role="alert">This panel could not be drawn. The server’s log says why.</p>'
_MOST_RENDERED: Final = 2_000
_reported: set[tuple[str, str]] = set()


def _plain(value: object) -> object:
    if isinstance(value, str):
        return ("marked safe", str.__str__(value))
    raise NotImplementedError


_fingerprint: Final = msgpack.Encoder(enc_hook=_plain).encode


class Easel:
    """Shares a query's result among viewers who answer it alike, and HTML among equal results."""

    def __init__(self) -> None:
        self._moment: object = None
        self._ticked = 0.0
        self._drawn: dict[tuple[str, int | None], dict[Questions, dict[Hashable, str]]] = {}
        self._rendered: dict[tuple[str, bytes], str] = {}
        self._rendered_before: dict[tuple[str, bytes], str] = {}

    def turn_to(self, live: Scene) -> bool:
        """Forgets what is out of date, and says whether anything may look different now."""
        state = live.state
        moment = (live.presence, replace(state, now=0))
        ticked = bool(state.rate) and time.monotonic() - self._ticked > 0.9
        if moment != self._moment:
            self._drawn = {}
            self._rendered_before, self._rendered = self._rendered, {}
        elif ticked:
            self._drawn = {k: v for k, v in self._drawn.items() if not panels.PANELS[k[0]].ticking}
        else:
            return False
        if len(self._rendered) > _MOST_RENDERED:
            self._drawn, self._rendered = {}, {}
        self._moment, self._ticked = moment, time.monotonic()
        return True

    def draw(self, panel: Panel, scene: Scene, standing: Standing, watch: Watch) -> str:
        known = self._drawn.setdefault((panel.name, watch.at), {})
        for questions, results in known.items():
            if (html := results.get(questions.answers(standing, watch))) is not None:
                return html
        viewer = Viewer(standing, watch)
        try:
            html = self._render(panel, scene.room, panel.query(scene, viewer))
        except Exception as error:
            if (kind := (panel.name, type(error).__name__)) not in _reported:
                _reported.add(kind)
                log.exception("Panel %s failed in room %s at %d", panel.name, scene.room, scene.seq)
            html = BROKEN
        questions = viewer.questions()
        known.setdefault(questions, {})[questions.answers(standing, watch)] = html
        return html

    def _render(self, panel: Panel, room: str, data: Mapping[str, object]) -> str:
        try:
            key = (panel.name, _fingerprint(data))
        except (NotImplementedError, TypeError, RecursionError, OverflowError):
            return panels.fill(panel, room, data)
        html = self._rendered.get(key, self._rendered_before.get(key))
        self._rendered[key] = html = panels.fill(panel, room, data) if html is None else html
        return html
