"""Watches the panels that the real floor opens with, so that benchmarks keep up with it."""

import json
import time
from html.parser import HTMLParser

from django.urls import reverse

from exchange.bots import HOME_SERIES
from webui.benchmarks.visitor import Visitor


class _VisiblePanelParser(HTMLParser):
    """Collects panel names, except in a dialog or behind any tab but the first of its group."""

    def __init__(self) -> None:
        super().__init__()
        self.names: dict[str, None] = {}
        self._first_tab = True
        self._hidden_by: list[str] = []  # the hiding element's tag, once for each level of it

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        found = dict(attrs)
        if self._hidden_by:
            self._hidden_by += [tag] if tag == self._hidden_by[0] else []
        elif tag == "dialog" or ("data-tab" in found and not self._first_tab):
            self._hidden_by = [tag]
        elif "data-tabs" in found or "data-tab" in found:
            self._first_tab = "data-tabs" in found
        elif name := found.get("data-panel"):
            self.names[name] = None

    def handle_endtag(self, tag: str) -> None:
        if self._hidden_by and tag == self._hidden_by[0]:
            self._hidden_by.pop()


def floor_panels(visitor: Visitor) -> list[str]:
    answer = visitor.request(reverse("floor:floor", args=[visitor.room]))
    if answer.status != 200:
        raise RuntimeError(f"The floor's page gave status {answer.status}.")
    page = _VisiblePanelParser()
    page.feed(answer.text)
    return list(page.names)


async def time_views(visitor: Visitor, panels: list[str], points: list[int | None]) -> list[float]:
    """Seconds from asking for each point to the frame that shows the whole floor there."""
    taken = []
    async with visitor.socket() as socket:
        for at in points:
            started = time.perf_counter()
            wanted = {"type": "watch", "panels": panels, "series": HOME_SERIES, "at": at}
            await socket.send(json.dumps(wanted))
            async for text in socket:
                if (frame := json.loads(text))["type"] == "frame":
                    await socket.send(json.dumps({"type": "ack", "n": frame["n"]}))
                    if frame["full"] and frame["you"]["at"] == at:
                        break
            taken.append(time.perf_counter() - started)
    return taken
