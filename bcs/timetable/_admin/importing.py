"""Importing and removing a source. Each is shown first, and stores nothing until confirmed."""

from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.admin.widgets import FilteredSelectMultiple
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from typing_extensions import TypedDict

from bcs.core._tables.cells import BadFile
from bcs.core.errors import Rejected
from bcs.network.models import Link
from bcs.timetable import _versions
from bcs.timetable._admin import uploads
from bcs.timetable._admin.frame import back_to, keeps_link, page
from bcs.timetable._preview import Preview, source_name
from bcs.timetable._reading import StopsNeeded, read_timetable
from bcs.timetable._schedule import PackedSchedules, packed, unpacked


class _Waiting(TypedDict):
    """An upload whose stops are asked for. The form carries it, signed."""

    token: str
    name: str
    source: str


class _Proposal(TypedDict):
    """What was read, and shown. The confirmation carries it, signed."""

    name: str
    source: str
    notes: list[str]
    schedules: PackedSchedules
    seen: str


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"))
    source = forms.CharField(
        label=_("Source"),
        required=False,
        help_text=_(
            "An import replaces the trains of one source. If this is empty, that is “feed” for a "
            "GTFS feed and “table” for a table."
        ),
        widget=forms.TextInput({"list": "sources", "maxlength": 40}),
    )

    def __init__(self, link: Link, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.ends = link.ends
        self.fields["file"].widget.attrs |= {
            "data-limit": settings.BCS_MAX_TIMETABLE_BYTES,
            "data-too-large": gettext(
                "This file is too large. Import it on the server, with the command bcs."
            ),
        }
        for end in link.ends:
            self.fields[f"stops_{end}"] = forms.CharField(
                label=gettext("GTFS stops: %(station)s") % {"station": link.named_ends[end]},
                required=False,
            )
        self.fields[f"stops_{link.ends[1]}"].help_text = gettext(
            "Optional: their stop_id, with commas. If BCS cannot tell them by name, it asks."
        )

    def clean_source(self) -> str:
        try:
            return source_name(typed) if (typed := self.cleaned_data["source"]) else ""
        except Rejected as refusal:
            raise forms.ValidationError(refusal.detail) from None

    def stops(self) -> dict[str, list[str]]:
        typed = {end: self.cleaned_data[f"stops_{end}"].split(",") for end in self.ends}
        return {end: [*filter(None, map(str.strip, ids))] for end, ids in typed.items()}


@keeps_link
def upload(request: HttpRequest, link: Link) -> HttpResponse:
    if "waiting" in request.POST:
        waiting: _Waiting = _unsigned(request, link, "waiting")
        stops = {end: request.POST.getlist(f"stops_{end}") for end in link.ends}
        return _read(request, link, waiting, stops)
    is_sent = request.method == "POST"
    form = UploadForm(link, request.POST, request.FILES) if is_sent else UploadForm(link)
    if not form.is_valid():
        return _ask_for_a_file(request, link, form)
    file, source = form.cleaned_data["file"], form.cleaned_data["source"]
    waiting = {"token": str(uploads.keep(file)), "name": file.name, "source": source}
    return _read(request, link, waiting, form.stops())


def _read(
    request: HttpRequest, link: Link, waiting: _Waiting, stops: Mapping[str, list[str]]
) -> HttpResponse:
    file, name = uploads.path_of(UUID(waiting["token"])), waiting["name"]
    stops = {end: ids for end, ids in stops.items() if ids}
    try:
        if not file.exists():  # too late, or this is another host
            raise BadFile(gettext("The file is no longer here. Choose it again."))
        reading = read_timetable(link, file, name, stops)
    except StopsNeeded as question:
        return _ask_for_stops(request, link, waiting, stops, question)
    except BadFile as error:
        file.unlink(missing_ok=True)
        typed = {f"stops_{end}": ",".join(ids) for end, ids in stops.items()}
        form = UploadForm(link, initial={"source": waiting["source"], **typed})
        return _ask_for_a_file(request, link, form, error.problems)
    file.unlink(missing_ok=True)
    preview = Preview.of(link, waiting["source"] or reading.kind, reading.schedules)
    return _propose(request, preview, name, reading.notes)


def _ask_for_a_file(
    request: HttpRequest, link: Link, form: UploadForm, problems: Sequence[str] = ()
) -> HttpResponse:
    return page(
        request,
        "upload",
        gettext("Import a timetable"),
        link,
        form=form,
        problems=problems,
        sources=_versions.current(link),
        megabytes=settings.BCS_MAX_TIMETABLE_BYTES // 2**20,
    )


def _ask_for_stops(
    request: HttpRequest,
    link: Link,
    waiting: _Waiting,
    stops: Mapping[str, list[str]],
    question: StopsNeeded,
) -> HttpResponse:
    form = forms.Form(initial={f"stops_{end}": ids for end, ids in stops.items()})
    for end in link.ends:
        if end not in question.candidates:  # what was given for it is sent again
            form.fields[f"stops_{end}"] = forms.Field(widget=forms.MultipleHiddenInput)
            continue
        form.fields[f"stops_{end}"] = forms.MultipleChoiceField(
            label=link.named_ends[end],
            choices=[(id, f"{name} ({id})") for id, name in question.candidates[end]],
            required=False,
            widget=FilteredSelectMultiple(gettext("GTFS stops"), is_stacked=False),
        )
    title, signed = gettext("Which stops are these stations?"), _signed(link, "waiting", waiting)
    problems = question.problems[: -len(question.candidates)]  # the rest list the candidates
    return page(request, "stops", title, link, form=form, waiting=signed, problems=problems)


def _propose(
    request: HttpRequest, preview: Preview, name: str, notes: Sequence[str]
) -> HttpResponse:
    proposal = _Proposal(
        name=name,
        source=preview.source,
        notes=list(notes),
        schedules=packed(preview.schedules),
        seen=preview.seen,
    )
    return page(
        request,
        "preview",
        gettext("What will change in the timetable"),
        preview.link,
        preview=preview,
        name=name,
        notes=[*notes, *preview.warnings()],
        proposal=_signed(preview.link, "proposal", proposal),
    )


@keeps_link
@require_POST
def confirm(request: HttpRequest, link: Link) -> HttpResponse:
    """Under another source's name, or after someone's change, it is shown again."""
    proposal: _Proposal = _unsigned(request, link, "proposal")
    source, schedules = proposal["source"], unpacked(proposal["schedules"])
    if not {each.origin for each in schedules} <= {*link.ends}:
        raise _versions.changed_meanwhile()
    try:
        source = source_name(request.POST.get("source", source))
        if source == proposal["source"] and "again" not in request.POST:
            preview = Preview.of(link, source, schedules, proposal["seen"])
            if preview.changes:  # none after a double click
                preview.take(proposal["name"])
            messages.success(request, gettext("The timetable is stored."))
            return back_to(link)
    except Rejected as refusal:
        messages.error(request, refusal.detail)
    preview = Preview.of(link, source, schedules)
    return _propose(request, preview, proposal["name"], proposal["notes"])


@keeps_link
def remove_source(request: HttpRequest, link: Link) -> HttpResponse:
    preview = Preview.of(link, request.GET.get("source", ""), [])
    if not preview.stored:
        messages.warning(request, gettext("The timetable has no such source."))
        return back_to(link)
    if request.method == "POST":
        try:
            _versions.remove(link, preview.source, request.POST.get("seen", ""))
        except Rejected as refusal:
            messages.error(request, refusal.detail)
        else:
            messages.success(request, gettext("The source is removed."))
            return back_to(link)
    title = gettext("Remove the source “%(source)s”") % {"source": preview.source}
    return page(request, "remove", title, link, preview=preview)


def _signed(link: Link, name: str, content: object) -> str:
    return signing.dumps(content, salt=f"bcs.timetable.{name}.{link.pk}", compress=True)


def _unsigned(request: HttpRequest, link: Link, name: str) -> Any:
    try:
        return signing.loads(request.POST.get(name, ""), salt=f"bcs.timetable.{name}.{link.pk}")
    except signing.BadSignature:
        raise Rejected(400, "bad_request", gettext("The request could not be read.")) from None
