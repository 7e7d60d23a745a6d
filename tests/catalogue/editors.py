"""An editor at the admin's real pages, and short ways to look at the result."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from lxml import html

from bcs.catalogue.documents import canonical, rows_of
from bcs.catalogue.drafting import draft_document, replace_draft
from bcs.catalogue.editions import current_edition
from bcs.catalogue.models import MessageType
from bcs.network.models import Operator

REVIEW = "/admin/catalogue/draft/"
EXCHANGE = "/admin/catalogue/exchange/"
TYPES = "/admin/catalogue/messagetype/"


def drafted(key):
    return rows_of(draft_document(), "types")[key]


def in_force(key):
    return current_edition().by_key[key]


def change_draft(key, **attributes):
    """Past the forms, to reach states that only several edits together produce."""
    document = draft_document()
    types = [row | attributes if row["key"] == key else row for row in document["types"]]
    replace_draft({**document, "types": types}, by="test")


def without_titles(document):
    types = [row | {"title": {}, "search": {}} for row in document["types"]]
    return canonical({**document, "types": types})


class Page:
    def __init__(self, client, response):
        self.client, self.response = client, response
        self.path = response.request["PATH_INFO"]
        self.tree = html.fromstring(response.content.decode() or "<p/>")
        self.text = " ".join(self.tree.text_content().split())

    def texts(self, xpath):
        return [" ".join(each.text_content().split()) for each in self.tree.xpath(xpath)]

    @property
    def errors(self):
        return self.texts("//ul[contains(@class, 'errorlist')]/li | //li[@class='error']")

    def submit(self, button="_save", **changes):
        """Send the page's form as a browser would, with these fields changed."""
        form = self.tree.xpath("//main//form[@method='post']")[0]
        data = {}
        for name, value in form.form_values():
            data.setdefault(name, []).append(value)
        data = {name: value for name, value in (data | changes).items() if value is not None}
        # After a plain save comes the list, which is slow to draw and which nobody here reads.
        follow = button != "_save" or not self.path.endswith(("/change/", "/add/"))
        response = self.client.post(form.action or self.path, data | {button: "1"}, follow=follow)
        assert response.status_code in (200, 302)
        return Page(self.client, response)


class Editor:
    def __init__(self, name, **account):
        defaults = {"first_name": "Demo", "last_name": name.title(), "role": "editor", **account}
        self.account = Operator.objects.get_or_create(username=name, defaults=defaults)[0]
        self.client = Client()
        self.client.force_login(self.account, "bcs.accounts.sessions.Backend")

    def open(self, path):
        return Page(self.client, self.client.get(path, follow=True))

    def open_type(self, key):
        return self.open(f"{TYPES}{MessageType.objects.get(key=key).pk}/change/")

    def edit(self, key, button="_save", **changes):
        return self.open_type(key).submit(button, **changes)

    def publish(self, **changes):
        return self.open(REVIEW).submit("_publish", **{"confirmed": "on"} | changes)

    def approve(self, confirmed="on"):
        return self.open(REVIEW).submit("_approve", confirmed=confirmed)

    def upload(self, name, data, **options):
        return self.open(EXCHANGE).submit(file=SimpleUploadedFile(name, data), **options)
