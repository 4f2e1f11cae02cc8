import re

import pytest

from webui import limits, throttle
from webui.errors import OverLimit
from webui.folders import ASSETS


def test_the_manual_states_every_limit_as_it_is():
    page = (ASSETS / "docs" / "deployment.md").read_text(encoding="utf-8")
    stated = dict(re.findall(r"^\| `(\w+)` \| (.+?) \|", page.partition("## Limits")[2], re.M))
    assert stated == {
        name: f"{value:,}" if isinstance(value, int) else f"{value.most:,} in {value.seconds:,} s"
        for name, value in vars(limits).items()
        if name.isupper() and not name.startswith("_")
    }


def test_a_rate_is_counted_for_each_key():
    rate = limits.Rate("guesses in this test", 2, 600)
    for key in "aab":
        throttle.check(rate, key)
        throttle.attempt(rate, key)
    for refuse in (throttle.check, throttle.attempt):
        with pytest.raises(OverLimit, match="2 in 10 minutes"):
            refuse(rate, "a")
    throttle.attempt(rate, "b")


def test_a_forwarded_address_counts_only_behind_a_proxy(rf, settings):
    request = rf.get("/", HTTP_X_FORWARDED_FOR="192.0.2.1, 192.0.2.2")
    assert throttle.client_address(request) == "127.0.0.1"
    settings.PUBLIC_URL = "https://sandbox.example.com"
    assert throttle.client_address(request) == "192.0.2.2"
