import re
import subprocess

import pytest


@pytest.fixture
def typeset(tmp_path, pdflatex):
    """Compile LaTeX; give the text of the PDF and the log."""

    def call(source):
        import pypdfium2

        (tmp_path / "sheet.tex").write_text(source, encoding="ascii")
        command = [pdflatex, "-no-shell-escape", "-interaction=nonstopmode", "sheet.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, re.findall(r"^!.*\n.*", done.stdout, re.MULTILINE)
        assert "mktexpk" not in done.stderr
        pages = pypdfium2.PdfDocument(tmp_path / "sheet.pdf")
        return "".join(page.get_textpage().get_text_range() for page in pages), done.stdout

    return call
