"""These read `link`, `past` and `eras` from the context, and `day` where a page has one.

Given the `seq` of an entry, they show the names and the zone of its time.
"""

from datetime import date, datetime

from django import template
from django.template import Context
from django.utils.html import format_html
from django.utils.translation import gettext as _

from bcs.journal.models import Entry
from bcs.network.models import Link
from bcs.register import _plan_words, periods, rows, words
from bcs.register.restrictions import Restriction
from bcs.register.steps import Step

register = template.Library()


@register.simple_tag(takes_context=True)
def link_at(context: Context, seq: int | None) -> Link:
    link: Link = context["link"] if seq is None else context["past"].link_at(seq)
    return link


@register.simple_tag(takes_context=True)
def clock(context: Context, moment: datetime, seconds: bool = False, seq: int | None = None) -> str:
    return periods.clock(moment, link_at(context, seq).tzinfo, context.get("day"), seconds)


@register.simple_tag(takes_context=True)
def happened(context: Context, entry: Entry) -> str:
    """With seconds, unless it was recorded without them."""
    seconds = not entry.is_recorded or periods.has_seconds(entry.happened_at)
    return clock(context, entry.happened_at, seconds, entry.seq)


@register.simple_tag(takes_context=True)
def step_time(context: Context, step: Step | None, moment: datetime | None = None) -> str:
    """A time with its marks; on a page, it leads to its entry."""
    if step is None:
        return ""
    text = clock(context, moment or step.when, seq=step.seq)
    marks = "!" * step.is_irregular + "*" * step.is_recorded
    if "link_url" in context:
        text = format_html('<a href="{}/{}">{}</a>', context["link_url"], step.seq, text)
    return format_html('{}<b class="mark">{}</b>', text, marks) if marks else text


@register.simple_tag(takes_context=True)
def planned_times(
    context: Context, departs: datetime, arrives: datetime | None, seq: int | None = None
) -> str:
    return _plan_words.times(departs, arrives, link_at(context, seq).tzinfo, context.get("day"))


@register.simple_tag(takes_context=True)
def station(context: Context, slug: str, seq: int | None = None) -> str:
    return words.station_name(link_at(context, seq), slug)


@register.simple_tag(takes_context=True)
def operators(context: Context, row: rows.Row) -> list[str]:
    return rows.operators_under(context["link"], link_at(context, row.seq), row)


@register.simple_tag(takes_context=True)
def clock_step(context: Context, entry: Entry) -> str:
    step = context["eras"].step_before(entry.seq)
    return words.clock_step(link_at(context, entry.seq), step) if step else ""


@register.simple_tag(takes_context=True)
def sentence(context: Context, entry: Entry) -> str:
    return words.sentence(link_at(context, entry.seq), entry)


@register.simple_tag(takes_context=True)
def step_of(context: Context, entry: Entry) -> Step:
    return Step.of(entry, link_at(context, entry.seq).tzinfo)


@register.simple_tag(takes_context=True)
def restriction_remarks(context: Context, restriction: Restriction) -> list[rows.Remark]:
    return rows.restriction_remarks(link_at(context, restriction.begun.seq), restriction)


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


register.filter(_plan_words.at_departure)
register.filter(_plan_words.at_arrival)
register.filter(words.restriction_title)
register.filter(words.how_it_ended)


@register.simple_tag
def column_number(link: Link, column: str) -> str:
    number = link.line.register_columns.get(column)
    return format_html('<b class="column-number">{}</b> ', number) if number else ""
