import os
import subprocess
import sys

import numpy as np
import pytest

from fibrespan.core import kernel
from fibrespan.core.stack import scratch

SCRIPT = """
from fibrespan.core.kernel import on_compile
from fibrespan.materials import Steel
compiled = []
with on_compile(lambda: compiled.append(True)):
    stress, _ = Steel(fy=400).response([0.01])
print(round(stress[0]), "compiled" if compiled else "loaded")
"""


def run_with_cache_in(folder):
    environment = os.environ | {"FIBRESPAN_CACHE_DIR": str(folder), "NUMBA_DISABLE_JIT": "0"}
    return subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True)


@pytest.fixture
def find_folder():
    """The look-up without its memory, which the kernels of this process rely on."""
    return kernel.cache_folder.__wrapped__


def test_a_second_process_compiles_nothing(tmp_path):
    assert run_with_cache_in(tmp_path) == "400 compiled\n"
    assert run_with_cache_in(tmp_path) == "400 loaded\n"
    assert list(tmp_path.glob("kernels-*/**/*.nbi"))


def test_an_unwritable_location_means_no_cache(tmp_path, monkeypatch, find_folder):
    # No folder can be made inside a file, even by root.
    (tmp_path / "file").touch()
    monkeypatch.setenv("FIBRESPAN_CACHE_DIR", str(tmp_path / "file" / "cache"))
    assert find_folder() is None
    assert run_with_cache_in(tmp_path / "file" / "cache") == "400 compiled\n"


def test_our_own_variable_comes_before_numbas(tmp_path, monkeypatch, find_folder):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "numba"))
    monkeypatch.setenv("FIBRESPAN_CACHE_DIR", str(tmp_path / "ours"))
    assert find_folder().parent == tmp_path / "ours"
    monkeypatch.delenv("FIBRESPAN_CACHE_DIR")
    assert find_folder().parent == tmp_path / "numba"


def test_an_edit_to_a_kernel_source_changes_the_folder(tmp_path, monkeypatch, find_folder):
    monkeypatch.setenv("FIBRESPAN_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(kernel, "__file__", str(tmp_path / "core" / "kernel.py"))
    law = tmp_path / "materials" / "law.py"
    law.parent.mkdir()
    law.write_text("slope = 1")
    before = find_folder()
    assert find_folder() == before
    law.write_text("slope = 2")
    assert find_folder() != before


def test_a_scratch_table_refuses_to_overflow():
    size_of = kernel.uncached(lambda rows: scratch(rows, 16).size)
    assert size_of(32) == 512
    with pytest.raises(ValueError, match="at most 512"):
        size_of(33)


def test_a_bound_call_refuses_later_arguments_of_another_type():
    entry, values = kernel.uncached(lambda array, index: array[index]), np.arange(4.0)
    both, last = kernel.bind(entry, later=(values, 0)), kernel.bind(entry, values, later=(0,))
    assert both(2 * values, 3) == 6 and last(2) == 2
    for wrong in (np.arange(4), values[::2], values.reshape(2, 2)):
        with pytest.raises(TypeError):
            both(wrong, 1)
    with pytest.raises(TypeError):
        last(1.5)
