from django.urls import path

from webui.auctions.forms import AuctionForm, ResponseForm
from webui.base.command_forms import command_view
from webui.base.tickets.views import preview_view

app_name = "auctions"
urlpatterns = [
    path("rooms/<slug:room>/auctions/start/", command_view(AuctionForm), name="start"),
    path("rooms/<slug:room>/auctions/preview/", preview_view(AuctionForm), name="preview"),
    path("rooms/<slug:room>/auctions/respond/", command_view(ResponseForm), name="respond"),
]
