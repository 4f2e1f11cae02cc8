"""`manage.py walkthrough`."""

import re
from pathlib import Path

import pytest

from webui.base import take_home
from webui.commands.walkthrough import main

SWEEP = Path(__file__).parent / "sweep.scn"


@pytest.fixture
def page_of_text(tmp_path):
    def make(text, *options):
        source, out = tmp_path / "case.scn", tmp_path / "page.html"
        source.write_text(text, encoding="utf-8")
        assert main([str(source), "--out", str(out), *options]) == 0
        page = out.read_text(encoding="utf-8")
        assert out.stat().st_size < 1_000_000
        assert "not affiliated" in page
        ids = set(re.findall(r'\sid="([^"]*)"', page))
        for target in re.findall(r'<[^>]*\s(?:href|src)="([^"]*)"', page):
            assert target.startswith("#") and target[1:] in ids
        assert not re.search(r'url\((?!"data:)|@import', page)
        return page

    return make


def test_one_order_with_its_rules_and_their_basis(page_of_text):
    page = page_of_text(SWEEP.read_text(), "--order", "B1")
    assert page.count('<section class="walk-step') == 6
    rule = page.partition('id="rule-714(b)(1)(ii)"')[2].partition("</section>")[0]
    assert "Filed text" in rule


def test_with_no_order_it_offers_each(page_of_text):
    page = page_of_text(SWEEP.read_text())
    assert re.findall(r'class="card" href="#order-(\w+)-step-1"', page) == ["s1", "s2", "b1"]


@pytest.mark.parametrize(
    ("text", "told"),
    [("setup standard\nquote PMM C50 5@1.00 -\nhalt C50", "C50 was halted"), ("", "no commands")],
)
def test_with_no_orders_it_tells_the_commands(page_of_text, text, told):
    assert told in page_of_text(text)


def test_a_comment_stays_text(page_of_text):
    page = page_of_text('# </pre><img src="//x.test"> & <script>x()</script>\nsetup standard')
    assert "<img" not in page
    assert "&lt;/pre&gt;&lt;img" in page


def test_too_many_orders_for_one_file_are_listed(page_of_text, monkeypatch):
    orders = [f"order b{n} BRK buy 1 C50 1.0{n % 5}\n" for n in range(8)]
    whole = page_of_text("setup standard\n" + "".join(orders))
    assert "b7: resting 1" not in whole
    monkeypatch.setattr(take_home, "MOST_BYTES", len(whole.encode()) - 5_000)
    page = page_of_text("setup standard\n" + "".join(orders))
    assert len(page.encode()) < take_home.MOST_BYTES
    assert "b7: resting 1" in page


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("setup standard", ["--order", "b9"], "There is no order b9."),
        ("setup standard\nfrobnicate", [], "line 2"),
        (None, [], "No such file"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(tmp_path, capsys, text, options, cause):
    source, out = tmp_path / "case.scn", tmp_path / "page.html"
    if text:
        source.write_text(text)
    assert main([str(source), "--out", str(out), *options]) == 2
    assert cause in capsys.readouterr().err
    assert not out.exists()
