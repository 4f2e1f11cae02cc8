from django.urls import path

from webui.api import views

app_name = "api"
urlpatterns = [
    path("api/", views.tokens, name="tokens"),
    path("api/tokens/", views.issue, name="issue"),
    path("api/tokens/<int:pk>/revoke/", views.revoke, name="revoke"),
    path("api/reference/", views.reference, name="reference"),
]
