"""The Scenarios screen: the library, uploads, and the coverage of a set of files."""

from pathlib import PurePath

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from exchange.scenario.text import line_breaks
from webui import limits
from webui.base.fields import TextFileField
from webui.errors import BadInput, OverLimit
from webui.rooms.access import current_user, visitor
from webui.rooms.models import Seat
from webui.workbench import library, work
from webui.workbench.forms import UploadForm
from webui.workbench.library import File
from webui.workbench.responses import editor_page, run_and_respond

_ROOMS_SHOWN = 8


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return _page(request, UploadForm())


def _page(request: HttpRequest, form: UploadForm) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    shelves = {
        shelf: _matching(files, query) for shelf, files in library.shipped(request.user).items()
    }
    seats = Seat.objects.filter(user_id=request.user.pk or 0, room__archived=False)
    context = {
        "form": form,
        "query": query,
        "saved": _matching(library.saved(request.user), query),
        "shelves": [(shelf, files) for shelf, files in shelves.items() if files],
        "seats": seats.select_related("room").order_by("-pk")[:_ROOMS_SHOWN],
    }
    return render(request, "workbench/index.html", context, status=400 if form.errors else 200)


def _matching(files: list[File], query: str) -> list[File]:
    words = set(query.lower().split())
    texts = ((x, f"{x.key} {x.title} {x.text}".lower()) for x in files)
    return [x for x, text in texts if all(word in text for word in words)]


@require_POST
@visitor
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES)
    if not form.is_valid():
        return _page(request, form)
    name = PurePath(str(request.FILES["file"])).stem[:100]
    draft = work.Draft(name, form.cleaned_data["file"])
    if "room" not in request.POST:
        return editor_page(request, draft)
    user = current_user(request)
    arguments = (user, draft, "shared" if user.is_staff else "scratch", None)
    return run_and_respond(
        request, f"Making {name}", line_breaks(draft.text), work.make_room, *arguments
    )


@require_POST
@visitor
def coverage(request: HttpRequest) -> HttpResponse:
    """Rule coverage of the named shelf, or else of the ticked and uploaded files."""
    ticked, shelf = set(request.POST.getlist("file")), request.POST.get("shelf")
    files = library.saved(request.user)
    files += (file for each in library.shipped(request.user).values() for file in each)
    if shelf:
        files = [file for file in files if shelf in ("all", file.key.partition("/")[0])]
    else:
        files = [file for file in files if file.key in ticked] + _uploads(request)
    if not files:
        raise BadInput("Go back and tick or choose at least one file.")
    size = sum(line_breaks(file.text) for file in files)
    return run_and_respond(request, "Measuring coverage", size, work.files_coverage, files)


def _uploads(request: HttpRequest) -> list[File]:
    uploads = request.FILES.getlist("files")
    if sum(upload.size or 0 for upload in uploads) > limits.UPLOAD_BYTES:
        raise OverLimit(f"The files come to more than {limits.UPLOAD_BYTES // 2**20} MB.")
    files = []
    for upload in uploads:
        try:
            text = TextFileField(allow_empty_file=True).clean(upload)
        except ValidationError as error:
            raise BadInput(f"{upload.name}: {error.messages[0]}") from None
        files.append(File("", str(upload.name), text or "", ""))
    return files
