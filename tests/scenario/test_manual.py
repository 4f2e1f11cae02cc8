import re
from pathlib import Path

import pytest

from exchange.scenario import text
from exchange.scenario.console import help_for
from exchange.scenario.runner import run

PAGE = (Path(__file__).parents[2] / "docs/scenario-language.md").read_text(encoding="utf-8")


def test_the_example_passes():
    result = run(re.search(r"```scn\n(.*?)```", PAGE, re.DOTALL)[1])
    assert result.checks and not result.failures


def test_every_word_is_listed_with_its_usage():
    listed = PAGE.replace("\\|", "|")
    assert [word.usage for word in help_for() if f"`{word.usage}`" not in listed] == []


@pytest.mark.parametrize("value", ["price", "quantity", "duration", "date"])
def test_the_table_of_spellings_is_true(value):
    cells = re.search(rf"^\| {value} \|(.*)\|$", PAGE, re.MULTILINE)[1].split("|")
    written, (ambiguous,), (most,) = (re.findall("`(.*?)`", cell) for cell in cells)
    read = getattr(text, value)
    assert max(map(read, written)) < read(most)
    with pytest.raises(text.AmbiguousError):
        read(ambiguous)
