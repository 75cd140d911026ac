"""The classes for a model's tables: for mypy, at run time, and from DataFrames."""

import copy
import inspect
import json
import os
import pickle
import re
import runpy
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Literal, get_args, get_origin

import numpy as np
import pandas as pd
import pytest

from fibrespan import fem
from fibrespan.core.quantities import Table
from fibrespan.fem.api import tables
from fibrespan.fem.api.model_tables import ModelChanges, descriptions, written_as
from fibrespan.fem.model.input.input_table import InputTable
from fibrespan.fem.model.schema import model_schema
from fibrespan.fem.model.spec import Spec

ROOT = Path(__file__).resolve().parents[3]
BRIDGE = Path(__file__).with_name("typed_bridge.py")
MODELS = sorted([*ROOT.glob("examples/*.toml"), *ROOT.glob("verification/*/*.toml")])
MISTAKES = {
    "fem.Model(**keys, titel='a')": 'Unexpected keyword argument "titel"',
    "model.replace(titel='a')": 'Unexpected keyword argument "titel"',
    "fem.Tendon(**keys, frction=0.2)": 'Unexpected keyword argument "frction"',
    "fem.Bar(area=1)": 'Missing named argument "material"',
    "fem.Support(fix=['uw'])": "incompatible type",
    "fem.Stage(name='a', loads=[fem.Support()])": "incompatible type",
    "fem.Stage(name='a', until='fail')": "incompatible type",
    "model.members['span'].sektion": 'no attribute "sektion"',
}


def checked_tables():
    kinds = []
    model_schema(lambda table: kinds.append(table) or {})
    return [kind for kind in kinds if written_as(kind)]


@pytest.fixture(scope="module")
def bridge():
    return runpy.run_path(str(BRIDGE))["model"]


def test_mypy_accepts_a_bridge_and_rejects_each_mistake(tmp_path, request):
    # mypy needs the folders under their installed name, and its cache needs the same path.
    folder = request.config.cache.mkdir("mypy")
    (folder / "fibrespan").unlink(missing_ok=True)
    (folder / "fibrespan").symlink_to(ROOT)
    lines = BRIDGE.read_text(encoding="utf-8").splitlines()
    script = tmp_path / "script.py"
    script.write_text("\n".join([*lines, *MISTAKES]), encoding="utf-8")
    options = "--strict", "--follow-imports=silent", "--config-file", ROOT / "pyproject.toml"
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    command = [sys.executable, "-m", "mypy", *options, script]
    output = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    errors = dict(re.findall(r"script.py:(\d+): error: (.*)", output.stdout))
    expected = {str(len(lines) + n): words for n, words in enumerate(MISTAKES.values(), start=1)}
    assert errors.keys() == expected.keys(), output.stdout + output.stderr
    assert not [errors[line] for line, words in expected.items() if words not in errors[line]]


def test_the_typed_bridge_runs(bridge):
    assert bridge.run().status == "completed"


def words_in(annotation):
    if get_origin(annotation) is Literal:
        return set(get_args(annotation))
    return {word for inner in get_args(annotation) for word in words_in(inner)}


def words_of(form):
    inner = [*form.get("anyOf", ()), *([form["items"]] if "items" in form else ())]
    return {*form.get("enum", ()), *(word for choice in inner for word in words_of(choice))}


@pytest.mark.parametrize("checked", checked_tables(), ids=lambda kind: kind.__name__)
def test_a_class_has_the_keys_of_the_table_that_checks_it(checked):
    schema = model_schema()
    forms = (schema if checked is Spec else schema["definitions"][checked.__name__])["properties"]
    keys = inspect.signature(written_as(checked)).parameters
    assert keys.keys() == forms.keys() - {"$schema"}
    assert all(descriptions(checked).get(key) for key in keys)
    for key, parameter in keys.items():
        if key not in ("axis", "hinges", "stiffness"):  # these take a word or any text of a unit
            assert words_in(parameter.annotation) == words_of(forms[key]), key
    fields = {key: field for key, field in checked.model_fields.items() if key != "passed"}
    required = {key for key, field in fields.items() if field.is_required()}
    required -= {"members"}  # a deck or a mesh may make them
    assert {key for key in keys if keys[key].default is keys[key].empty} == required
    for key, field in fields.items():
        if not field.is_required():
            default = field.get_default(call_default_factory=True)
            default = None if isinstance(default, Table) else default
            assert (keys[key].default or None) == (default or None), key


