import pytest

from wadati.geometry.sketch.page.writer import page_html
from wadati.geometry.sketch.sketch import recording_of


@pytest.fixture
def visit(browser, tmp_path):
    """Open a sketch's page, or some HTML. A console message, error or request fails the test."""
    complaints, pages = [], []

    def open_page(sketch, lang="en", width=1100, **options):
        path = tmp_path / f"{len(pages)}.html"
        text = sketch if isinstance(sketch, str) else page_html(recording_of(sketch), lang)
        path.write_text(text, "utf-8")
        size = {"width": width, "height": 700}
        page = browser.new_page(viewport=size, reduced_motion="reduce", offline=True, **options)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda r: r.url == path.as_uri() or complaints.append(r.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert complaints == []
