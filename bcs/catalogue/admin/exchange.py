"""Import and export. An import is shown first, and stores nothing until it is confirmed."""

from base64 import b64decode, b64encode
from typing import Any

from django import forms
from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern
from django.utils.http import content_disposition_header
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from typing_extensions import TypedDict

from bcs.catalogue._shapes import Row
from bcs.catalogue.admin._columns_form import ColumnsForm
from bcs.catalogue.admin.adoption_form import AdoptionForm
from bcs.catalogue.admin.pages import PageAdmin
from bcs.catalogue.documents import digest_of
from bcs.catalogue.drafting import draft_document
from bcs.catalogue.editions import current_edition
from bcs.catalogue.exchange._layout import Choices, Unclear
from bcs.catalogue.exchange.adopting import Adoption, is_own_table
from bcs.catalogue.exchange.contents import MAX_FILE_BYTES, BadFile, Contents, ImportedRow, refuse
from bcs.catalogue.exchange.files import read_file, write_file
from bcs.catalogue.exchange.merging import damaged_letters, merge
from bcs.catalogue.models import Edition, Exchange
from bcs.catalogue.phonograms import MESSAGES
from bcs.catalogue.vocabulary import BOOKS
from bcs.core._tables.cells import require_small
from bcs.core.errors import Rejected
from bcs.network.models import Rulebook

_TABLE_SALT = "bcs.catalogue.table"
_UPLOAD_SALT = "bcs.catalogue.upload"
_CONTENT_TYPES = {
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "yaml": "application/yaml",
}


class _ImportedRowJson(TypedDict):
    section: str
    place: str
    values: Row
    columns: dict[str, str]


class _OwnTable(TypedDict):
    """A railway's own table with the import's options. The adoption form carries it, signed."""

    records: list[_ImportedRowJson]
    notes: list[str]
    book: str
    rulebook: str
    retire_absent: bool
    seen: str  # the digest of the draft that the editor was shown


class _Upload(TypedDict):
    """A file with the import's options. The form for its columns carries it, signed."""

    name: str
    content: str  # in base64
    columns: dict[str, list[str]]  # those chosen so far
    choose_columns: bool
    keep_letters: bool
    retire_absent: bool
    book: str
    rulebook: str


class ImportForm(forms.Form):
    file = forms.FileField(label=_("File"))
    retire_absent = forms.BooleanField(
        label=_("Retire the messages that the file lacks, in the books that it has"), required=False
    )
    keep_letters = forms.BooleanField(
        label=_("Letters such as õ, û, è or ? are meant as they stand"), required=False
    )
    choose_columns = forms.BooleanField(label=_("Let me choose the columns"), required=False)
    book = forms.ChoiceField(label=capfirst(_("book")), choices=BOOKS.items(), required=False)
    rulebook = forms.ModelChoiceField(
        Rulebook.objects.all(), label=capfirst(_("rulebook")), required=False, empty_label=_("any")
    )


