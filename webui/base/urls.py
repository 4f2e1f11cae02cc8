from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.generic import RedirectView

from webui.base import branching, signing_in, views

app_name = "rooms"
urlpatterns = [
    path("sign-in/", signing_in.with_password, name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("enter/<slug:token>/", signing_in.with_link, name="enter"),
    # The admin's own form would not count failed attempts.
    path("admin/login/", RedirectView.as_view(pattern_name="rooms:sign-in", query_string=True)),
    path("practice/", views.practice, name="practice"),
    path("rooms/<slug:room>/clock/", views.clock, name="clock"),
    path("rooms/<slug:room>/branch/", branching.branch, name="branch"),
    path("rooms/<slug:room>/bring-class/", branching.bring_class, name="bring-class"),
    path("jobs/<slug:job>/", views.job, name="job"),
    path("health/", views.health, name="health"),
]
