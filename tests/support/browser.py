"""Chromium through Playwright, watched for script errors and breaches of the CSP."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from axe_playwright_python.sync_playwright import Axe
from playwright import sync_api
from playwright.sync_api import BrowserContext, ConsoleMessage, Page

from tests.support.processes import LOOPBACK, find_program

# Chromium's own interface costs each context much CPU. This list replaces Playwright's.
UNUSED_FEATURES = [
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "InitialWebUI"),
    *("PreloadTopChromeWebUI", "HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable", "Translate"),
    *("PaintHolding", "MediaRouter", "OptimizationHints", "LensOverlay", "AimEnabled"),
    *("NetworkTimeServiceQuerying", "PreconnectToSearch", "DestroyProfileOnBrowserClose"),
    "AvoidUnnecessaryBeforeUnloadCheckSync",
]
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    f"--disable-features={','.join(UNUSED_FEATURES)}",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-proxy-server",
    # Nothing outside resolves. http://anything.test is this machine as an insecure origin.
    f"--host-resolver-rules=MAP *.test {LOOPBACK}, MAP * ~NOTFOUND,"
    f" EXCLUDE {LOOPBACK}, EXCLUDE localhost, EXCLUDE *.localhost",
]
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


@contextmanager
def _running_loop(loop: asyncio.AbstractEventLoop | None) -> Iterator[None]:
    before = asyncio._get_running_loop()
    asyncio._set_running_loop(loop)
    try:
        yield
    finally:
        asyncio._set_running_loop(before)


@contextmanager
def outside_playwright() -> Iterator[None]:
    """Within a browser test, use the ORM, `async_to_sync` or `asyncio.run` (as pyHanko does).

    Playwright's sync API marks its event loop as running in this thread, which those refuse.
    """
    with _running_loop(None):
        yield


def find_chromium() -> str:
    """The headless shell is the same engine without the browser's own interface, and cheaper."""
    return find_program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


class Chromium:
    """One process for many tests. Its event loop shows only while a test is using it."""

    def __init__(self) -> None:
        program = find_chromium()
        with outside_playwright():
            self._playwright = sync_api.sync_playwright().start()
            self._loop = asyncio.get_running_loop()
            self._browser = self._playwright.chromium.launch(executable_path=program, args=FLAGS)

    @contextmanager
    def visit(self) -> Iterator["Browser"]:
        """Raises AssertionError at the end if any page had a problem."""
        with _running_loop(self._loop):
            browser = Browser(self._browser)
            try:
                yield browser
            finally:
                for context in self._browser.contexts:
                    context.close()
        if browser.problems:
            raise AssertionError("\n".join(["The browser reported:", *browser.problems]))

    def close(self) -> None:
        with _running_loop(self._loop):
            self._browser.close()
            self._playwright.stop()


class Browser:
    """A test's share of Chromium. A test that provokes a problem takes it out of `problems`."""

    def __init__(self, browser: sync_api.Browser) -> None:
        self._browser = browser
        self.problems: list[str] = []

    def new_context(self, **options: Any) -> BrowserContext:
        """A visitor with cookies and storage of their own. The options are Playwright's."""
        options.setdefault("viewport", {"width": 1440, "height": 900})
        context = self._browser.new_context(**options)
        context.on("weberror", lambda event: self.problems.append(f"Uncaught: {event.error}"))
        context.on("console", self._note_violation)
        return context

    def new_page(self, **options: Any) -> Page:
        """A page in a new context."""
        return self.new_context(**options).new_page()

    def _note_violation(self, message: ConsoleMessage) -> None:
        if message.type == "error" and "Content Security Policy" in message.text:
            self.problems.append(message.text)


def assert_accessible(page: Page, part: str | None = None) -> None:
    """Check the page as it now stands with axe, against WCAG 2.2 level AA."""
    options = {
        "runOnly": {"type": "tag", "values": WCAG_22_AA},
        "resultTypes": ["violations"],
        "preload": False,  # axe would fetch the stylesheets again, which a CSP may forbid.
    }
    results = Axe().run(page, part, options)
    if results.violations_count:
        raise AssertionError(f"{page.url} is not accessible:\n{results.generate_report()}")
