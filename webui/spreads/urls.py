from django.urls import path

from webui.base.command_forms import command_view
from webui.base.tickets.views import preview_view
from webui.spreads.forms import SpreadForm, StrategyForm

app_name = "spreads"
urlpatterns = [
    path("rooms/<slug:room>/spreads/order/", command_view(SpreadForm), name="order"),
    path("rooms/<slug:room>/spreads/preview/", preview_view(SpreadForm), name="preview"),
    path("rooms/<slug:room>/spreads/define/", command_view(StrategyForm), name="define"),
]
