from pathlib import Path
from urllib.parse import urlencode
from uuid import UUID, uuid4

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_http_methods, require_safe

from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected, not_found
from bcs.fallback import issuing, keys, kit, mailing
from bcs.fallback.booklet import booklet_pdf
from bcs.fallback.papers import download, make_paper
from bcs.fallback.slips import Slip
from bcs.fallback.telephone import describe_speech, languages_spoken_at
from bcs.fallback.unrecorded import describe_slip, unrecorded_forms
from bcs.journal._composer import ComposerJson, describe_composer
from bcs.journal.messages import Draft
from bcs.journal.models import Entry
from bcs.journal.reading import message_at
from bcs.network.access import caller_on, desk_on, operator_of, readable_links
from bcs.network.models import Link, Operator
from bcs.phrasing import spell_digits

_read_or_act = require_http_methods(["GET", "HEAD", "POST"])


@login_required
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    link = readable_links(operator_of(request)).first()
    if link is None:
        raise not_found()
    return redirect("fallback:link", link.slug)


@login_required
@_read_or_act
def composed(request: HttpRequest, link: str) -> HttpResponse:
    """The composer or, with a message in the query, what can be done with its form."""
    found, operator = caller_on(request, link)
    fields = request.GET.dict()
    if "type" not in fields:
        context = _frame(found, operator) | {"composing": _composing(found, operator)}
        return render(request, "fallback/home.html", context)
    try:
        id = UUID(fields.pop("id", ""))
    except ValueError:  # a reload must not make a second message of it
        return redirect(f"{request.path}?{urlencode(fields | {'id': uuid4()})}")
    draft = Draft(fields.pop("type"), fields, id)
    if request.method == "POST":
        return _act(request, found, operator, issuing.issue_composed(found, operator, draft))
    verdict = issuing.trial(found, operator, draft)
    if isinstance(verdict, Entry):
        return redirect("fallback:message", link, verdict.seq)
    slip = issuing.composed_slip(found, operator, draft)
    return _slip_page(request, found, operator, slip, objection=verdict)


@login_required
@_read_or_act
def stored(request: HttpRequest, link: str, seq: int) -> HttpResponse:
    found, operator = caller_on(request, link)
    entry = message_at(found, seq)
    if request.method == "POST":
        return _act(request, found, operator, issuing.issue_stored(found, operator, entry))
    return _slip_page(request, found, operator, issuing.stored_slip(found, entry), entry=entry)


def _act(request: HttpRequest, link: Link, operator: Operator, slip: Slip) -> HttpResponse:
    action = request.POST.get("action")
    if action in ("mail", "eml") and operator.desk != slip.route.sender_slug:
        raise Rejected(403, "not_the_sender", _("Only the sending station mails a form."))
    try:
        paper = make_paper(slip)
        if action == "eml":
            mail = mailing.draft_mail(link, slip, paper)
            return download(mail, "message/rfc822", f"{slip.file_stem}.eml")
        if action != "mail":
            return paper.response()
        mailing.send_form(link, operator, slip, paper)
    except Rejected as rejected:
        if rejected.code == "outcome_unknown":  # the form's page needs the database too
            raise
        messages.error(request, rejected.detail)
    return redirect(request.get_full_path())


def _slip_page(
    request: HttpRequest, link: Link, operator: Operator, slip: Slip, **extra: object
) -> HttpResponse:
    sender = slip.route.sender_slug
    mails = [
        {
            "time": f"{note.at.astimezone(link.tzinfo):%H:%M}",
            "tone": mailing.tone_of(note.payload(mailing.MailData)),
            "words": mailing.describe_mail(note.payload(mailing.MailData), link),
        }
        for note in mailing.mails_about(link, slip)
    ]
    spoken = {code: slip.wording(code) for code in languages_spoken_at(link, sender)}
    context = _frame(link, operator) | {
        "slip": slip,
        "message": describe_slip(slip),
        "moment": " ".join(slip.moment()),
        "is_own": operator.desk == sender,
        "address": link.neighbour_of(sender).email,
        "has_smtp": mailing.has_smtp(),
        "mails": mails,
        "spelled": {code: spell_digits(text, code) for code, text in spoken.items()},
        "speech": describe_speech(link, slip),
    }
    return render(request, "fallback/slip.html", context | extra)


