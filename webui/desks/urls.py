from django.urls import include, path

from webui.base.command_forms import command_view
from webui.desks import forms

app_name = "desks"

_in_room = [
    path("risk/", command_view(forms.RiskForm), name="risk"),
    path("market-wide/", command_view(forms.MarketWideForm), name="market-wide"),
    path("gemini/", command_view(forms.GeminiForm, "instructor"), name="gemini"),
    path("reenter/", command_view(forms.ReentryForm, "instructor"), name="reenter"),
    path("fill/", command_view(forms.FillForm), name="fill"),
    path("release/", command_view(forms.ReleaseForm), name="release"),
    path("back-up/", command_view(forms.BackupForm), name="back-up"),
    path("election/", command_view(forms.ElectionForm), name="election"),
]

urlpatterns = [path("rooms/<slug:room>/desks/", include(_in_room))]
