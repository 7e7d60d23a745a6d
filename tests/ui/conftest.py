import pytest

from tests.support.composer import HODOS, book, open_composer


class ComposerPage:
    def __init__(self, page):
        self.page = page
        self.input = page.locator(".composer-line")
        self.options = page.locator("[role=listbox] [role=option]")

    def enter(self, text):
        """What typing this and pressing Enter sends, or None."""
        self.input.fill(text)
        return self.press("Enter")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        return self.page.evaluate("sent.pop()")

    def found(self, query):
        self.input.fill(query)
        return self.options.locator("> b").all_text_contents()


@pytest.fixture
def composer(browser):
    def start(language="en", link=HODOS, catalogue=None, **options):
        page = browser.new_page(**options)
        open_composer(page, language, link, catalogue or book())
        return ComposerPage(page)

    return start