@login_required
@require_safe
@ensure_csrf_cookie
def record(request: HttpRequest, link: str) -> HttpResponse:
    found, operator = caller_on(request, link)
    data = {
        **_composing(found, operator),
        "operator": operator.full_name,
        "unrecorded": unrecorded_forms(found, desk_on(found, operator)),
        "channels": kit.channel_names(),
        "strings": _recording_strings(),
    }
    return render(request, "fallback/record.html", _frame(found, operator) | {"composing": data})


@login_required
@require_safe
def booklet(request: HttpRequest, link: str) -> HttpResponse:
    found, operator = caller_on(request, link)
    pdf = booklet_pdf(found, operator.desk or found.station_a_id)
    return download(pdf, "application/pdf", f"bcs-booklet-{link}.pdf")


@login_required
@require_safe
def offline(request: HttpRequest, *, as_file: bool = False) -> HttpResponse:
    operator = operator_of(request)
    if not operator.desk or not readable_links(operator).exists():
        raise not_found()
    page = kit.kit_page(operator, operator.desk, request.build_absolute_uri("/"))
    if as_file:
        return download(page, "text/html; charset=utf-8", f"bcs-offline-{operator.desk}.html")
    policy = f"{kit.content_policy()}; frame-ancestors 'none'"
    return HttpResponse(page, headers={"Content-Security-Policy": policy})


@require_safe
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, since a worker controls only the paths below its own."""
    script = (Path(__file__).parent / "static/fallback/service-worker.js").read_bytes()
    return HttpResponse(script, "text/javascript", headers={"Cache-Control": "no-cache"})


def _frame(link: Link, operator: Operator) -> dict[str, object]:
    key_problem = ""
    try:
        if operator.desk:
            keys.usable_key(operator.desk)
    except keys.UnusableKey as error:
        key_problem = str(error)
    return {"link": link, "links": readable_links(operator), "key_problem": key_problem}


def _composing(link: Link, operator: Operator) -> ComposerJson:
    return describe_composer(link, desk_on(link, operator), current_edition())


def _recording_strings() -> dict[str, object]:
    return {
        "signatures": {
            "valid": _("The signature is valid: this is the file that the sending station made."),
            "absent": _("The signature is absent, as on any fax, scan or form printed offline."),
            "broken": _("The signature is BROKEN: the file was changed after it was signed."),
            "unknown_key": _("The signature is NOT the sending station's: its key is unknown."),
        },
        "compare": _("Compare the message below with the form, then record it."),
        "countersigned": _("Somebody else has added their signature since."),
        "more": _("Further forms that wait: %(count)s."),
        "unread": _("NOT read, and still to be typed in or dismissed: %(pages)s."),
        "typing": _("Type in the message of %(page)s, with its time and sender."),
        "page": _("page %(page)s"),
        "was_read": _("Read: message %(message)s"),
        "not_read": _("NOT read."),
        "not_read_yet": _("The server has not answered yet. If this stays, upload the file again."),
        "fill_in": _("Fill it in"),
        "type_in": _("Type it in"),
        "type_another": _("Type in another message from this page"),
        "dismiss": _("Dismiss it"),
        "sure_to_dismiss": _("Dismiss this? Any message on it will not be recorded."),
        "turn": _("Turn the picture"),
        "mail_text": _("Text of the mail"),
        "not_handed_over": _(
            "The offline kit's log did not arrive whole. Compare this list with the kit, "
            "and type in what is missing."
        ),
        "reading": _("Reading the file…"),
        "no_answer": _("The server did not answer. Nothing is lost: try again."),
        "bad_time": _("Give the date, and the time like 18:46."),
        "recorded": _("Recorded as entry %(seq)s"),
        "known": _("Already entry %(seq)s"),
        "record": _("Record"),
        "discard": _("Discard"),
        "sure": _("Discard this message? It will not be recorded."),
        "channel": _("Passed by"),
    }
