"""The browser's checks can fail, and its event loop stays out of other code's way."""

import asyncio

import pytest

from tests.support.browser import assert_accessible, outside_playwright


def show(browser, body, policy="default-src 'none'"):
    page = browser.new_page()
    html = f'<!doctype html><html lang="en"><title>Desk</title><main>{body}</main>'
    headers = {"Content-Type": "text/html", "Content-Security-Policy": policy}
    page.route("**/*", lambda route: route.fulfill(body=html, headers=headers))
    page.goto("http://desk.test/")
    return page


@pytest.mark.parametrize(
    ("policy", "reported"),
    [("default-src 'none'", "Content Security Policy"), ("script-src 'unsafe-inline'", "derailed")],
)
def test_a_breach_of_the_policy_or_an_uncaught_error_fails_the_visit(chromium, policy, reported):
    with pytest.raises(AssertionError, match=reported), chromium.visit() as browser:
        show(browser, "<script>throw new Error('derailed')</script>", policy)


def test_axe_works_under_a_strict_policy(browser):
    assert_accessible(show(browser, "<p><label>Train <input></label></p>"))
    with pytest.raises(AssertionError, match="label"):
        assert_accessible(show(browser, "<p><input></p>"))


def test_another_event_loop_can_run_within_a_visit_and_after_it(chromium):
    with chromium.visit() as browser:
        page = show(browser, "<h1>Hodos</h1>")
        with outside_playwright():
            assert asyncio.run(asyncio.sleep(0, "within")) == "within"
        assert page.inner_text("h1") == "Hodos"
    assert asyncio.run(asyncio.sleep(0, "after")) == "after"
