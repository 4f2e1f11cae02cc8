from django.contrib import admin
from django.urls import include, path

from webui.api.routes import api

handler400 = "webui.rooms.middleware.bad_request"

urlpatterns = [
    path("", include("webui.base.urls")),
    path("admin/", admin.site.urls),
    path("", include("webui.auctions.urls")),
    path("", include("webui.spreads.urls")),
    path("", include("webui.desks.urls")),
    path("", include("webui.parameters.urls")),
    path("", include("webui.operations.urls")),
    path("", include("webui.rulebook.urls")),
    path("", include("webui.compare.urls")),
    path("", include("webui.whatif.urls")),
    path("", include("webui.classroom.urls")),
    path("", include("webui.course.urls")),
    path("", include("webui.workbench.urls")),
    path("", include("webui.walkthrough.urls")),
    path("", include("webui.api.urls")),
    path("api/v1/", api.urls),
    path("", include("webui.chains.urls")),
    # Last, since its rooms/<room>/ would match a path such as rooms/new/.
    path("", include("webui.floor.urls")),
]
