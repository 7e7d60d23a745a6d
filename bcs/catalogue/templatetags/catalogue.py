from django import template

from bcs.catalogue.shortfalls import shortfalls

register = template.Library()


@register.simple_tag
def catalogue_shortfalls() -> list[str]:
    return list(shortfalls())
