"""A handed-out chapter in JupyterLab."""

import json
import os
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from course_lib.exercises.handout import course_files, hand_out


@pytest.fixture
def lab(tmp_path):
    """The address of chapter 1, on a server with settings of its own."""
    hand_out(course_files(), tmp_path)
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
            for _ in range(600):
                if any(tmp_path.glob("RUNTIME/jpserver-*-open.html")):
                    break
                time.sleep(0.1)
            (file,) = tmp_path.glob("RUNTIME/jpserver-*.json")
            info = json.loads(file.read_text())
            yield f"{info['url']}lab/tree/01_delta_method.ipynb?token={info['token']}"
        finally:
            server.terminate()


def test_a_chapter_runs_and_its_slider_moves(lab, page):
    page.set_default_timeout(120_000)
    page.set_viewport_size({"width": 1280, "height": 20_000})  # Lab draws what is seen
    page.goto(lab)
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    page.evaluate(
        "async () => { await jupyterapp.commands.execute('runmenu:run-all') }"
    )
    slider = page.locator(".course-slider")
    slider.locator("input").fill("5")
    expect(slider.locator("img:visible")).to_have_attribute("title", "1")
    expect(page.get_by_text("Exercise 1.1: not attempted.")).to_be_visible()
    solved = page.get_by_text("Exercise 1.1: correct.")
    solved.wait_for(state="attached")
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    expect(solved).to_be_hidden()
    page.get_by_text("# Solution to exercise 1.1").last.click()
    expect(solved).to_be_visible()
    expect(
        page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    ).to_have_count(0)
