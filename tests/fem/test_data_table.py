"""The one table type, as CSV, as a DataFrame and in a notebook."""

import sys

import numpy as np
import pytest

from fibrespan.core.errors import InputError
from fibrespan.fem.output.tables.data_table import Column, DataTable

COLUMNS = ["name", "step", Column("My", "kN·m"), Column("x", "m")]
TABLE = DataTable("Moments", COLUMNS, [("=a", 1, 0.1 + 0.2, None), ("<b>", 2, None, None)])


def test_csv_has_plain_units_every_digit_and_no_formula(tmp_path):
    TABLE.to_csv(tmp_path / "a.csv")
    lines = (tmp_path / "a.csv").read_text().splitlines()
    assert lines == ["name,step,My [kN*m],x [m]", "'=a,1,0.30000000000000004,", "<b>,2,,"]


def test_a_dataframe_has_numeric_columns_and_their_units():
    pytest.importorskip("pandas")
    frame = TABLE.to_dataframe()
    assert [frame[name].dtype.kind for name in ("step", "My", "x")] == ["i", "f", "f"]
    assert list(frame["name"]) == ["=a", "<b>"]
    assert np.isnan(frame["My"][1])
    assert frame.attrs["units"] == {"My": "kN*m", "x": "m"}
    assert DataTable("", COLUMNS, []).to_dataframe().shape == (0, 4)


def test_without_pandas_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        TABLE.to_dataframe()


def test_columns_are_selected_by_name():
    assert TABLE.select("step", "name").rows == [[1, "=a"], [2, "<b>"]]
    with pytest.raises(InputError, match="did you mean 'step'"):
        TABLE.select("steps")


def test_a_notebook_shows_escaped_text_and_the_ends_of_a_long_table():
    assert "&lt;b&gt;" in TABLE._repr_html_()
    page = DataTable("", ["n"], [[n] for n in range(100, 200)])._repr_html_()
    assert [f">{n}<" in page for n in (114, 115, 184, 185)] == [True, False, False, True]
