"""Sweeps in real worker processes: their tables, their failures and resuming them."""

import csv
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import closing
from pathlib import Path

import pytest

from fibrespan import fem
from fibrespan.fem.studies.sweep import local
from fibrespan.fem.studies.sweep.journal import Journal
from models import INERTIA, SPAN, E, beam_r

LOAD = "stages.load.loads[1].fz"
KEYS = beam_r(probes={"=sag": {"quantity": "uz", "member": "beam", "x": SPAN / 2}})
SAG_PER_LOAD = SPAN**3 / (48 * E * INERTIA)
FATES = ["fine", "refused", "raises", "exits", "hangs", "dies", "-fine", "buckles"]


def troubled_study():
    """Its functions are local, so they travel whole, as those of a script do."""
    keys = KEYS

    def build(fate):
        print("noise on standard output")
        match fate:
            case "refused":
                return keys | {"supports": {}}
            case "raises":
                raise KeyError("=oops")
            case "exits":
                sys.exit(1)
            case "hangs":
                time.sleep(1000)
            case "dies":
                os._exit(7)
            case "buckles":
                push = {"name": "load", "loads": [{"member": "beam", "x": SPAN, "fx": -30_000}]}
                return keys | {"geometry": "large", "stages": [push]}
        return fem.Model(**keys)

    def read(results):
        threads = os.environ["FIBRESPAN_THREADS"]
        return {"moment": results.value("My", member="beam", x=5000), "threads": threads}

    return fem.Study(build, {"fate": FATES}, read=read, time_limit=2)


@pytest.fixture(scope="module")
def troubled(tmp_path_factory):
    output = tmp_path_factory.mktemp("sweep") / "troubled.csv"
    return troubled_study().run(output, workers=2), output


def test_no_failure_sinks_the_rest(troubled):
    sweep, _ = troubled
    assert list(sweep["status"]) == [
        *("completed", "refused", "error", "error", "timed out", "crashed", "completed", "stopped")
    ]
    assert "KeyError: '=oops'" in sweep["ended"][2]
    assert "code 7" in sweep["ended"][5]
    assert sweep["load.=sag"][[0, 6]] == pytest.approx(-100 * SAG_PER_LOAD)
    assert sweep["moment"][[0, 6]] == pytest.approx(100 * SPAN / 4)
    assert (sweep.rows[1]["moment"], sweep.rows[0]["threads"]) == (None, "1")


def test_text_stays_text_in_the_csv_and_numbers_stay_numbers(troubled):
    sweep, output = troubled
    with output.open(encoding="utf-8-sig", newline="") as stream:
        row = list(csv.DictReader(stream))[6]
    assert row["fate"] == "'-fine"
    assert float(row["load.=sag [mm]"]) == sweep["load.=sag"][6] < 0


