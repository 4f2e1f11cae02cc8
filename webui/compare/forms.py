"""The form that chooses what to compare, and how the two sides differ."""

from collections.abc import Sequence
from typing import Any, Final

from django import forms

from exchange.compare import Variant
from exchange.model.catalogue import FILING_FACTS, PRESETS
from exchange.model.parameters import PARAMETERS
from exchange.model.terms import FILINGS
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.text import TextError, lines
from exchange.scenario.words.market import parameter_value
from webui import limits
from webui.base.fields import TextFileField
from webui.rooms.models import Room

SIDES: Final = ("left", "right")
PARAMETER_ROWS: Final = range(3)

_PRESETS: Final = {preset.key: preset for preset in PRESETS}
_RULEBOOKS: Final = [
    ("", "As the scenario or room has it"),
    *((preset.key, preset.title) for preset in PRESETS),
    ("mix", "A mix of filings…"),
]


class CompareForm(forms.Form):
    title = forms.CharField(label="Title (optional)", max_length=120, required=False)
    room = forms.ChoiceField(label="Run", required=False)
    scenario = forms.CharField(
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 11, "spellcheck": "false", "class": "mono"}),
        help_text="Commands in the console's language. Expectations are passed over.",
    )
    upload = TextFileField(label="Or a scenario file", required=False)

    def __init__(self, rooms: Sequence[Room], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.rooms = {room.id: room for room in rooms}
        histories = [(room.id, f"The history of “{room.name}”") for room in rooms]
        self.fields["room"] = forms.ChoiceField(
            label="What to run",
            required=False,
            choices=[("", "A scenario"), *histories],
            error_messages={"invalid_choice": "You need a seat with X-ray in that room."},
        )
        parameters = [("", "None"), *((p.name, p.title) for p in PARAMETERS.values())]
        for side in SIDES:
            self.fields[side] = forms.ChoiceField(
                label=f"Rulebook on the {side}", choices=_RULEBOOKS, required=False
            )
            self.fields[f"{side}_filings"] = forms.MultipleChoiceField(
                label=f"In force on the {side}",
                choices=[(name, facts.name) for name, facts in FILING_FACTS.items()],
                widget=forms.CheckboxSelectMultiple,
                required=False,
                initial=FILINGS,
            )
        for row in PARAMETER_ROWS:
            self.fields[f"name_{row}"] = forms.ChoiceField(
                label="Parameter", choices=parameters, required=False
            )
            for side in SIDES:
                self.fields[f"{side}_{row}"] = forms.CharField(
                    label=f"On the {side}",
                    max_length=40,
                    required=False,
                    widget=forms.TextInput({"size": 8, "placeholder": "unchanged"}),
                )

    def sides(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[side], self[f"{side}_filings"]) for side in SIDES]

    def parameter_rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{part}_{row}"] for part in ("name", *SIDES)] for row in PARAMETER_ROWS]

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("upload"):
            # A browser forgets the file, so an error must show its text.
            data["scenario"] = data["upload"]
            self.data = {name: self[name].data for name in self.fields} | {
                "scenario": data["upload"]
            }
        if "room" in data and not data["room"] and "scenario" in data:
            if not data["scenario"].strip():
                self.add_error("scenario", "Type a scenario, or choose a file or a room.")
            elif len(lines(data["scenario"])) > limits.SCENARIO_LINES:
                self.add_error("scenario", f"The limit is {limits.SCENARIO_LINES:,} lines.")
        self.variants = self._variant("left"), self._variant("right")
        if not self.errors and self.variants[0] == self.variants[1]:
            self.add_error(None, "The two sides are the same. Change a rulebook or a parameter.")

    def _variant(self, side: str) -> Variant:
        data, settings = self.cleaned_data, {}
        for row in PARAMETER_ROWS:
            name, text = data.get(f"name_{row}"), data.get(f"{side}_{row}")
            if not text:
                continue
            try:
                if not name:
                    raise TextError("choose the parameter that this is a value of")
                if name in settings:
                    raise TextError(f"{name} is given twice")
                settings[name] = parameter_value(PARAMETERS[name]).read(text)
                Variant((), {name: settings[name]}).start()
            except (TextError, ScenarioError) as error:
                self.add_error(f"{side}_{row}", str(error))
        if data.get(side) == "mix":
            in_force = data.get(f"{side}_filings", ())
            return Variant(tuple(each for each in FILINGS if each not in in_force), settings)
        preset = _PRESETS.get(data.get(side, ""))
        return Variant(preset.before if preset else None, settings)


def initial_for(variants: Sequence[Variant]) -> dict[str, object]:
    """The form's initial values for these two variants."""
    initial: dict[str, object] = {}
    names = list(dict.fromkeys(name for variant in variants for name in variant.settings))
    for side, variant in zip(SIDES, variants, strict=True):
        if variant.before is not None:
            initial[side] = next((p.key for p in PRESETS if p.before == variant.before), "mix")
            initial[f"{side}_filings"] = [each for each in FILINGS if each not in variant.before]
        for name, value in variant.settings.items():
            initial[f"name_{names.index(name)}"] = name
            initial[f"{side}_{names.index(name)}"] = PARAMETERS[name].show(value)
    return initial
