"""The catalogue's editor, within Django's admin."""

from django.contrib import admin

from bcs.catalogue.admin.editions import EditionAdmin
from bcs.catalogue.admin.exchange import ExchangeAdmin
from bcs.catalogue.admin.fields import FieldDefinitionAdmin
from bcs.catalogue.admin.review import ReviewAdmin
from bcs.catalogue.admin.types import MessageTypeAdmin
from bcs.catalogue.models import Draft, Edition, Exchange, FieldDefinition, MessageType

admin.site.register(MessageType, MessageTypeAdmin)
admin.site.register(FieldDefinition, FieldDefinitionAdmin)
admin.site.register(Draft, ReviewAdmin)
admin.site.register(Edition, EditionAdmin)
admin.site.register(Exchange, ExchangeAdmin)
