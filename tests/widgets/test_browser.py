"""Real JupyterLab, started by `hybridkit lab` on this machine's loopback, and driven in headless Chromium.

Beside Colab's pins it is the classic Notebook instead.
"""

import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from importlib.metadata import version

import pytest
from helpers import COMMAND, wait_until

import hybridkit as hk
from hybridkit.course.copies import copy_lessons

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on the PATH")
PATIENCE = 180_000  # in milliseconds; a first run compiles
IS_VERSION_7 = version("ipywidgets").startswith("7.")  # Colab's, which JupyterLab 4 cannot draw


@pytest.fixture
def run_lesson(request):
    return request.getfixturevalue("run_in_notebook_6" if IS_VERSION_7 else "run_in_lab")


@contextmanager
def served(command, prefix, tmp_path, cwd=None):
    """A browser's page, and the details of a Jupyter server whose runtime files start with `prefix`."""
    playwright = pytest.importorskip("playwright.sync_api")
    folders = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("RUNTIME", "CONFIG", "DATA")}
    server = subprocess.Popen(command, cwd=cwd, env={**os.environ, **folders}, stderr=subprocess.DEVNULL)
    try:
        wait_until(lambda: list(tmp_path.glob(f"RUNTIME/{prefix}-*-open.html")))
        details = json.loads(next(tmp_path.glob(f"RUNTIME/{prefix}-*.json")).read_bytes())
        with playwright.sync_playwright() as driver:
            page = driver.chromium.launch(executable_path=CHROMIUM).new_page(viewport={"width": 1300, "height": 1000})
            page.set_default_timeout(PATIENCE)
            yield page, details
    finally:
        server.terminate()
        server.wait()


@pytest.fixture
def run_in_notebook_6(tmp_path):
    copy_lessons(tmp_path / "lab")
    command = [sys.executable, "-m", "notebook", "--no-browser", "--allow-root"]
    with served(command, "nbserver", tmp_path, cwd=tmp_path / "lab") as (page, details):

        def run(name):
            page.goto(f"{details['url']}notebooks/{name}.ipynb?token={details['token']}")
            page.wait_for_function("window.Jupyter?.notebook?.kernel?.info_reply?.status && !!Jupyter.WidgetManager")
            page.evaluate("Jupyter.notebook.execute_all_cells()")
            page.wait_for_function("!document.querySelector('.cell.running')")
            assert page.locator(".output_error, .output_stderr").count() == 0
            return page

        yield run


@pytest.fixture
def run_in_lab(tmp_path):
    settings = tmp_path / "CONFIG" / "lab" / "user-settings" / "@jupyterlab"
    for file, content in {
        settings / "notebook-extension" / "tracker.jupyterlab-settings": {"windowingMode": "none"},
        settings / "apputils-extension" / "notification.jupyterlab-settings": {
            "fetchNews": "false",
            "checkForUpdates": False,
        },
        tmp_path / "CONFIG" / "jupyter_server_config.json": {
            "LabApp": {"expose_app_in_browser": True, "extension_manager": "readonly"}
        },
    }.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(content), encoding="utf-8")
    with served([*COMMAND, "lab", tmp_path / "lab", "--no-browser"], "jpserver", tmp_path) as (page, details):
        assert details["token"]
        assert details["hostname"] == "localhost"

        def run(name, *, only_open=False):
            page.goto(f"{details['url']}doc/tree/{name}.ipynb?token={details['token']}")
            page.wait_for_function(
                "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
            )
            if not only_open:
                page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
            assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
            return page

        yield run


def pictures_shown(page):
    loaded = "images => images.filter(image => image.naturalWidth > 50).length"
    return page.locator(".jp-OutputArea-output img").evaluate_all(loaded)


@pytest.mark.skipif(IS_VERSION_7, reason="is about JupyterLab")
def test_the_tour_shows_its_pictures_before_it_is_run_once_saved_and_when_handed_in(run_lesson, tmp_path):
    page = run_lesson("00-tour", only_open=True)
    wait_until(lambda: pictures_shown(page) == 5, 30)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    page.locator("img.widget-image").wait_for()
    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    # Jupyter trusts only the very file that it saved, so a changed copy is as one from someone else.
    saved = (tmp_path / "lab" / "00-tour.ipynb").read_text(encoding="utf-8")
    assert "jupyter.widget-view" not in saved
    (tmp_path / "lab" / "handed-in.ipynb").write_text(saved.replace("A tour", "My tour"), encoding="utf-8")
    for name in "00-tour", "handed-in":
        run_lesson(name, only_open=True)
        wait_until(lambda: pictures_shown(page) == 5, 30)
        assert page.get_by_text("model not found").count() == 0


def test_each_of_the_tours_sliders_changes_the_picture(run_lesson):
    page = run_lesson("00-tour")
    picture = page.locator("img.widget-image")
    code, at_first = page.locator(".widget-html pre"), picture.screenshot()
    for label, default in ("MCI", "mci=15,"), ("lp1", "lp1=0.5,"), ("lp2", "lp2=0.3,"), ("population", "ion=100,"):
        assert default in code.inner_text()
        handle = page.locator(".widget-slider", has_text=label).locator(".noUi-handle, .ui-slider-handle")
        handle.hover()
        box = handle.bounding_box()
        page.mouse.down()
        page.mouse.move(box["x"] + 45, box["y"] + 5, steps=4)
        page.mouse.up()
        wait_until(lambda default=default: default not in code.inner_text() and picture.screenshot() != at_first, 30)
        # At a high MCI the herd gets no turn, and lp1 and lp2 would change nothing.
        page.get_by_role("button", name="Reset").click()
        wait_until(lambda default=default: default in code.inner_text() and picture.screenshot() == at_first, 30)


def test_a_bay_can_be_played_to_its_end_and_another_uploaded(run_lesson):
    page = run_lesson("02-container-relocation")
    plan = hk.solve(hk.bundled_bays("4x4")[22], "exact")
    for made, move in enumerate(plan.moves):
        page.get_by_text(f"Moves: {made}.").wait_for()
        page.locator("button.jupyter-button").get_by_text(str(move.destination), exact=True).click()
    assert "well played" in page.locator(".widget-html-content", has_text="Emptied in").inner_text()
    # The same lesson's loader, since ipywidgets 7 and 8 deliver a file differently.
    with page.expect_file_chooser() as chooser:
        page.locator("button.widget-upload").click()
    chooser.value.set_files({"name": "mine.txt", "mimeType": "text/plain", "buffer": b". . .\n4 2 .\n1 3 ."})
    page.get_by_text("mine.txt: 1 relocation").wait_for()
