from django.urls import include, path

from webui.base.command_forms import command_view
from webui.base.state_form import StateForm
from webui.base.tickets.views import preview_view
from webui.floor import forms, views

app_name = "floor"

_in_room = [
    path("", views.floor, name="floor"),
    path("preview/", preview_view(forms.OrderForm), name="preview"),
    path("order/", command_view(forms.OrderForm), name="order"),
    path("quote/", command_view(forms.QuoteForm), name="quote"),
    path("cancel/", command_view(forms.CancelForm), name="cancel"),
    path("change/", command_view(forms.ChangeForm), name="change"),
    path("console/", command_view(forms.ConsoleForm), name="console"),
    path("away/", command_view(forms.AwayForm, "instructor"), name="away"),
    path("state/", command_view(StateForm, "instructor"), name="state"),
    path("luld/", command_view(forms.LuldForm, "instructor"), name="luld"),
]

urlpatterns = [
    path("", views.home, name="home"),
    path("rooms/<slug:room>/", include(_in_room)),
]
