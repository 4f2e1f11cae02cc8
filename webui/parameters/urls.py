from django.urls import path

from webui.base.command_forms import command_view
from webui.parameters import views
from webui.parameters.forms import SettingForm
from webui.parameters.panels import PERIODS, STRATEGIES

app_name = "parameters"
urlpatterns = [
    path("rooms/<slug:room>/parameters/", views.index, name="index"),
    path("rooms/<slug:room>/parameters/periods/", views.index, {"group": PERIODS}, name="periods"),
    path(
        "rooms/<slug:room>/parameters/strategies/",
        views.index,
        {"group": STRATEGIES},
        name="strategies",
    ),
    path("rooms/<slug:room>/parameters/set/", command_view(SettingForm, "instructor"), name="set"),
    path("rooms/<slug:room>/parameters/<slug:name>/", views.detail, name="detail"),
]
