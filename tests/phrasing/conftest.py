"""Each worked example runs twice: against Python, and against its twin in a real browser."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from bcs import phrasing
from tests.support.browser import FLAGS, find_chromium

MODULES = Path(phrasing.__file__).parent / "static" / "phrasing"

# JSON text both ways, because Playwright cannot carry lone surrogates.
CALL_EACH = """async (json) => {
  const names = ["values", "sentence", "search", "speech"];
  window.api ??= Object.assign({}, ...await Promise.all(names.map((n) => import(`/${n}.js`))));
  const calls = JSON.parse(json, (key, value) => (key === "now" ? new Date(value) : value));
  return JSON.stringify(calls.map(([name, ...args]) => api[name](...args)));
}"""


class Python:
    render = staticmethod(phrasing.render)
    render_blank = staticmethod(phrasing.render_blank)
    spell_digits = staticmethod(phrasing.spell_digits)

    def parse(self, fields, typed, clock, texts=()):
        """The values, or else the list of problems."""
        try:
            return phrasing.parse_values(fields, typed, clock, texts=texts)
        except phrasing.InvalidValues as error:
            return [asdict(problem) for problem in error.problems]


class Browser:
    def __init__(self, evaluate):
        self.evaluate = evaluate

    def call_each(self, calls):
        return json.loads(self.evaluate(CALL_EACH, json.dumps(calls, default=self._to_json)))

    def call(self, *call):
        return self.call_each([call])[0]

    def parse(self, fields, typed, clock, texts=()):
        options = {"now": clock.now, "zone": clock.zone, "texts": texts}
        result = self.call("parseValues", fields, typed, options)
        return result["problems"] or result["values"]

    def render(self, text, language, *rest):
        return self.call("render", text, language, *rest, phrasing.grammar_data([language]))

    def render_blank(self, *args):
        return self.call("renderBlank", *args)

    def spell_digits(self, text, language):
        return self.call("spellDigits", text, language, phrasing.grammar_data([language]))

    @staticmethod
    def _to_json(thing):
        return thing.to_json() if isinstance(thing, phrasing.Field) else str(thing)


def open_page(stack):
    playwright = stack.enter_context(sync_playwright())
    chromium = playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS)
    stack.callback(chromium.close)
    # Neither the browser's zone nor its language may show in a result.
    page = chromium.new_page(timezone_id="America/St_Johns", locale="ar-EG")
    page.route("**/*", lambda route: route.fulfill(content_type="text/html", body=""))
    page.route("**/*.js", lambda route: route.fulfill(path=MODULES / Path(route.request.url).name))
    page.goto("http://localhost/")
    return page


@pytest.fixture(scope="session")
def javascript():
    # Playwright keeps an event loop running in its thread, which would upset Django's tests.
    with ThreadPoolExecutor(1) as thread:
        stack = ExitStack()
        try:
            page = thread.submit(open_page, stack).result()
            yield Browser(lambda *args: thread.submit(page.evaluate, *args).result())
        finally:
            thread.submit(stack.close).result()


@pytest.fixture(scope="session")
def python():
    return Python()


@pytest.fixture(params=["python", "javascript"])
def twin(request):
    return request.getfixturevalue(request.param)
