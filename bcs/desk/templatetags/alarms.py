from django import template

from bcs.desk import strings

register = template.Library()
# A tag and not a context processor, since error pages are rendered without the request.
register.simple_tag(strings.alarm_strings)
