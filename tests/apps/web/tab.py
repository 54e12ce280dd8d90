"""What a person does on the page."""

import json
import os

import pytest
from playwright.sync_api import expect

expect.set_options(timeout=200_000)  # A first search is compiled.
BROWSER = os.environ.get("TEST_BROWSER", "chromium")
chromium_only = pytest.mark.skipif(BROWSER != "chromium", reason="Firefox's driver cannot do this")
PERSON = "a person"
KEEP_DOWNLOAD = """() => {
  window.download = new Promise((resolve) => {
    URL.createObjectURL = (blob) => (resolve(blob.text()), "#");
    HTMLAnchorElement.prototype.click = () => {};
  });
}"""


class Tab:
    def __init__(self, page):
        self.page, self.errors = page, []
        page.set_default_timeout(200_000)
        page.on("pageerror", lambda error: self.errors.append(error))
        page.on("dialog", lambda dialog: (self.errors.append(dialog.message), dialog.dismiss()))

    def visit(self, server):
        def note_outside(request):
            if not request.url.startswith((server.address, "blob:")):
                self.errors.append(request.url)

        self.page.on("request", note_outside)
        self.page.goto(server.address)
        return self

    def wait(self):
        self.page.bring_to_front()  # A tab behind another renders only once a second.
        self.page.wait_for_function("() => document.getElementById('game').ariaBusy === 'false'")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def new_game(self, game, seat="both", bots=(), *, waits=True, **sizes):
        self.page.wait_for_selector("#game")
        if not self.page.is_visible("#setup"):
            self.page.click("#new")
        self.page.select_option("[name=game]", game)
        for name, value in sizes.items():
            field = self.page.locator(f"#sizes [name={name}]")  # Firefox's driver cannot fill it.
            field.evaluate("(field, value) => (field.value = value)", str(value))
        if "players" in sizes:
            self.page.dispatch_event("#sizes [name=players]", "change")
        self.page.wait_for_function("() => document.getElementById('seats').ariaBusy !== 'true'")
        people = {"first": [0], "second": [1], "both": range(10), "neither": []}[seat]
        others, rows = iter(bots), self.page.locator("#seats > :visible").count()
        self.seat(*(PERSON if place in people else next(others) for place in range(rows)))
        self.page.click("#start")
        self.page.wait_for_selector("#setup", state="hidden")
        if waits:
            self.wait()

    def seat(self, *players):
        """In the dialog, from the seat that moves first."""
        for place, player in enumerate(players):
            self.page.select_option(f"[name=player{place}]", label=player)

    def click(self, *cells):
        for cell in cells:
            self.page.click(f'[data-cell="{cell}"]')
            self.wait()

    def click_any_move(self):
        """The last of whatever is offered, until that has made a move."""
        before = self.moves()
        for _ in range(8):
            buttons = self.page.locator("#board [data-action]:enabled")
            (buttons if buttons.count() else self.page.locator("#board .target")).last.click()
            self.wait()
            if self.moves() != before:
                return
        raise AssertionError("no move was made")

    def moves(self):
        script = "all => all.map((turn) => turn.lastChild.textContent)"
        return self.page.locator(".turns button").evaluate_all(script)

    def status(self):
        return self.page.inner_text("#status")

    def search(self, button="Search", **settings):
        if bot := settings.pop("bot", None):
            self.page.select_option("#settings [name=bot]", bot)
        for name, value in settings.items():
            self.page.fill(f"#settings [name={name}]", str(value))
        self.press(button)

    def open(self, name, text, *, waits=True):
        self.page.wait_for_selector("#game")
        if self.page.is_visible("#setup"):
            self.press("Cancel")
        file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
        with self.page.expect_request("**/api/view" if waits else "**/api/open*"):
            self.page.set_input_files("#file", file)
        self.wait()

    def do(self, *buttons):
        for button in buttons:
            self.press(button)
            self.wait()

    def saved(self, choice=None):
        def save():
            self.page.click("#save")
            if choice:
                self.page.get_by_role("button", name=choice).click()

        if BROWSER == "firefox":  # Its driver is not told of a download.
            self.page.evaluate(KEEP_DOWNLOAD)
            save()
            return self.page.evaluate("download")
        with self.page.expect_download() as download:
            save()
        return download.value.path().read_text(encoding="utf-8")

    def actions(self):
        return json.loads(self.saved())["actions"]
