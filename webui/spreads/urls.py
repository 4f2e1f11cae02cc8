from django.urls import URLPattern

app_name = "spreads"
urlpatterns: list[URLPattern] = []
