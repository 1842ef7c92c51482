"""Run the examples of the README and the manual, page by page, each in an empty folder."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"(?:`([\w.-]+\.\w+)`:\n\n)?^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page)], ids=lambda page: page.name
)
def test_examples_run(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for file, language, code in examples(page):
        if file:
            Path(file).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(compile(code, page.name, "exec"), names)  # noqa: S102
        elif language == "pycon":
            test, report = doctest.DocTestParser().get_doctest(code, names, page.name, None, 0), []
            runner = doctest.DocTestRunner(
                verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            )
            assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(
                report
            )
            names = test.globs
        elif language == "sh":
            for line in re.findall(r"^wadati .*", code.replace("\\\n", ""), re.MULTILINE):
                status, _, err = run(*shlex.split(line, comments=True)[1:])
                assert status == 0, f"{line}\n{err}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    links = re.findall(r'(?:\]\(|src=")([\w./-]+\.(?:md|png|py|ipynb))', text)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_developers_guide_names_files_and_functions_that_exist():
    text = (ROOT / "docs" / "development.md").read_text(encoding="utf-8")
    named = re.findall(r"`([\w/]+/\w+\.(?:py|toml|md))`(?: \| `(\w+)` \|)?", text)
    assert len(named) > 20
    for path, function in named:
        is_outside = path.startswith(("tests/", "docs/", "gallery/"))
        content = (ROOT / ("" if is_outside else "src/wadati") / path).read_text(encoding="utf-8")
        assert not function or f"def {function}(" in content, (path, function)
