"""The import's first and last steps: the file, and what to list."""

import datetime
from collections import Counter
from dataclasses import replace
from typing import Any, Final

from django import forms

from exchange.bots import MOODS
from exchange.chains import Chain, Selection
from exchange.chains.titles import stock_at, stock_price
from exchange.model.catalogue import PRESETS
from exchange.model.terms import CATEGORIES
from webui.base.fields import DateField, QuantityField, StrikeField, TypedField
from webui.chains.work import RoomSpec
from webui.limits import SERIES_PER_ROOM, UPLOAD_BYTES

# A default selection that bots can keep busy, and that fits the floor without much scrolling.
_DEFAULT_EXPIRIES: Final = 2
_DEFAULT_STRIKES: Final = 10
_FILINGS_OF: Final = {preset.key: preset.before for preset in PRESETS}


def day_text(day: datetime.date) -> str:
    return f"{day.day} {day:%b %Y}"


class UploadForm(forms.Form):
    PASTED: Final = "the pasted text"

    file = forms.FileField(label="A file", required=False)
    pasted = forms.CharField(
        label="Or paste rows or OSI symbols",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 4, "class": "mono", "spellcheck": "false"}),
    )

    def clean(self) -> dict[str, Any]:
        upload, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "")
        if self.errors:
            return {}
        if bool(upload) == bool(pasted.strip()):
            raise forms.ValidationError("Choose a file or paste some text, one or the other.")
        data = upload.read(UPLOAD_BYTES + 1) if upload else pasted.encode()
        if len(data) > UPLOAD_BYTES:
            raise forms.ValidationError(f"That is over the limit of {UPLOAD_BYTES // 2**20} MB.")
        return {"name": upload.name if upload else self.PASTED, "data": data}


class RoomForm(forms.Form):
    """Which of a chain's series to list, and the new room's settings."""

    roots = forms.MultipleChoiceField(label="Classes", widget=forms.CheckboxSelectMultiple)
    expiries = forms.TypedMultipleChoiceField(
        label="Expiries",
        coerce=datetime.date.fromisoformat,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Pick at least one."},
    )
    nearest = QuantityField(short=False, label="Strikes nearest the money", required=False)
    lowest = StrikeField(label="Lowest strike", required=False)
    highest = StrikeField(label="Highest strike", required=False)
    date = DateField(label="Trading date", required=False)
    stock = TypedField(stock_price, label="Stock price", required=False)
    category = forms.ChoiceField(
        label="Increments",
        required=False,
        choices=[("", "From the prices"), *((each, each) for each in CATEGORIES)],
    )
    name = forms.CharField(label="Room name", max_length=100)
    rules = forms.ChoiceField(choices=[(preset.key, preset.title) for preset in PRESETS[::-1]])
    mood = forms.ChoiceField(label="Bots", choices=[(mood, mood) for mood in MOODS])

    def __init__(self, data: Any, chain: Chain) -> None:
        super().__init__(data if data is not None else self._default_data(chain))
        self._chain = chain
        counts = Counter(series.terms.expiry for series in chain.series)
        self._set_choices("roots", {root: root for root in chain.roots})
        self._set_choices(
            "expiries", {str(d): f"{day_text(d)} ({counts[d]:,})" for d in chain.expiries}
        )
        self.fields[
            "expiries"
        ].help_text = f"The file has {len(counts)}. In brackets: their series."
        if len(chain.roots) == 1:
            del self.fields["roots"]
        if chain.stocks:
            self.fields["stock"].widget.attrs["placeholder"] = "the file’s"

    def _set_choices(self, name: str, choices: dict[str, str]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = list(choices.items())

    @staticmethod
    def _default_data(chain: Chain) -> dict[str, Any]:
        root = chain.roots[0]
        expiries = sorted({s.terms.expiry for s in chain.series if s.terms.root == root})
        to_come = [day for day in expiries if not chain.date or day > chain.date] or expiries
        return {
            "roots": [root],
            "expiries": [str(day) for day in to_come[:_DEFAULT_EXPIRIES]],
            "nearest": _DEFAULT_STRIKES,
            "date": chain.date,
            "name": f"{root} on {day_text(chain.date)}" if chain.date else root,
            "rules": PRESETS[-1].key,
            "mood": "calm",
        }

    def clean(self) -> None:
        if self.errors:
            return
        spec = self.spec()
        count = len(spec.selection.of(spec.chain))
        if not count:
            raise forms.ValidationError("No series has those expiries and strikes.")
        if count > SERIES_PER_ROOM:
            raise forms.ValidationError(
                f"That makes {count:,} series, and a room lists at most {SERIES_PER_ROOM:,}."
            )

    def spec(self) -> RoomSpec:
        chosen, chain = self.cleaned_data, self._chain
        if chosen["stock"]:
            chain = replace(chain, stocks=dict.fromkeys(chain.roots, stock_at(chosen["stock"])))
        chain = replace(chain, date=chosen["date"] or chain.date)
        strikes = (chosen[name] for name in ("lowest", "highest", "nearest", "category"))
        selection = Selection(chosen.get("roots", ()), chosen["expiries"], *strikes)
        return RoomSpec(
            chosen["name"], chain, selection, _FILINGS_OF[chosen["rules"]], chosen["mood"]
        )
