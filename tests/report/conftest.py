import pytest
from playwright.sync_api import sync_playwright

from tests.tools import program


@pytest.fixture(scope="package")
def browser():
    chromium = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser
        browser.close()


@pytest.fixture
def phone(browser, tmp_path):
    """Opens a page, and fails the test if it asks for anything else or has an error."""
    pages, faults, path = [], [], tmp_path / "report.html"

    def show(html, **options):
        path.write_text(html, encoding="utf-8")
        page = browser.new_page(viewport={"width": 360, "height": 740}, **options)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda asked: asked.url == path.as_uri() or faults.append(asked.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield show
    for page in pages:
        page.close()
    assert not faults
