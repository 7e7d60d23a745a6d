"""One train. Its address is a digest of all that it says, so a stale page names no train."""

import json
from dataclasses import asdict
from hashlib import sha256

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.timetable._admin.frame import back_to, keeps_link, page
from bcs.timetable._admin.train_form import TrainForm
from bcs.timetable._describing import Described
from bcs.timetable._preview import BY_HAND, Preview
from bcs.timetable._schedule import EVERY_DAY, Schedule
from bcs.timetable._versions import current, stamp
from bcs.timetable._warnings import warnings_for_one


def key_of(source: str, schedule: Schedule) -> str:
    return sha256(json.dumps([source, schedule.to_json()]).encode()).hexdigest()[:20]


@keeps_link
def train(request: HttpRequest, link: Link, key: str = "") -> HttpResponse:
    """Without a key, it adds one."""
    seen, today = stamp(link), timezone.localdate(timezone=link.tzinfo)
    rows = [(name, each) for name, version in current(link).items() for each in version.trains]
    source, old = next((row for row in rows if key and key_of(*row) == key), (BY_HAND, None))
    is_stale = bool(key) and old is None
    others = [each for name, each in rows if name == source and each != old]
    is_saving = request.method == "POST" and "remove" not in request.POST
    if is_stale and not is_saving:
        messages.error(request, _("Someone has changed or removed that train. Look at it again."))
        return back_to(link)

    initial: dict[str, object] = asdict(old) if old else {"first": today}
    initial["weekdays"] = sorted(old.weekdays if old else EVERY_DAY)
    form = TrainForm(link, initial, request.POST if is_saving else None)
    theirs = []
    try:
        if is_stale:
            detail = _(
                "Someone changed or removed this train while you were editing, and yours is not "
                "saved. What you typed is below."
            )
            form.add_error(None, detail)
            number = train_digits(request.POST.get("train", ""))
            theirs = [
                (key_of(name, each), name, Described.of(each, link))
                for name, each in rows
                if train_digits(each.train) == number
            ]
        elif old and "remove" in request.POST:
            Preview.of(link, source, others, seen).take()
            messages.success(request, _("Train %(train)s is removed.") % {"train": old.train})
            return back_to(link)
        elif form.is_valid():
            new = form.schedule()
            Preview.of(link, source, [*others, new], seen).take()
            messages.success(request, _("Train %(train)s is saved.") % {"train": new.train})
            for warning in warnings_for_one(link, source, new, today):
                messages.warning(request, warning)
            return back_to(link)
    except Rejected as refusal:  # another train was saved in this very moment
        messages.error(request, refusal.detail)
    title = _("Train %(train)s") % {"train": old.train} if old else _("Add a train")
    return page(
        request,
        "train",
        _("Train") if is_stale else title,
        link,
        form=form,
        old=old,
        imported_as=source if source != BY_HAND else "",
        is_stale=is_stale,
        rows=theirs,
    )
