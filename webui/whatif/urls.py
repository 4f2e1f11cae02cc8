from django.urls import path

from webui.whatif import views

_ORDER = "rooms/<slug:room>/what-if/<str:order>/"

app_name = "whatif"
urlpatterns = [
    path("rooms/<slug:room>/what-if/", views.choose, name="choose"),
    path(_ORDER, views.order_page, name="order"),
    path(f"{_ORDER}sides/", views.sides, name="sides"),
    path(f"{_ORDER}sweep/", views.sweep, name="sweep"),
    path(f"{_ORDER}file/", views.page_file, name="file"),
    path(f"{_ORDER}walkthrough/", views.walk, name="walk"),
    path(f"{_ORDER}walkthrough/file/", views.walk_file, name="walk_file"),
    path(f"{_ORDER}scenario/", views.scenario, name="scenario"),
    path(f"{_ORDER}boundaries/", views.boundaries, name="boundaries"),
]