def test_every_class_is_exported_and_checked():
    written = {written_as(kind).__name__ for kind in checked_tables()} - {"ModelTables"}
    assert set(tables.__all__) == written | {"Load", "Shape", "MaterialTable"}
    assert ModelChanges.__annotations__.keys() == inspect.signature(fem.Model).parameters.keys()


def test_the_schema_describes_the_keys():
    tendon = model_schema(descriptions)["definitions"]["Tendon"]["properties"]
    assert tendon["area"]["description"].startswith("The area of its steel or FRP. An area")


def rebuilt(value):
    """Through the constructor of each class."""
    if isinstance(value, InputTable):
        keys = value.to_dict()
        is_listed = {key: isinstance(keys[key], list) for key in keys}
        read = {key: rebuilt(getattr(value, key)) for key in keys}
        lone = {key: read[key][0] for key in keys if type(read[key]) is list and not is_listed[key]}
        return type(value)(**read | lone)
    if isinstance(value, tuple):
        return [rebuilt(entry) for entry in value]
    return {n: rebuilt(entry) for n, entry in value.items()} if hasattr(value, "items") else value


@pytest.mark.parametrize("path", MODELS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_model_rebuilt_from_its_typed_tables_is_the_same(path):
    model = fem.read_model(path)
    again = rebuilt(model)
    assert again == model
    assert again.to_dict() == tomllib.loads(path.read_text(encoding="utf-8"))


def test_tables_are_read_as_they_were_written(bridge):
    cable = bridge.tendons["cable"]
    assert (cable.area, cable.force, cable.friction, cable.duct) == ("2700 mm2", 3000, 0, None)
    assert bridge.members["span"].end == ("30 m", 0)
    assert [type(load) for load in bridge.stages[2].loads] == [tables.LineLoad, tables.PointLoad]
    assert type(bridge.sections["girder"].parts[1]) is tables.Polygon
    assert (bridge.materials["concrete"].E, bridge.traffic) == ("35 GPa", {})


def test_a_table_cannot_be_changed_but_can_be_copied(bridge):
    cable = bridge.tendons["cable"]
    with pytest.raises(AttributeError, match=r"replace\(force="):
        cable.force = 1
    with pytest.raises(TypeError):
        bridge.tendons["cable"] = cable
    assert pickle.loads(pickle.dumps(cable)) == copy.deepcopy(cable) == cable
    assert pickle.loads(pickle.dumps(bridge)) == bridge
    changed = bridge.replace(tendons={"cable": cable.replace(force=2000, anchor_set=None)})
    assert changed.definition.spec.tendons["cable"].force == 2e6
    assert "anchor_set" not in changed.to_dict()["tendons"]["cable"]
    assert bridge.tendons["cable"].force == 3000


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda m: tables.Bar(material="a", aera=1), "Bar: unknown key 'aera'; did you mean 'area"),
        (lambda m: tables.Bar(area=1), "Bar: the key 'material' is missing"),
        (lambda m: m.units.replace(lenght="m"), "did you mean 'length'"),
        (lambda m: m.sections["girder"].parts[0].replace(shape="tee"), "'shape' is fixed"),
        (lambda m: m.replace(titel="a"), "unknown key 'titel'; did you mean 'title'"),
        (lambda m: m.replace(units=None), "the key 'units' is missing"),
        (lambda m: m.replace(tendons=None), "there is no tendon named 'cable'"),
    ],
)
def test_a_mistake_is_an_input_error(bridge, make, words):
    with pytest.raises(fem.InputError, match=words):
        make(bridge)


@pytest.mark.parametrize("key", ["members", "supports", "tendons", "stages", "materials"])
def test_a_table_goes_out_and_in_as_a_dataframe(bridge, key):
    assert bridge.replace(**{key: bridge.to_dataframe(key)}) == bridge


