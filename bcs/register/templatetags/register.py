"""These read `link` from the context, and `day` where a page is about one day."""

from datetime import date, datetime

from django import template
from django.template import Context
from django.utils.html import format_html
from django.utils.translation import gettext as _

from bcs.journal.models import Entry
from bcs.register import periods, rows, words
from bcs.register.restrictions import Restriction
from bcs.register.steps import Step

register = template.Library()


@register.simple_tag(takes_context=True)
def clock(context: Context, moment: datetime, seconds: bool = False) -> str:
    return periods.clock(moment, context["link"].tzinfo, context.get("day"), seconds)


@register.simple_tag(takes_context=True)
def step_time(context: Context, step: Step | None, moment: datetime | None = None) -> str:
    """A time with its marks; on a page, it leads to its entry."""
    if step is None:
        return ""
    text = clock(context, moment or step.when)
    marks = "!" * step.is_irregular + "*" * step.is_recorded
    if "link_url" in context:
        text = format_html('<a href="{}/{}">{}</a>', context["link_url"], step.seq, text)
    return format_html('{}<b class="mark">{}</b>', text, marks) if marks else text


@register.simple_tag(takes_context=True)
def station(context: Context, slug: str) -> str:
    return words.station_name(context["link"], slug)


@register.simple_tag(takes_context=True)
def sentence(context: Context, entry: Entry) -> str:
    return words.sentence(context["link"], entry)


@register.simple_tag(takes_context=True)
def step_of(context: Context, entry: Entry) -> Step:
    return Step.of(entry, context["link"].tzinfo)


@register.simple_tag(takes_context=True)
def restriction_remarks(context: Context, restriction: Restriction) -> list[rows.Remark]:
    return rows.restriction_remarks(context["link"], restriction)


@register.filter
def calendar(day: date) -> str:
    return periods.calendar(day)


@register.filter
def worded(entry: Entry) -> dict[str, object] | None:
    """What the `wording` tag takes, if the entry has a text."""
    texts = words.texts_of(entry)
    return {"origin": dict.fromkeys(texts, "approved"), **entry.data} if texts else None


@register.filter
def channel_name(channel: str) -> str:
    return {"phone": _("telephone"), "fax": _("fax"), "email": _("e-mail")}.get(channel, channel)


register.filter(words.restriction_title)
register.filter(words.how_it_ended)
