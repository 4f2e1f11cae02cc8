from django.urls import path

from webui.course import authoring, card, report, views

app_name = "course"
urlpatterns = [
    path("lessons/", views.index, name="index"),
    path("lessons/write/", authoring.edit, name="write"),
    path("lessons/write/<int:number>/", authoring.edit, name="edit"),
    path("lessons/write/<int:number>/delete/", authoring.delete, name="delete"),
    path("lessons/<slug:key>/", views.lesson_page, name="lesson"),
    path("lessons/<slug:key>/start/", views.start, name="start"),
    path("lessons/<slug:key>/file/", authoring.download, name="file"),
    path("rooms/<slug:room>/lesson/", card.move, name="move"),
    path("rooms/<slug:room>/class/progress/", report.progress, name="progress"),
    path("rooms/<slug:room>/class/progress.csv", report.download, name="progress-csv"),
]
