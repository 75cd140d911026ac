import json
import re
from pathlib import Path

import pytest

from fibrespan import fem

ROOT = Path(__file__).parents[2]
BEAM = ROOT / "examples" / "external_tendon.toml"
EXAMPLE_1 = ROOT / "verification" / "ishiguro" / "example1.toml"
INPUTS, *_ = re.findall(
    r"```toml\n(.*?)```", (ROOT / "docs/reference/design-formulas.md").read_text("utf-8"), re.S
)


def test_loads_of_a_model_and_of_its_results_are_the_same(fibrespan):
    fem.read_model(EXAMPLE_1).run().save("girder.h5")
    assert fibrespan("loads", "girder.h5").code == 0
    assert fibrespan("loads", EXAMPLE_1, "--output", "model.csv").code == 0
    assert Path("girder-loads.csv").read_text() == Path("model.csv").read_text()


def test_a_section_prints_the_methods_and_components(fibrespan):
    done = fibrespan("loads", EXAMPLE_1, "--output", "a.csv", "--x", "15 m", "--about", "anchor")
    assert re.search(r"C  internal force, small angles .* -58\.8", done.out)
    assert re.search(r"anchor horizontal .* 31\.67", done.out)


def test_loads_at_failure_warn(fibrespan):
    assert "name an earlier stage" in fibrespan("loads", BEAM, "--output", "a.csv").err


@pytest.mark.parametrize(
    ("options", "message"),
    [(("--output", "a.toml"), ".csv"), (("--member", "beam"), "add --x")],
)
def test_bad_options_of_loads(fibrespan, options, message):
    done = fibrespan("loads", EXAMPLE_1, *options)
    assert done.code == 2 and message in done.err


def test_design_of_a_model(fibrespan):
    shown, answer = fibrespan("design", BEAM), json.loads(fibrespan("design", BEAM, "--json").out)
    assert all(name in shown.out for name in (*answer["inputs"], *answer["results"]))
    assert answer["warnings"] and all(text in shown.err for text in answer["warnings"])
    assert answer["inputs"]["fpe"] == pytest.approx(265_000 / 277.4)


def test_design_of_the_documented_inputs(fibrespan):
    Path("tee.toml").write_text(INPUTS)
    answer = json.loads(fibrespan("design", "tee.toml", "--json").out)
    assert answer["results"]["moment"] == pytest.approx(329.8e3, rel=2e-4)  # as in Python


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("fpe =", "f_pe =", "did you mean 'fpe'"),
        ("fpe =", "# =", "the key 'fpe' is missing"),
        ("units =", "# =", "the key 'units' is missing"),
        ("formula =", "# =", "the key 'formula' is missing"),
        ('"tsuchida"', '"aci"', "choose from: tsuchida, naaman"),
        ('"8 m"', '"8 kN"', "span: 'kN' is a force"),
    ],
)
def test_bad_inputs_of_design(fibrespan, old, new, message):
    Path("tee.toml").write_text(INPUTS.replace(old, new))
    done = fibrespan("design", "tee.toml")
    assert done.code == 2 and message in done.err and done.err.startswith("tee.toml: ")
