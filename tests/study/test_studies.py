import csv
import errno
import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from helpers import needs_posix, run_command, start_command, wait_until

import hybridkit as hk
from hybridkit.study import Study, load_runs, store
from hybridkit.study.anytime import best_after

GRID = {"method": ["ga", "hybrid"], "encoding": "paper", "population": [10, 20], "iterations": 15, "runs": 2}
BAYS = hk.bundled_bays("5x5")[:3]
LONG = 'instances = ["6x7"]\nencoding = "paper"\npopulation = 100\niterations = 300\nruns = 6\n'
FIXTURE = Path(__file__).parent / "format-1"


def timeless(runs):
    return runs.drop(columns="seconds")


def lines_in(folder):
    return (folder / "runs.csv").read_bytes().count(b"\n") if (folder / "runs.csv").exists() else 0


@pytest.fixture(scope="module")
def long_study(tmp_path_factory):
    spec = tmp_path_factory.mktemp("spec") / "long.toml"
    spec.write_text(LONG, encoding="utf-8")
    return spec, timeless(Study.from_toml(spec).run(jobs=1))


def test_a_study_is_the_product_of_its_lists_and_each_row_can_be_repeated():
    runs = Study(BAYS, **GRID).run()
    assert len(runs) == runs["seed"].nunique() == 24
    for row in runs.iloc[::5].itertuples():
        bay = next(bay for bay in BAYS if bay.name == row.instance)
        again = hk.solve(bay, row.method, encoding="paper", population=row.population, iterations=15, seed=row.seed)
        assert (again.relocations, again.evaluations) == (row.relocations, row.evaluations)


def test_results_depend_on_neither_order_nor_company_nor_workers():
    whole = timeless(Study(BAYS, **GRID).run(jobs=1)).set_index("key")
    part = Study(BAYS[:0:-1], **{**GRID, "method": ["hybrid", "abo"], "population": [20, 10]}).run(jobs=2)
    part = timeless(part[part["method"] == "hybrid"]).set_index("key")
    pd.testing.assert_frame_equal(part, whole.loc[part.index])


def test_stopping_at_the_optimum_and_reading_off_a_longer_run_change_no_result():
    settings = {"method": ["ga", "abo", "hybrid"], "encoding": "paper", "population": 30}
    short, long = (
        Study("4x4", iterations=20, **settings).run(),
        Study("4x4", iterations=60, target="optimum", **settings).run(),
    )
    assert [best_after(trace, 30 * 21) for trace in long["trace"]] == short["relocations"].tolist()
    assert (long["evaluations"] < short["evaluations"]).any()


def test_an_algorithm_from_a_script_without_a_main_guard_runs_in_workers(tmp_path):
    script = """
import hybridkit as hk
class Mine(hk.Algorithm):
    def step(self, population, rng):
        population.keep_better(population.space.sample(len(population), rng))
study = hk.study.Study("4x4", method=[Mine(), hk.Hybrid(hk.GA(), Mine(), mci=1)], population=8, iterations=5)
one, two = (study.run(jobs=jobs) for jobs in (1, 2))
print(one.trace.equals(two.trace), *two.method.unique())
"""
    (tmp_path / "mine.py").write_text(script, encoding="utf-8")
    assert subprocess.check_output([sys.executable, tmp_path / "mine.py"], text=True).split() == [
        "True",
        "Mine",
        "Hybrid",
    ]


def test_a_store_cut_off_at_any_point_goes_on_to_the_same_rows(tmp_path):
    study = Study([hk.Bay(BAYS[0].stacks, 5, name="quai é")], **GRID)
    expected = timeless(study.run(tmp_path))
    whole = (tmp_path / "runs.csv").read_bytes()
    for end in [*range(0, len(whole), 41), *range(len(whole) - 20, len(whole)), whole.rindex("é".encode()) + 1]:
        (tmp_path / "runs.csv").write_bytes(whole[:end] + b"\0" * 9 * (end % 2))
        pd.testing.assert_frame_equal(timeless(study.run(tmp_path)), expected)
    pd.testing.assert_frame_equal(timeless(load_runs(tmp_path)), expected)


def test_finished_runs_are_not_done_again(tmp_path, monkeypatch):
    first = Study(BAYS, **GRID).run(tmp_path)
    monkeypatch.setattr("hybridkit.study.runner.perform", None)
    pd.testing.assert_frame_equal(Study(BAYS, **GRID).run(tmp_path), first)


