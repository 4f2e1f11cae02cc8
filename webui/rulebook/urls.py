from django.urls import path

from webui.rulebook import example_player, views

app_name = "rulebook"
urlpatterns = [
    path("rules/", views.index, name="index"),
    path("rules/assumptions/", views.assumptions, name="assumptions"),
    path("rules/filings/", views.filings, name="filings"),
    path("rules/glossary/", views.glossary, name="glossary"),
    path("rules/show/<slug:slug>/", example_player.show, name="show"),
    path("rules/<str:rule_id>/", views.rule, name="rule"),
    path("rooms/<slug:room>/show-me/", example_player.step, name="step"),
]
