from django.urls import path

from webui.compare import views

app_name = "compare"
urlpatterns = [
    path("compare/", views.index, name="index"),
    path("compare/new/", views.new, name="new"),
    path("compare/open/", views.open_side, name="open"),
    path("compare/ready/<slug:slug>/", views.ready, name="ready"),
    path("compare/ready/<slug:slug>/take-home/", views.ready, {"as_file": True}, "ready-home"),
    path("compare/saved/<slug:key>/take-home/", views.saved, {"as_file": True}, "saved-home"),
    path("compare/saved/<slug:key>/", views.saved, name="saved"),
    path("compare/saved/<slug:key>/file/", views.download, name="file"),
    path("compare/saved/<slug:key>/recheck/", views.recheck, name="recheck"),
    path("compare/saved/<slug:key>/delete/", views.delete, name="delete"),
]
