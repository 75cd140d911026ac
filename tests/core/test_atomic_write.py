"""Testing that a folder can be written in, which `tempfile` may never finish doing on Windows."""

import tempfile

import pytest

from fibrespan.core.atomic_write import try_writing_in
from fibrespan.core.errors import InputError
from fibrespan.fem.analysis.spilling import Spill


def test_the_trial_leaves_nothing_behind(tmp_path):
    try_writing_in(tmp_path)
    assert not list(tmp_path.iterdir())


def test_tempfile_is_not_given_a_folder_that_cannot_be_written_in(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: pytest.fail("it could hang here"))
    with pytest.raises(InputError, match=r"gone.*set TMPDIR"):
        Spill((3,))
