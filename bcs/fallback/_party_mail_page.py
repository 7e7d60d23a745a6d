"""The page on which a message to a party is given its address and documents, and is e-mailed."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from bcs.core.errors import Rejected
from bcs.fallback import _party_mail as party_mail
from bcs.fallback import _posting as posting
from bcs.fallback._party_mail import Attachment, Letter, PartyMailData
from bcs.fallback.mailing import tone_of
from bcs.fallback.papers import download
from bcs.journal.reading import head_of, message_at
from bcs.network.access import caller_on
from bcs.network.models import Link, Operator

MOST_DOCUMENTS = 10


@login_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def page(request: HttpRequest, link: str, seq: int) -> HttpResponse:
    found, operator = caller_on(request, link)
    letter, problem = party_mail.letter_for(found, message_at(found, seq), operator), ""
    if request.method == "POST":
        try:
            return _act(request, found, operator, letter)
        except Rejected as rejected:
            if rejected.code == "outcome_unknown":  # this page needs the database too
                raise
            problem = rejected.detail
    context = {
        "link": found,
        "letter": letter,
        "is_open": any(call.seq == seq for call in head_of(found).read_state().calls),
        "has_smtp": posting.has_smtp(),
        "address": request.POST.get("address", ""),
        "problem": problem,
        "mails": [
            {
                "time": f"{note.at.astimezone(found.tzinfo):%H:%M}",
                "tone": tone_of(note.payload(PartyMailData)),
                "words": party_mail.describe_party_mail(note.payload(PartyMailData), found),
            }
            for note in party_mail.attempts_at(found, letter.entry)
        ],
    }
    return render(request, "fallback/party_mail.html", context, status=422 if problem else 200)


def _act(request: HttpRequest, link: Link, operator: Operator, letter: Letter) -> HttpResponse:
    address, documents = _address(request), _documents(request)
    if request.POST.get("action") == "eml":
        draft = party_mail.download_letter(link, operator, letter, address, documents)
        return download(draft, "message/rfc822", f"bcs-{link.slug}-{letter.entry.seq}.eml")
    party_mail.send_letter(link, operator, letter, address, documents)
    # Shown once, so that a slip in it can be seen.
    messages.info(request, _("The address used was %(address)s.") % {"address": address})
    return redirect(request.path)


def _address(request: HttpRequest) -> str:
    typed = request.POST.get("address", "").strip()
    # A quoted first part passes as an address, and may hold almost anything.
    if typed.isprintable() and '"' not in typed:
        try:
            return str(forms.EmailField(max_length=254).clean(typed))
        except forms.ValidationError:
            pass
    raise Rejected(422, "bad_address", _("Give one e-mail address, such as driver@example.org."))


def _documents(request: HttpRequest) -> list[Attachment]:
    files = request.FILES.getlist("documents")
    if not 0 < len(files) <= MOST_DOCUMENTS:
        detail = _("Attach from 1 to %(most)s documents.") % {"most": MOST_DOCUMENTS}
        raise Rejected(422, "bad_file", detail)
    documents = [Attachment(each.name or "", each.read()) for each in files]
    for each in documents:
        if not each.content:
            raise Rejected(422, "bad_file", _("%(name)s is empty.") % {"name": each.safe_name})
    return documents
