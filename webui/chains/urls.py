from django.urls import path

from webui.chains import views

app_name = "chains"
urlpatterns = [
    path("chains/", views.upload, name="upload"),
    path("chains/<slug:job>/", views.reading, name="reading"),
    path("chains/<slug:job>/series/", views.series, name="series"),
]
