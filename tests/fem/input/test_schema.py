"""The schema takes every shipped model, and no wrong key."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator
from typer.testing import CliRunner

from fibrespan import fem
from fibrespan.cli.app import app

ROOT = Path(__file__).resolve().parents[3]
MODELS = sorted([*ROOT.glob("examples/*.toml"), *ROOT.glob("verification/*/*.toml")])


def keys_of(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(CliRunner().invoke(app, ["schema"]).stdout)
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema)


@pytest.mark.parametrize("path", MODELS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_shipped_model_fits_it_and_has_no_slip_of_unit(validator, path):
    validator.validate(keys_of(path))
    assert not [warning for warning in fem.read_model(path).check() if "unit" in warning]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("title =", "titel ="),
        ("fc =", "fy ="),
        ('"tee"', '"tea"'),
        ("fz =", "pz ="),
        ('"uz"', '"uw"'),
        ("start =", "# ="),
        ("depth = 325", 'depth = "deep"'),
    ],
)
def test_a_wrong_key_or_value_does_not(validator, old, new):
    text = (ROOT / "examples/external_tendon.toml").read_text(encoding="utf-8")
    assert old in text
    assert not validator.is_valid(tomllib.loads(text.replace(old, new)))


def test_a_model_may_name_its_schema(tmp_path):
    path = tmp_path / "model.json"
    path.write_text(json.dumps({"$schema": "fibrespan.json"} | keys_of(MODELS[0])))
    assert fem.read_model(path) == fem.read_model(MODELS[0])


def test_the_manual_names_every_key(validator):
    pages = " ".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/*/*.md"))
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`+([^`]+)`+", pages))))
    tables = [validator.schema, *validator.schema["definitions"].values()]
    assert {key for table in tables for key in table["properties"]} - words == {"$schema"}