class ExchangeAdmin(PageAdmin[Exchange]):
    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", self.import_view, "changelist"),
            self.route("columns/", require_POST(self.columns_view), "columns"),
            self.route("adopt/", require_POST(self.adopt_view), "adopt"),
            self.route("draft.<slug:kind>", self.export_view, "draft"),
            self.route("edition-<int:number>.<slug:kind>", self.export_view, "edition"),
        ]

    def export_view(
        self, request: HttpRequest, kind: str, number: int | None = None
    ) -> HttpResponse:
        if kind not in _CONTENT_TYPES:
            raise Http404
        if number is None:
            name, document = f"catalogue-draft.{kind}", draft_document()
        else:
            name, document = (
                f"catalogue-{number}.{kind}",
                get_object_or_404(Edition, pk=number).read(),
            )
        disposition = {"Content-Disposition": content_disposition_header(True, name)}
        return HttpResponse(write_file(name, document), _CONTENT_TYPES[kind], headers=disposition)

    def import_view(self, request: HttpRequest) -> HttpResponse:
        form = ImportForm(request.POST, request.FILES) if request.POST else ImportForm()
        if form.is_valid():
            try:
                return self._read(request, _uploaded(**form.cleaned_data))
            except BadFile as error:
                for problem in error.problems:
                    form.add_error("file", problem)
        return self.page(
            request,
            "exchange",
            gettext("Import and export"),
            form=form,
            in_force=current_edition().edition,
            megabytes=MAX_FILE_BYTES // 2**20,
        )

    def columns_view(self, request: HttpRequest) -> HttpResponse:
        upload: _Upload = _unsigned(request.POST.get("upload", ""), _UPLOAD_SALT)
        try:
            _contents_of(upload)
        except Unclear as unclear:  # the same questions that the page asked
            form = ColumnsForm(unclear, request.POST)
        else:
            return self._read(request, upload)
        if form.is_valid():
            try:
                return self._read(request, upload | {"columns": upload["columns"] | form.columns()})
            except BadFile as error:
                for problem in error.problems:
                    form.add_error(None, problem)
        return self._ask(request, upload, form)

    def _ask(self, request: HttpRequest, upload: _Upload, form: ColumnsForm) -> HttpResponse:
        signed = signing.dumps(upload, salt=_UPLOAD_SALT, compress=True)
        title = gettext("Which column is which?")
        return self.page(request, "columns", title, form=form, upload=signed, name=upload["name"])

    def _read(self, request: HttpRequest, upload: _Upload) -> HttpResponse:
        try:
            contents = _contents_of(upload)
        except Unclear as unclear:
            return self._ask(request, upload, ColumnsForm(unclear))
        draft, retire_absent = draft_document(), upload["retire_absent"]
        if not upload["keep_letters"]:
            refuse(damaged_letters(draft, contents))
        if not is_own_table(contents):
            merged = merge(draft, contents, retire_absent=retire_absent)
            return self.propose(request, draft, merged.document, merged.notes)
        table: _OwnTable = {
            "records": [_as_json(each) for each in contents.records],
            "notes": contents.notes,
            "book": upload["book"],
            "rulebook": upload["rulebook"],
            "retire_absent": retire_absent,
            "seen": digest_of(draft),
        }
        return self._adopt(request, table)

    def adopt_view(self, request: HttpRequest) -> HttpResponse:
        table = _unsigned(request.POST.get("table", ""), _TABLE_SALT)
        return self._adopt(request, table, request.POST)

    def _adopt(self, request: HttpRequest, table: _OwnTable, data: Any = None) -> HttpResponse:
        draft = draft_document()
        contents = Contents([ImportedRow(**each) for each in table["records"]], table["notes"])
        adoption = Adoption(draft, contents, table["book"], table["rulebook"])
        form = AdoptionForm(adoption.propose(), data)
        if form.is_valid() and table["seen"] != digest_of(draft):
            changed = gettext("Someone has changed the draft since you looked. Read it again.")
            form.add_error(None, changed)
        if form.is_valid():
            try:
                decisions = list(form.decisions())
                merged = adoption.apply(decisions, retire_absent=table["retire_absent"])
                return self.propose(request, draft, merged.document, merged.notes)
            except BadFile as error:
                for problem in error.problems:
                    form.add_error(None, problem)
        signed = signing.dumps(table | {"seen": digest_of(draft)}, salt=_TABLE_SALT, compress=True)
        return self.page(
            request,
            "adoption",
            gettext("A railway's own table"),
            form=form,
            table=signed,
            notes=table["notes"],
        )


def _uploaded(
    file: Any,
    *,
    retire_absent: bool,
    keep_letters: bool,
    choose_columns: bool,
    book: str,
    rulebook: Rulebook | None,
) -> _Upload:
    require_small(file.size)
    return {
        "name": file.name,
        "content": b64encode(file.read()).decode(),
        "columns": {},
        "choose_columns": choose_columns,
        "keep_letters": keep_letters,
        "retire_absent": retire_absent,
        "book": book or MESSAGES,
        "rulebook": rulebook.pk if rulebook else "",
    }


def _contents_of(upload: _Upload) -> Contents:
    choices = Choices(upload["columns"], upload["choose_columns"], upload["retire_absent"])
    return read_file(upload["name"], b64decode(upload["content"]), choices)


def _unsigned(signed: str, salt: str) -> Any:
    try:
        return signing.loads(signed, salt=salt)
    except signing.BadSignature:
        raise Rejected(400, "bad_request", gettext("The request could not be read.")) from None


def _as_json(row: ImportedRow) -> _ImportedRowJson:
    return {
        "section": row.section,
        "place": row.place,
        "values": row.values,
        "columns": dict(row.columns),
    }
