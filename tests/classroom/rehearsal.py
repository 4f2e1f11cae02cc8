"""Every situation in every layout, and on a running clock. It runs only when it is named."""

import pytest

from tests.classroom.watching import (
    MOVED,
    OLD_RULES,
    PHONE,
    PROJECTOR,
    ZOOMED,
    card_of,
    play,
    present,
    shuffled,
    start,
    watchers_of,
)


@pytest.mark.parametrize("before", [(), OLD_RULES], ids=["today", "old"])
@pytest.mark.parametrize("layout", ["zoomed", "phone", "presenting"])
def test_every_situation_in_every_layout(floors, layout, before):
    size = {"zoomed": ZOOMED, "phone": PHONE}.get(layout, PROJECTOR)
    pages = floors(before, size, size, mood="busy")
    for page in pages:
        page.locator("[data-theme-switch]").click()
    if layout == "presenting":
        present(pages)
    play(shuffled(layout, before), pages, layout)


@pytest.mark.parametrize("part", range(3))
def test_on_a_running_clock_with_busy_bots(floors, part):
    page, _ = pages = floors(mood="busy")
    page.get_by_label("Speed").select_option(label="2×")
    watchers = watchers_of(pages, "running")
    for name in shuffled("running")[part::3]:
        start(page, name, own_pace=False)
        while not (card := card_of(page))["ended"]:
            for watcher in watchers:
                watcher.check(card)
            page.wait_for_function(MOVED, arg=card)
    assert not (found := [x for each in watchers for x in each.found]), "\n".join(found)