@needs_posix
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_the_same_command_goes_on_after_a_signal(long_study, tmp_path, stop, jobs):
    spec, expected = long_study
    process = start_command("study", spec, "--out", tmp_path, "--jobs", jobs)
    wait_until(lambda: lines_in(tmp_path) > 10)
    with pytest.raises(hk.HybridkitError, match="Another process is writing"):
        Study.from_toml(spec).run(tmp_path)
    process.send_signal(getattr(signal, stop))
    _, errors = process.communicate(timeout=60)  # The pipes close only once every worker has gone too.
    assert process.returncode != 0
    assert stop == "SIGKILL" or "Traceback" not in errors
    assert 10 <= len(load_runs(tmp_path)) < len(expected)
    assert run_command("study", spec, "--out", tmp_path).returncode == 0
    pd.testing.assert_frame_equal(timeless(load_runs(tmp_path)), expected)


def test_a_full_disk_is_told_and_loses_nothing(tmp_path, monkeypatch):
    real_open, room = Path.open, iter(range(5))

    def open_until_full(path, mode="r", *args, **options):
        if mode == "ab" and next(room, None) is None:
            with real_open(path, mode) as file:
                file.write(b"5x5/01,5x5,21,g")
            raise OSError(errno.ENOSPC, "No space left on device")
        return real_open(path, mode, *args, **options)

    with monkeypatch.context() as patch, pytest.raises(hk.HybridkitError, match="No space left"):
        patch.setattr(Path, "open", open_until_full)
        Study(BAYS, **GRID).run(tmp_path)
    assert len(load_runs(tmp_path)) == 5
    pd.testing.assert_frame_equal(timeless(Study(BAYS, **GRID).run(tmp_path)), timeless(Study(BAYS, **GRID).run()))


def test_a_folder_with_anything_else_is_refused_and_left_alone(tmp_path):
    class Mine(hk.Algorithm):
        def step(self, population, rng):
            population.keep_better(population.genes + 1)

    Study(BAYS, method=Mine(), iterations=1).run(tmp_path)
    before = (tmp_path / "runs.csv").read_bytes()
    edited_bay = hk.Bay(BAYS[0].stacks, 6, name=BAYS[0].name)
    others = {"seed": Study(BAYS, method=Mine(), iterations=1, seed=2)}
    others["instances"] = Study([edited_bay, *BAYS[1:]], method=Mine(), iterations=1)
    Mine.step = lambda self, population, rng: population.keep_better(population.genes + 2)
    for difference, other in {**others, "method": Study(BAYS, method=Mine(), iterations=1)}.items():
        with pytest.raises(hk.HybridkitError, match=f"different study .it differs in .*{difference}"):
            other.run(tmp_path)
    (tmp_path / "study.json").unlink()
    with pytest.raises(hk.HybridkitError, match="some other study"):
        Study(BAYS, method="minmax").run(tmp_path)
    assert (tmp_path / "runs.csv").read_bytes() == before


def test_text_that_a_spreadsheet_would_run_stays_text(tmp_path):
    names = ["=1+1", "+a", "-b", "@c", "'=d", " =e", 'f,"g"', "007", "NA"]
    runs = Study([hk.Bay([[1]], name=name) for name in names], method={"=SUM(A1)": "minmax"}).run(tmp_path)
    hk.study.export_iohanalyzer(runs, tmp_path / "ioh.csv")
    for file in "runs.csv", "ioh.csv":
        cells = [cell for row in csv.reader((tmp_path / file).read_text(encoding="utf-8").splitlines()) for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]
    assert load_runs(tmp_path)["instance"].tolist() == names


