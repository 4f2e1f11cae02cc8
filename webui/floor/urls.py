from django.urls import path

from webui.floor import views

app_name = "floor"
urlpatterns = [
    path("", views.home, name="home"),
    path("rooms/<slug:room>/", views.floor, name="floor"),
]
