from django.urls import path

from webui.course import authoring, card, report, sittings, views

app_name = "course"
urlpatterns = [
    path("lessons/", views.index, name="index"),
    path("lessons/write/", authoring.edit, name="write"),
    path("lessons/write/<int:number>/", authoring.edit, name="edit"),
    path("lessons/write/<int:number>/delete/", authoring.delete, name="delete"),
    path("lessons/<slug:key>/", views.lesson_page, name="lesson"),
    path("lessons/<slug:key>/start/", views.start, name="start"),
    path("lessons/<slug:key>/file/", authoring.download, name="file"),
    path("review/", views.start_review, name="review"),
    path("paths/<slug:key>/", sittings.path_page, name="path"),
    path("paths/<slug:key>/assessment/", sittings.begin, name="assess"),
    path("assessments/<slug:code>/", sittings.sitting_page, name="sitting"),
    path("rooms/<slug:room>/lesson/", card.move, name="move"),
    path("rooms/<slug:room>/lesson/what-if/", card.what_if, name="what-if"),
    path("rooms/<slug:room>/class/assessments.csv", report.download_sittings, name="sittings-csv"),
    path("rooms/<slug:room>/class/weak-topics.csv", report.download_topics, name="topics-csv"),
    path("rooms/<slug:room>/class/progress/", report.progress, name="progress"),
    path("rooms/<slug:room>/class/progress.csv", report.download, name="progress-csv"),
]