def test_a_store_saved_again_by_a_spreadsheet_still_opens(tmp_path):
    expected = Study(BAYS, **GRID).run(tmp_path)
    text = (tmp_path / "runs.csv").read_text(encoding="utf-8")
    (tmp_path / "runs.csv").write_bytes(text.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-16"))
    pd.testing.assert_frame_equal(load_runs(tmp_path), expected)


def test_the_store_of_format_1_opens_whole_and_goes_on(tmp_path):
    """The fixture is never rewritten: users hold folders like it."""
    shutil.copytree(FIXTURE, tmp_path, dirs_exist_ok=True)
    stored = load_runs(tmp_path / "out")
    assert stored["relocations"].tolist() == pd.read_csv(FIXTURE / "out" / "runs.csv")["relocations"].tolist()
    lines = (tmp_path / "out" / "runs.csv").read_bytes().splitlines(True)
    (tmp_path / "out" / "runs.csv").write_bytes(b"".join(lines[:5]))
    resumed = Study.from_toml(tmp_path / "study.toml").run(tmp_path / "out")
    pd.testing.assert_frame_equal(timeless(resumed), timeless(stored))
    bay = hk.read_bay(FIXTURE / "bays" / "yard.txt")
    assert {hk.replay(bay, hk.read_plan(FIXTURE / name)) for name in ("plan.csv", "plan.json")} == {5}


def test_the_store_records_its_format_and_refuses_a_later_one(tmp_path):
    Study(BAYS, method="minmax").run(tmp_path)
    record = json.loads((tmp_path / "study.json").read_bytes())
    assert (record["format"], record["versions"]["hybridkit"]) == (store.FORMAT, hk.__version__)
    (tmp_path / "study.json").write_text(json.dumps({**record, "format": 99}), encoding="utf-8")
    with pytest.raises(hk.HybridkitError, match="needs a later hybridkit"):
        load_runs(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_spec_as_notepad_saves_it_with_patterns_relative_to_it(tmp_path, encoding):
    folder = tmp_path / "my [études]"
    (folder / "bays").mkdir(parents=True)
    hk.write_bay(BAYS[0], folder / "bays" / "a.txt")
    (folder / "s.toml").write_bytes("# étude\r\ninstances = ['bays\\*.txt', '3x3/07']\r\n".encode(encoding))
    assert list(Study.from_toml(folder / "s.toml").bays) == ["bays/a.txt", "3x3/07"]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ('instances = ["3x3"]\npopulaton = [5]', "did you mean 'population'"),
        ('instances = ["3x3"]\npopulation = [50, -5]', "not -5"),
        ('instances = ["3x3"]\nrng = []', "at least one value"),
        ('instances = ["3x3"]\nlp1 = [1, 1.0]', "twice"),
        ('instances = ["3x3"]\nlp1 = nan', "not nan"),
        ('instances = ["3x3"]\nmethod = [3]', "must be"),
        ('instances = ["3x3"]\nruns = 9999999999', "at most"),
        ('instances = ["9x9"]', "size must be one of"),
        ('instances = ["none/*.txt"]', "No bay matches"),
        ("runs = 3", "needs instances"),
        ("instances = [", "not valid TOML"),
    ],
)
def test_a_bad_spec_is_named_before_anything_runs(tmp_path, spec, message):
    (tmp_path / "s.toml").write_text(spec, encoding="utf-8")
    with pytest.raises(hk.HybridkitError, match=f"s.toml: .*{message}"):
        Study.from_toml(tmp_path / "s.toml")


def test_dask_with_a_worker_killed_midway_gives_the_local_rows(long_study, tmp_path):
    distributed = pytest.importorskip("distributed")
    spec, expected = long_study
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster:
        address = cluster.scheduler_address
        options = ["--no-nanny", "--no-dashboard", "--nthreads", "1", "--host", "127.0.0.1"]
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *options]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            cluster.wait_for_workers(2, timeout=120)
            process = start_command("study", spec, "--out", tmp_path, "--scheduler", address)
            wait_until(lambda: lines_in(tmp_path) > 20 or process.poll() is not None)
            workers[0].kill()
            assert lines_in(tmp_path) < len(expected)
            assert process.wait(timeout=240) == 0, process.stderr.read()
            with distributed.Client(address) as client:
                by_client = Study(BAYS, **GRID).run(scheduler=client)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    pd.testing.assert_frame_equal(timeless(load_runs(tmp_path)), expected)
    pd.testing.assert_frame_equal(timeless(by_client), timeless(Study(BAYS, **GRID).run()))


@pytest.mark.parametrize(
    "save",
    [
        lambda table: table.rename(columns=lambda name: f" {name.upper()} ").to_csv(index=False),
        lambda table: table[table.columns[::-1]].to_csv(index=False, sep=";", decimal=","),
        lambda table: table.astype({"containers": float, "seed": float}).to_csv(index=False),
        lambda table: table.to_csv(index=False, lineterminator=",\n").replace(",", ", "),
    ],
)
def test_runs_saved_again_by_another_program_are_the_same_runs(tmp_path, save):
    study = Study(BAYS, **GRID)
    runs = study.run(tmp_path)
    (tmp_path / "runs.csv").write_bytes(save(runs).encode())
    pd.testing.assert_frame_equal(load_runs(tmp_path), runs)
    pd.testing.assert_frame_equal(study.run(tmp_path), runs)


def test_a_users_own_column_is_never_lost(tmp_path):
    study = Study(BAYS, method={" spaced label ": "minmax"})
    runs = study.run(tmp_path)
    runs.assign(note="mine").to_csv(tmp_path / "runs.csv", index=False)
    pd.testing.assert_frame_equal(load_runs(tmp_path), runs)
    with pytest.raises(hk.HybridkitError, match="added column"):
        study.run(tmp_path)
    assert (tmp_path / "runs.csv").read_bytes().count(b"mine") == len(BAYS)


def test_a_spec_pasted_from_a_web_page(tmp_path):
    hk.write_bay(BAYS[0], tmp_path / "a\xa0b.txt")
    (tmp_path / "s.toml").write_text("instances\xa0=\xa0['a\xa0b.txt']\nruns =\xa02\n", encoding="utf-8")
    study = Study.from_toml(tmp_path / "s.toml")
    assert (list(study.bays), study.runs) == (["a\xa0b.txt"], 2)
