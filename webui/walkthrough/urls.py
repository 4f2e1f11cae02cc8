from django.urls import path

from webui.walkthrough import views

_ORDER = "rooms/<slug:room>/walkthrough/<str:order>/"
_TRADE = "rooms/<slug:room>/walkthrough/trade/<int:trade>/"

app_name = "walkthrough"
urlpatterns = [
    path(_ORDER, views.show, name="order"),
    path(f"{_ORDER}take-home/", views.take_home, name="order-file"),
    path(_TRADE, views.show, name="trade"),
    path(f"{_TRADE}take-home/", views.take_home, name="trade-file"),
]