def test_rows_are_named_by_a_column_and_blanks_are_keys_left_out(bridge):
    rows = [
        {"name": "a", "start": (0, 0), "end": (15, 0), "section": "girder", "elements": 4},
        {"name": "b", "start": (15, 0), "end": (30, 0), "section": "girder"},
    ]
    keys = {"tendons": None, "probes": None, "stages": [{"name": "weight"}]}
    keys["supports"] = {"clamp": {"at": [0, 0], "fix": ["ux", "uz", "ry"]}}
    members = bridge.replace(members=pd.DataFrame(rows), **keys).members
    assert [(name, repr(members[name].elements)) for name in members] == [("a", "4"), ("b", "None")]


def test_columns_are_taken_by_their_headings(bridge):
    points = np.array([(0.1, 0.0), (0.2, 30.0)], dtype=[("e", float), ("x", float)])
    for given in (points, pd.DataFrame(points).set_index("x")):
        cable = bridge.tendons["cable"].replace(points=given)
        assert [(point.x, point.e) for point in cable.points] == [(0, 0.1), (30, 0.2)]
    curve = pd.DataFrame({"force": [50, 80], "Slip": [1, 6]})
    assert tables.Connector(curve=curve).curve == ((1, 50), (6, 80))
    corners = pd.DataFrame({"z": [0, 0, 2], "y": [0, 1, 1]})
    assert tables.Polygon(material="a", points=corners).points == ((0, 0), (1, 0), (1, 2))
    assert tables.Support(at=pd.Series({"z": 1, "x": 5})).at == (5, 1)


def cable_with(points):
    keys = {"type": "bonded", "member": "span", "material": "strand", "area": 0.002, "force": 900}
    return {"tendons": {"cable": keys | {"points": points}}}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (cable_with(np.zeros((2, 2))), "tendons.cable.points: an array does not say which key"),
        (cable_with(pd.DataFrame({"x": [0, np.nan], "e": 0})), "the key 'x' is missing"),
        (cable_with(pd.DataFrame({"x": [0, 30], "e": 0, "mid": np.nan})), "'mid' is blank or NaN"),
        (cable_with(pd.DataFrame({"x": [0, 30], "e": 0, "mdi": [None, 1]})), "did you mean 'mid'"),
        (cable_with(pd.DataFrame([[0, 0, 1]], columns=[*"xee"])), "have the same heading"),
        ({"supports": pd.DataFrame({"x": [0]})}, "supports: its rows have no names"),
        ({"supports": pd.DataFrame({"name": ["a", "a"]})}, "two rows are named 'a'"),
        ({"supports": pd.DataFrame({"name": ["a"]}, index=["b"])}, "name the rows differently"),
        ({"units": pd.DataFrame({"length": ["m"]})}, "units: this is one table"),
        ({"materials": {"a": {"points": pd.DataFrame({"p": [1], "q": [2]})}}}, "column is which"),
    ],
)
def test_an_ambiguous_or_blank_table_is_refused(bridge, changes, words):
    with pytest.raises(fem.InputError, match=words):
        bridge.replace(**changes)


def test_reading_a_model_does_not_import_pandas():
    code = f"import sys; from fibrespan import fem; fem.read_model({str(MODELS[0])!r}).stages; "
    subprocess.run([sys.executable, "-c", code + "assert 'pandas' not in sys.modules"], check=True)


@pytest.mark.parametrize(
    ("load", "in_python", "in_a_file"),
    [
        ({"member": "span", "qz": "1 kN"}, "stages[0].loads[0].qz:", "stages[1].loads[1].qz:"),
        ({"member": "spam", "qz": 1}, "stage 'a', loads[0]:", "stage 'a', load 1:"),
    ],
)
def test_entries_count_from_0_in_python_and_from_1_in_a_file(tmp_path, load, in_python, in_a_file):
    keys = fem.read_model(ROOT / "examples/external_tendon.toml").to_dict()
    keys["stages"].insert(0, {"name": "a", "loads": [load]})
    path = tmp_path / "model.json"
    path.write_text(json.dumps(keys))
    with pytest.raises(fem.InputError, match=re.escape(f"line 1: {in_a_file}")):
        fem.read_model(path)
    with pytest.raises(fem.InputError, match=re.escape(in_python)):
        fem.Model(**keys)
