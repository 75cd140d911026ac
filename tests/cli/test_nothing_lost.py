"""Real signals, and files that cannot grow."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from fibrespan import fem
from fibrespan.fem.analysis.journal import Journal
from fibrespan.fem.results.patient_stream import PatientStream
from models import SPAN, beam_r, loaded, point

resource = pytest.importorskip("resource")

KEYS = beam_r(stages=[loaded(point(SPAN / 2, fz=-10), name=name, steps=20) for name in "abc"])
KILLED = """
import os, signal
from fibrespan.cli import main
from fibrespan.fem.driver import checkpoint
from fibrespan.fem.results.patient_stream import PatientStream

checkpoint._AFTER_A_STAGE = checkpoint._WORK_PER_WRITING = 0
write = PatientStream.write

def dying(stream, buffer):  # in the middle of the second checkpoint
    if os.path.exists("beam.partial.h5") and stream.tell() > 5000:
        os.kill(os.getpid(), signal.SIGKILL)
    return write(stream, buffer)

PatientStream.write = dying
main(["run", "beam.json", "--json"])
"""


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def earlier(fibrespan):
    """What a whole run prints, and the files that it leaves."""
    Path("beam.json").write_text(json.dumps(KEYS))
    return fibrespan("run", "beam.json", "--json").out, contents()


@contextmanager
def no_file_over(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.fixture
def signal_in(monkeypatch):
    """Sends this process a signal, once, in a method's call of that number."""

    def arrange(owner, method, call, number):
        original, calls = getattr(owner, method), []

        def signalling(*arguments):
            calls.append(None)
            if len(calls) == call:
                os.kill(os.getpid(), number)
            return original(*arguments)

        monkeypatch.setattr(owner, method, signalling)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # ignored in a background job
    yield arrange
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_keeps_the_steps_and_the_earlier_file(fibrespan, earlier, signal_in, number):
    signal_in(Journal, "keep_step", 26, number)
    signal_in(PatientStream, "write", 3, number)  # an impatient second one
    code, _, err = fibrespan("run", "beam.json", "--json")
    assert code == 130
    assert "beam.partial.h5" in err and "stage 'b'" in err and "--resume" in err
    assert contents().items() > earlier[1].items()
    stages = fem.read_results("beam.partial.h5").stages
    assert [(s.ended, s.steps) for s in stages] == [("completed", 20), ("interrupted", 5)]
    code, out, err = fibrespan("run", "beam.json", "--json", "--resume")
    assert (code, out, contents().keys()) == (0, earlier[0], earlier[1].keys())
    assert "Resuming after stage 'a'" in err


def test_ctrl_c_waits_for_the_results_to_be_saved(fibrespan, earlier, signal_in):
    Path("beam.h5").unlink()
    signal_in(PatientStream, "write", 3, signal.SIGINT)
    code, _, err = fibrespan("run", "beam.json", "--json")
    assert code == 130 and "its results are in beam.h5" in err
    assert fem.read_results("beam.h5").status == "completed"


def test_a_kill_in_mid_write_leaves_the_last_stage_and_the_earlier_file(fibrespan, earlier):
    assert subprocess.run([sys.executable, "-c", KILLED], check=False).returncode == -signal.SIGKILL
    assert contents().items() > earlier[1].items()
    (draft,) = Path().glob(".fibrespan-*.part")
    os.utime(draft, (0, 0))
    code, out, err = fibrespan("run", "beam.json", "--json", "--resume")
    assert (code, out, contents().keys()) == (0, earlier[0], earlier[1].keys())
    assert "Resuming after stage 'a'" in err


@pytest.mark.parametrize("share", [0.001, 0.1, 0.5, 0.9, 0.999])
def test_a_full_disk_leaves_the_earlier_file_and_prints_the_answer(fibrespan, earlier, share):
    with no_file_over(int(share * Path("beam.h5").stat().st_size)):
        code, out, err = fibrespan("run", "beam.json", "--json")
    assert (code, out, contents()) == (2, *earlier)
    assert "beam.h5: cannot be written (File too large); the earlier file is unchanged" in err


def test_half_an_example_is_not_left(fibrespan):
    with no_file_over(500):
        code = fibrespan("example", "pretensioned").code
    assert (code, contents()) == (2, {})


def test_a_full_temporary_folder_is_named(fibrespan, earlier, monkeypatch):
    monkeypatch.setenv("FIBRESPAN_HISTORY_MB", "0")
    with no_file_over(1000):
        code, _, err = fibrespan("run", "beam.json", "--json")
    assert (code, contents()) == (2, earlier[1])
    assert "temporary file" in err and "TMPDIR" in err


def test_a_full_disk_leaves_the_earlier_plot(fibrespan, earlier):
    Path("beam.png").write_bytes(b"earlier")
    before = contents()
    with no_file_over(1000):
        code, _, err = fibrespan("plot", "beam.h5", "--output", "beam.png")
    assert (code, contents()) == (2, before)
    assert "cannot be written" in err


def test_an_export_that_fails_late_leaves_the_whole_earlier_series(fibrespan, earlier, monkeypatch):
    assert fibrespan("export", "beam.h5").code == 0
    before, fsync, calls = contents(), os.fsync, []

    def filling(descriptor):
        calls.append(None)
        if len(calls) == 3:
            raise OSError(28, "No space left on device")
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", filling)
    Path("wide.json").write_text(json.dumps(KEYS).replace("200.0", "300.0"))
    code, _, err = fibrespan("export", "wide.json", "--output", "beam.pvd")
    Path("wide.json").unlink()
    assert (code, contents()) == (2, before)
    assert "No space left" in err
