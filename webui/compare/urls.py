from django.urls import path

from webui.rulebook import views

app_name = "compare"
urlpatterns = [path("compare/", views.index, name="index")]
