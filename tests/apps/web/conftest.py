import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.apps.web.server import OWN_BOTS, serving
from tests.apps.web.tab import BROWSER, Tab

PROGRAMS = {"chromium": ("chromium", "chromium-browser"), "firefox": ("firefox-esr", "firefox")}
# This channel drives an ordinary Firefox, by WebDriver BiDi.
FIREFOX = {"channel": "moz-firefox", "firefox_user_prefs": {"ui.prefersReducedMotion": 1}}
OPTIONS = {"chromium": {}, "firefox": FIREFOX}


def pytest_itemcollected(item):
    if "browser" in item.fixturenames:
        item.add_marker("browser")


@pytest.fixture(scope="module")
def browser():
    """It is closed after each file, since its event loop would get in other tests' way."""
    path = next(filter(None, map(shutil.which, PROGRAMS[BROWSER])), None)
    if path is None:
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(f"needs {BROWSER}")
    with sync_playwright() as playwright:
        yield getattr(playwright, BROWSER).launch(executable_path=path, **OPTIONS[BROWSER])


@pytest.fixture(scope="session")
def server():
    with serving("--seed", 0, *(word for bot in OWN_BOTS for word in ("--bot", bot))) as server:
        yield server


@pytest.fixture
def tabs(browser):
    """Opens tabs of one window. None may raise an error, or ask anything of another address."""
    context, opened = browser.new_context(reduced_motion="reduce"), []

    def visit(server):
        opened.append(Tab(context.new_page()))
        return opened[-1].visit(server)

    yield visit
    context.close()
    assert [error for tab in opened for error in tab.errors] == []


@pytest.fixture
def tab(tabs, server):
    return tabs(server)
