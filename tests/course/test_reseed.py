"""The command that runs a chapter under other seeds."""

import nbformat
from nbclient import NotebookClient

from tools import reseed


def test_every_seeded_output_moves_and_is_shown_with_its_prose(tmp_path, capsys):
    sources = [
        "import numpy as np, course_lib as cl; print(6 * 7)",
        "np.random.default_rng(1).random()",
        "cl.monte_carlo(lambda rng: rng.random(), 2, rng=1)",
        "cl.bootstrap(np.mean, np.arange(9.0), 20, rng=1).se",
    ]
    cells = [*map(nbformat.v4.new_code_cell, sources)]
    cells.append(nbformat.v4.new_markdown_cell("A verdict."))
    path = tmp_path / "chapter.ipynb"
    nbformat.write(
        NotebookClient(nbformat.v4.new_notebook(cells=cells)).execute(), path
    )
    before = path.read_bytes()

    reseed.main([str(path), "--runs", "1", "--out", str(tmp_path / "runs")])
    printed = capsys.readouterr().out
    assert [f"cell {i}, run 1" in printed for i in range(4)] == [False, *[True] * 3]
    assert "> A verdict." in printed
    assert path.read_bytes() == before
    assert (tmp_path / "runs" / "chapter-1.ipynb").exists()
