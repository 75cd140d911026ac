"""What a study's cases are, and what it refuses before any work."""

import json
import math
from statistics import NormalDist

import numpy as np
import pandas
import pytest
from scipy import stats

from fibrespan import fem
from models import beam_r

MODEL = fem.Model(**beam_r())
LOAD, DEPTH, MODULUS = "stages.load.loads[1].fz", "sections.main.depth", "materials.elastic.E"


def column(study, name):
    return np.array([case[name] for case in study.cases])


def models(study):
    return [study._job.model_of(case).to_dict() for case in study.cases]


def test_a_grid_has_every_combination_in_the_models_units():
    study = fem.Study(
        MODEL, {LOAD: ["-0.1 MN", -50], DEPTH: {"from": 400, "to": "1 m", "count": 3}}
    )
    assert [tuple(case.values()) for case in study.cases] == [
        (load, depth) for load in (-100, -50) for depth in (400, 700, 1000)
    ]


def test_tied_paths_take_their_factors_and_the_unit():
    paths = {"members.beam.end[1]": 1, "supports.right.x": 1, "stages[1].loads[1].x": 0.5}
    study = fem.Study(MODEL, {"span": {"path": paths, "unit": "m", "values": [8, "900 cm"]}})
    assert study.cases == [{"span": 8}, {"span": 9}]
    spec = study._job.model_of(study.cases[1]).definition.spec
    assert (spec.members["beam"].length, spec.supports["right"].x) == (9000, 9000)
    assert models(study)[1]["stages"][0]["loads"][0]["x"] == "4.5 m"


def test_a_default_a_count_and_a_name_can_vary():
    vary = {"members.beam.elements": {"from": 2, "to": 4, "count": 2}, "geometry": ["large"]}
    found = [
        (m["members"]["beam"]["elements"], m["geometry"]) for m in models(fem.Study(MODEL, vary))
    ]
    assert found == [(2, "large"), (4, "large")]


def test_a_latin_hypercube_has_one_sample_in_each_stratum():
    normal = {"distribution": "normal", "mean": "0.6 m", "sd": 20}
    study = fem.Study(MODEL, {DEPTH: normal, LOAD: stats.uniform(-1, 1)}, samples=200)
    strata = [int(200 * NormalDist(600, 20).cdf(depth)) for depth in column(study, DEPTH)]
    assert sorted(strata) == list(range(200))
    assert sorted(np.floor(200 * column(study, LOAD))) == list(range(-200, 0))
    assert abs(np.corrcoef(strata, column(study, LOAD))[0, 1]) < 3 / math.sqrt(200)


@pytest.mark.parametrize(
    ("name", "skew"), [("normal", 0), ("lognormal", 0.608), ("gumbel", 1.1395)]
)
def test_a_distribution_has_the_moments_asked_for(name, skew):
    vary = {DEPTH: {"distribution": name, "mean": 600, "cov": 0.2}}
    depths = column(fem.Study(MODEL, vary, samples=20_000), DEPTH)
    assert (depths.mean(), depths.std()) == pytest.approx((600, 120), rel=2e-3)
    assert stats.skew(depths) == pytest.approx(skew, abs=0.03)


def test_samples_depend_on_the_seed_and_not_on_other_variables():
    depth = {DEPTH: {"distribution": "triang", "parameters": {"c": 0, "loc": "1 m", "scale": 9}}}
    alone = column(fem.Study(MODEL, depth, samples=9, seed=1), DEPTH)
    both = fem.Study(MODEL, {LOAD: stats.norm(), MODULUS: [1, 2]} | depth, samples=9, seed=1)
    assert list(column(both, DEPTH)) == 2 * list(alone)
    assert ((alone > 1000) & (alone < 1009)).all()
    assert not set(alone) & set(column(fem.Study(MODEL, depth, samples=9, seed=2), DEPTH))


