import io
import os

import joblib
import nbformat
import numpy as np
from distributed import Client
from nbclient import NotebookClient
from numpy.testing import assert_array_equal

import course_lib as cl
from course_lib._display import progress


def test_a_study_moves_to_dask_unchanged():
    def experiment(rng):
        return {"mean": rng.normal(size=10).mean(), "process": os.getpid()}

    def study():
        runs = cl.monte_carlo(experiment, 200, rng=1, n_jobs=-1)
        boot = cl.bootstrap(np.mean, np.arange(50.0), 999, rng=1, n_jobs=-1)
        return runs, boot.draws

    with joblib.parallel_config(backend="sequential"):
        runs, draws = study()
    local = {"host": "127.0.0.1", "dashboard_address": None}
    with (
        Client(n_workers=2, threads_per_worker=1, **local) as client,
        joblib.parallel_config(backend="dask"),
    ):
        dask_runs, dask_draws = study()
        workers = set(client.run(os.getpid).values())
    assert set(dask_runs["process"]) <= workers
    assert_array_equal(dask_runs["mean"], runs["mean"])
    assert_array_equal(dask_draws, draws)


def test_the_bar_shows_in_a_terminal_only(monkeypatch):
    def written(terminal, delay, **options):
        screen = io.StringIO()
        screen.isatty = lambda: terminal
        monkeypatch.setattr("sys.stderr", screen)
        monkeypatch.setattr(progress, "DELAY", delay)
        cl.monte_carlo(lambda rng: rng.random(), 100, **options)
        return screen.getvalue()

    assert "0%|" in written(True, 0)
    assert written(True, 0, progress=False) == written(True, 1e9) == ""
    assert written(False, 0) == ""


def test_the_bar_leaves_no_text_in_a_notebook():
    source = (
        "import course_lib as cl\ncl._display.progress.DELAY = 0\n"
        "print(len(cl.monte_carlo(lambda rng: rng.random(), 100)))"
    )
    seen = []

    class Watching(NotebookClient):
        def process_message(self, msg, cell, cell_index):
            seen.append((msg["msg_type"], msg["content"].get("data")))
            return super().process_message(msg, cell, cell_index)

    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    bar, printed = Watching(notebook).execute().cells[0].outputs
    assert (bar.data, printed.text) == ({}, "100\n")
    assert any("%|" in data["text/plain"] for _, data in seen if data)
    # nbval compares the first message of a display, and ignores its updates.
    assert [data for kind, data in seen if kind == "display_data"] == [{}]