def test_dask_gives_the_same_table_though_a_worker_is_killed(troubled, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.syspath_prepend(Path(__file__).parents[3])
    from benchmarks.loopback import loopback_cluster

    with loopback_cluster() as cluster:

        def kill_a_worker(done, _):
            if done == 3:
                cluster.workers[0].kill()

        # A frozen cluster must fail the test, not hang it.
        watchdog = threading.Timer(300, cluster.scheduler.kill)
        watchdog.daemon = True
        watchdog.start()
        troubled_study().run(tmp_path / "a.csv", cluster=cluster.address, progress=kill_a_worker)
        watchdog.cancel()
        assert cluster.workers[0].poll() is not None
    assert (tmp_path / "a.csv").read_bytes() == troubled[1].read_bytes()


def test_an_address_where_nothing_listens_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("fibrespan.fem.studies.sweep.cluster._SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
    with pytest.raises(fem.InputError, match=f"no Dask scheduler answers at '{address}'"):
        study().run(cluster=address)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(fem.InputError, match=r"fibrespan\[cluster\]"):
        study().run(cluster="never used")


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(
        f"from fibrespan import fem\nprint('once')\nKEYS = {KEYS!r}\n"
        "print(fem.Study(lambda title: KEYS | {'title': title}, {'title': ['a']}).run())"
    )
    printed = subprocess.check_output([sys.executable, tmp_path / "script.py"], timeout=100)
    assert printed.decode().splitlines() == ["once", "<Sweep of 1 case: 1 completed>"]


def study(loads=(-1, -2, -3, -4), keys=KEYS, **others):
    return fem.Study(fem.Model(**keys), {LOAD: loads}, **others)


@pytest.fixture
def analysed(monkeypatch):
    """The cases that get run. They run here and last first, which saves starting processes."""
    numbers = []

    def run_here(job, cases, *_):
        import pickle

        for number in reversed(cases):
            numbers.append(number)
            yield number, pickle.loads(job).outcome(cases[number])

    monkeypatch.setattr(local, "run_locally", run_here)
    return numbers


def test_a_journal_cut_anywhere_resumes_to_the_same_table(tmp_path, analysed):
    output, journal = tmp_path / "a.csv", tmp_path / "a.journal"
    sweep = study().run(output)
    assert sweep["load.=sag"] == pytest.approx(sweep[LOAD] * SAG_PER_LOAD)
    assert list(sweep[LOAD]) == [-1, -2, -3, -4]
    table, whole = output.read_bytes(), journal.read_bytes()
    ends = [place + 1 for place, byte in enumerate(whole) if byte == ord("\n")]
    for length in (0, *(end - short for end in ends for short in (0, 1, 30))):
        journal.write_bytes(whole[:length])
        analysed.clear()
        study().run(output)
        assert analysed == [4, 3, 2, 1][max(whole[:length].count(b"\n") - 1, 0) :]
        assert (output.read_bytes(), journal.read_bytes()) == (table, whole)


def test_a_damaged_line_is_run_again(tmp_path, analysed):
    output, journal = tmp_path / "a.csv", tmp_path / "a.journal"
    before = study().run(output)
    journal.write_bytes(journal.read_bytes().replace(b'"case": 3', b'"case": 2'))
    assert study().run(output).rows == before.rows
    assert analysed[4:] == [3]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loads": (-1, -2, -3, -5)}, "the cases changed"),
        ({"keys": KEYS | {"geometry": "large"}}, "the model changed"),
        ({"read": lambda results: {"a": 1}}, "'read' changed"),
    ],
)
def test_a_changed_study_is_not_mixed_in(tmp_path, analysed, changes, message):
    study().run(tmp_path / "a.csv")
    with pytest.raises(fem.InputError, match=message):
        study(**changes).run(tmp_path / "a.csv")
    study(**changes).run(tmp_path / "a.csv", restart=True)
    assert len(analysed) == 8


def test_what_the_functions_depend_on_is_watched(tmp_path, analysed):
    file = tmp_path / "geometry"

    def run(x):
        return fem.Study(
            lambda title: KEYS | {"geometry": file.read_text()},
            {"title": ["a"]},
            read=lambda results: {"My": results.value("My", member="beam", x=x)},
        ).run(tmp_path / "a.csv")

    file.write_text("small")
    assert run(x=10).rows == run(x=10).rows
    assert analysed == [1]
    with pytest.raises(fem.InputError, match="'read' changed"):
        run(x=20)
    file.write_text("large")
    with pytest.raises(fem.InputError, match="another model for case 1"):
        run(x=10)


def test_only_a_longer_time_limit_runs_a_late_case_again(tmp_path, monkeypatch):
    asked = []

    def never_in_time(job, cases, limit, *_):
        asked.append(limit)
        yield from ((n, local.Outcome("timed out", "", time_limit=limit)) for n in cases)

    monkeypatch.setattr(local, "run_locally", never_in_time)
    for limit in (5, 5, 4, 6, 6):
        study(time_limit=limit).run(tmp_path / "a.csv")
    assert asked == [5, 6]


def test_two_sweeps_cannot_share_an_output(tmp_path):
    with closing(Journal(tmp_path / "a.journal")), pytest.raises(fem.InputError, match="another"):
        study().run(tmp_path / "a.csv", restart=True)


def test_plots_show_the_completed_cases(analysed):
    depth = "sections.main.depth"
    grid = fem.Study(fem.Model(**KEYS), {LOAD: [-2, -1], depth: [600, -1]}).run().plot()
    (line,) = grid.axes[0].lines
    assert line.get_ydata() == pytest.approx([-2 * SAG_PER_LOAD, -SAG_PER_LOAD])
    assert "2 refused; only the completed are drawn" in grid.get_suptitle()
    vary = {LOAD: {"distribution": "uniform", "from": 1, "to": 2}}
    vary["materials.strand.E"] = vary[LOAD]
    sampled = fem.Study(fem.Model(**KEYS), vary, samples=8).run()
    histogram, sensitivity, scatter, _ = sampled.plot().axes
    assert sum(bar.get_height() for bar in histogram.patches) == 8
    assert sensitivity.patches[-1].get_width() == pytest.approx(1)
    assert scatter.get_xlabel() == f"{LOAD} [kN]"
    with pytest.raises(fem.InputError, match="variable on a grid"):
        sampled.plot("curves")
