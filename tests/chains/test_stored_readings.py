"""Job results pickled by version 1.0. The files are never to be made again."""

import pickle
from datetime import date
from pathlib import Path

import pytest

from exchange.chains import Answers
from webui.chains import views, work
from webui.chains.answers import AnswersForm


def stored(name):
    return pickle.loads((Path(__file__).parent / "stored" / f"{name}.pickle").read_bytes())


def test_a_finished_reading_opens_whole():
    reading = stored("read")
    assert reading.answers == Answers("WDG", date(2027, 1, 15), stock=5010)
    chain = reading.chain
    assert [series[1:] for series in chain.series] == [
        ((10, 110), (10, 120), 2),
        (None, (10, 5), 3),
    ]
    assert (chain.stocks, chain.skipped[0].line, chain.columns) == ({"WDG": (5010, 5011)}, 4, ())
    assert pickle.loads(pickle.dumps(reading)) == reading


def test_its_questions_can_still_be_answered():
    reading = stored("asked")
    form = AnswersForm({"symbol": "wdg", "expiry": "2027-01-15"}, reading)
    assert form.is_valid()
    again = work.read(lambda done, total: None, reading.name, reading.data, form.answers())
    assert again.chain.series[0].terms.symbol == "WDG270115C00050000"


@pytest.mark.parametrize(
    ("name", "words"),
    [("read", "2 series chosen"), ("asked", "which class"), ("failed", "the file is empty")],
)
def test_its_page_opens(name, words, client_of, monkeypatch):
    monkeypatch.setattr(views, "_load_reading", lambda request, job: stored(name))
    assert words in client_of(None).get("/chains/stored/").text