def test_a_study_file_finds_its_model_and_table_beside_it(tmp_path):
    (tmp_path / "beam.json").write_text(json.dumps(beam_r()))
    (tmp_path / "cases.csv").write_text(f"label;h [m];{LOAD}\n007;0.5;-1 MN\n\nB;60 cm;-2\n")
    (tmp_path / "study.toml").write_text(
        f'model = "beam.json"\ntable = "cases.csv"\nvary.h.path = "{DEPTH}"'
    )
    assert fem.read_study(tmp_path / "study.toml").cases == [
        {"label": "007", "h": 0.5, LOAD: -1000},
        {"label": "B", "h": 0.6, LOAD: -2},
    ]


@pytest.mark.parametrize(
    ("vary", "keys", "message"),
    [
        ({"section.main.depth": [1]}, {}, "did you mean 'sections'"),
        ({"sections.mian.depth": [1]}, {}, "did you mean 'main'"),
        ({"sections.main.dept": [1]}, {}, "did you mean 'depth'"),
        ({"stages.laod.days": [1]}, {}, "did you mean 'load'"),
        ({"stages[0].days": [1]}, {}, r"count from \[1\]"),
        ({"units.force": ["N"]}, {}, "same in every case"),
        ({"sections": {"main": {"depth": [1]}}}, {}, "needs quotes"),
        ({DEPTH: ["3 kN"]}, {}, "a length is needed"),
        ({DEPTH: [math.nan]}, {}, "finite"),
        ({DEPTH: []}, {}, "at least one"),
        ({DEPTH: [1], "sections.main": [{}]}, {}, "set the same value"),
        ({"a": {"path": [DEPTH, LOAD], "values": [1]}}, {}, "measure different things"),
        ({"status": {"path": DEPTH, "values": [1]}}, {}, "column of this name"),
        ({DEPTH: stats.norm()}, {}, "'samples'"),
        ({DEPTH: [1]}, {"samples": 3}, "no variable has a 'distribution'"),
        ({DEPTH: {"distribution": "lognromal"}}, {"samples": 3}, "did you mean 'lognormal'"),
        ({DEPTH: {"distribution": "normal", "mean": 1}}, {"samples": 3}, "'mean' and 'sd'"),
        ({DEPTH: stats.norm(0, -1)}, {"samples": 3}, "no usable numbers"),
        ({DEPTH: range(1, 1002), LOAD: range(1000)}, {}, "1,001,000 cases"),
        ({DEPTH: [1]}, {"time_limit": 0}, "seconds above 0"),
        ({DEPTH: [1]}, {"table": [{DEPTH: 2}]}, "come from the table"),
        ({}, {}, "nothing varies"),
    ],
)
def test_refusals(vary, keys, message):
    with pytest.raises(fem.InputError, match=message):
        fem.Study(MODEL, vary, **keys)


@pytest.mark.parametrize("values", [[30], ["30"], stats.uniform(20, 10)])
def test_a_bare_number_may_not_replace_one_written_in_another_unit(values):
    keys = beam_r()
    keys["materials"]["elastic"]["E"] = "30 GPa"
    with pytest.raises(fem.InputError, match="give the values a unit, such as 'GPa'"):
        fem.Study(fem.Model(**keys), {MODULUS: values}, samples=2)


@pytest.mark.parametrize(
    ("lines", "message"),
    [("1,5,2", "line 2 has 3 cells"), ("1,", "nothing under"), ("", "no cases")],
)
def test_a_faulty_table_is_refused(tmp_path, lines, message):
    (tmp_path / "cases.csv").write_text(f"{DEPTH},{LOAD}\n{lines}")
    with pytest.raises(fem.InputError, match=message):
        fem.Study(MODEL, table=tmp_path / "cases.csv")


def test_a_table_of_cases_may_be_a_dataframe():
    frame = pandas.DataFrame({"label": ["a", "b"], "fc [ksi]": [5, 6.5]})
    study = fem.Study(lambda label, fc: {}, table=frame)
    assert study.cases == [{"label": "a", "fc": 5}, {"label": "b", "fc": 6.5}]
    with pytest.raises(fem.InputError, match="fc: nan is not a usable number"):
        fem.Study(lambda fc: {}, table=pandas.DataFrame({"fc": [5, None]}))
