"""The notebooks that a published book offers. tests/installs runs one from nothing."""

import nbformat
import pytest
from nbclient import NotebookClient

from tools import book, download
from tools.pairs import NOTEBOOKS, read_notebook

WELCOME = (NOTEBOOKS / "welcome.ipynb").read_bytes()


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("git@example.invalid:a/b.git", "not an address"),
        ('https://example.invalid/a "b"', "not an address"),
        ("https://me:token@example.invalid/a", "would publish"),
    ],
)
def test_a_bad_address_is_refused_before_the_build(text, advice, capsys):
    with pytest.raises(SystemExit):
        book.main(["--repo", text])
    assert advice in capsys.readouterr().err


def test_a_download_has_one_cell_more_which_does_nothing_if_the_course_is_there():
    repo = download.address("git+file:///nowhere@v1")
    text = download.with_installer(download.with_installer(WELCOME, "old"), repo)
    notebook = nbformat.reads(text.decode(), 4)
    nbformat.validate(notebook)
    assert '@ git+file://localhost/nowhere@v1"' in notebook.cells[0].source
    assert notebook.cells[1:] == read_notebook(NOTEBOOKS / "welcome").cells
    assert "jupytext" not in notebook.metadata
    del notebook.cells[1:]
    assert NotebookClient(notebook).execute().cells[0].outputs == []
