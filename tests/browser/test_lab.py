"""A chapter in JupyterLab, as a student meets it and as an author does."""

import json
import os
import shutil
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect

from course_lib.exercises.edition import unpaired
from course_lib.exercises.handout import course_files, hand_out
from tools import refresh
from tools.pairs import NOTEBOOKS, pair_faults, read_notebook

CHAPTER = "01_delta_method.ipynb"
FIGURE = """# Only draws
import matplotlib.pyplot as plt
plt.plot([0, 1])
cl.plots.show("A straight line")"""


@pytest.fixture
def lab(tmp_path):
    """The address of chapter 1, on a server with settings of its own."""
    homes = {
        f"JUPYTER_{x}_DIR": str(tmp_path / x) for x in ("CONFIG", "DATA", "RUNTIME")
    }
    options = "--no-browser --allow-root --ip=127.0.0.1 --expose-app-in-browser"
    offline = [
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    command = [sys.executable, "-m", "jupyterlab", *options.split(), *offline]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | homes) as server:
        try:
            for _ in range(1800):
                if any(tmp_path.glob("RUNTIME/jpserver-*-open.html")):
                    break
                time.sleep(0.1)
            (file,) = tmp_path.glob("RUNTIME/jpserver-*.json")
            info = json.loads(file.read_text())
            yield f"{info['url']}lab/tree/{CHAPTER}?token={info['token']}"
        finally:
            server.terminate()


def command(page, name):
    page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)


def run_all(page, url):
    page.set_default_timeout(300_000)
    page.set_viewport_size({"width": 1280, "height": 20_000})  # Lab draws what is seen
    page.goto(url)
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    command(page, "notebook:run-all-cells")
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()


def test_a_handed_out_chapter_runs_and_shows_no_solution(lab, page, tmp_path):
    files = course_files()
    chapter = nbformat.reads(files[CHAPTER].decode(), 4)
    figure = nbformat.v4.new_code_cell(FIGURE, metadata={"tags": ["hide-input"]})
    chapter.cells.insert(2, figure)
    hand_out(files | {CHAPTER: unpaired(nbformat.writes(chapter).encode())}, tmp_path)
    run_all(page, lab)

    folded = page.locator(".jp-CodeCell:has(.jp-InputPlaceholder)")
    folded.filter(has_text="# Only draws").locator(".jp-OutputArea img").wait_for()
    expect(page.get_by_text("plt.plot([0, 1])")).to_be_hidden()
    slider = page.locator(".course-slider").first
    slider.locator("input").fill("0")
    first = slider.locator("img:visible").get_attribute("title")
    slider.locator("input").fill("1")
    expect(slider.locator("img:visible")).not_to_have_attribute("title", first)
    page.get_by_text("Exercise 1.1: not attempted.").wait_for()
    expect(page.get_by_text("Exercise 1.1: correct.")).to_have_count(0)
    expect(page.get_by_text("Solution to exercise")).to_have_count(0)
    expect(
        page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    ).to_have_count(0)


def test_to_run_save_and_refresh_a_source_changes_nothing(lab, page, tmp_path):
    pair = tmp_path / CHAPTER
    script = pair.with_suffix(".py")
    for path in pair, script:
        shutil.copyfile(NOTEBOOKS / path.name, path)
    run_all(page, lab)
    command(page, "notebook:show-all-cell-code")
    command(page, "docmanager:save")
    assert script.read_bytes() != (NOTEBOOKS / script.name).read_bytes()

    assert refresh.refresh(pair) == pair_faults(pair) == []
    assert script.read_bytes() == (NOTEBOOKS / script.name).read_bytes()
    found, stored = read_notebook(pair), read_notebook(NOTEBOOKS / CHAPTER)
    assert found.metadata == stored.metadata
    assert [c.metadata for c in found.cells] == [c.metadata for c in stored.cells]
