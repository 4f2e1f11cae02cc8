from typing import Final

from django.urls import path

from webui.base.command_forms import CommandForm, command_view
from webui.base.state_form import StateForm
from webui.operations import views
from webui.operations.forms import incidents, market
from webui.rooms.models import SeatRole

_ACTIONS: Final[dict[SeatRole, dict[str, type[CommandForm]]]] = {
    "instructor": {
        "state": StateForm,
        "date": market.DateForm,
        "wait": market.WaitForm,
        "luld": market.LuldForm,
        "stock": market.StockForm,
        "router": market.RouterForm,
        "latency": market.LatencyForm,
        "release": market.ReleaseForm,
        "router-test": market.RouterTestForm,
        "review": market.ReviewForm,
        "admit": market.AdmitForm,
        "class": market.ClassForm,
        "series": market.SeriesForm,
        "open": incidents.OpenForm,
        "orders": incidents.OrdersForm,
        "assume": incidents.AssumeForm,
        "decide": incidents.DecisionForm,
        "broker-fill": incidents.BrokerFillForm,
        "deny": incidents.DenyForm,
    },
    "trainee": {
        "nullify": incidents.NullifyForm,
        "transfer": incidents.TransferForm,
        "claim": incidents.ClaimForm,
    },
}

app_name = "operations"
urlpatterns = [
    path("rooms/<slug:room>/operations/", views.section, name="index"),
    path("rooms/<slug:room>/operations/<slug:section>/", views.section, name="section"),
    *(
        path(f"rooms/<slug:room>/operations/send/{name}/", command_view(form, role), name=name)
        for role, forms in _ACTIONS.items()
        for name, form in forms.items()
    ),
]
