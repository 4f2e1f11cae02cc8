from django.urls import path

from webui.workbench import console_views, editor_views, library_views, responses, room_views

app_name = "workbench"
urlpatterns = [
    path("scenarios/", library_views.index, name="index"),
    path("scenarios/upload/", library_views.upload, name="upload"),
    path("scenarios/coverage/", library_views.coverage, name="coverage"),
    path("scenarios/help/", console_views.words, name="help"),
    path("scenarios/new/", editor_views.new, name="new"),
    path("scenarios/library/<path:key>/", editor_views.shipped, name="shipped"),
    path("scenarios/saved/<int:pk>/", editor_views.saved, name="saved"),
    path("scenarios/saved/<int:pk>/delete/", editor_views.delete, name="delete"),
    path("scenarios/editor/check/", editor_views.check, name="check"),
    path("scenarios/editor/run/", editor_views.run, name="run"),
    path("scenarios/editor/run/<slug:job>/", editor_views.running, name="running"),
    path("scenarios/editor/save/", editor_views.save, name="save"),
    path("scenarios/editor/download/", editor_views.download, name="download"),
    path("scenarios/editor/floor/", editor_views.floor, name="floor"),
    path("scenarios/editor/reduce/", editor_views.reduce, name="reduce-draft"),
    path("scenarios/editor/coverage/", editor_views.coverage, name="draft-coverage"),
    path("scenarios/results/<slug:job>/", responses.result, name="result"),
    path("rooms/<slug:room>/bench/", room_views.downloads, name="room"),
    path("rooms/<slug:room>/bench/record/", room_views.record, name="record"),
    path("rooms/<slug:room>/bench/reduce/", room_views.reduce, name="reduce"),
    path("rooms/<slug:room>/bench/coverage/", room_views.room_coverage, name="room-coverage"),
    path("rooms/<slug:room>/bench/<slug:table>.<slug:suffix>", room_views.export, name="export"),
    path("rooms/<slug:room>/complete/", console_views.complete, name="complete"),
]
