from django import template

from bcs.catalogue.upgrade_tasks import shortfalls

register = template.Library()


@register.simple_tag
def catalogue_shortfalls() -> list[str]:
    return list(shortfalls())
