from django.http import HttpRequest, HttpResponse


def index(request: HttpRequest, rule_id: str = "") -> HttpResponse:
    return HttpResponse(status=503)


assumptions = filings = glossary = rule = index
