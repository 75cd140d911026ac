"""Moment capacities against values worked by hand, and against equilibrium found by search."""

import re
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest
from scipy.optimize import brentq
from shapely import box

from fibrespan.core.errors import InputError
from fibrespan.design import PrestressedSection, RangeWarning, naaman_strength, tsuchida_strength

RECTANGLE = PrestressedSection(
    width=250,
    fc=40,
    tendon_area=500,
    tendon_depth=400,
    fpe=1000,
    fpy=1600,
    tendon_modulus=200_000,
    bar_area=350,
    bar_depth=450,
    fy=400,
)
TEE = replace(
    RECTANGLE,
    width=400,
    web_width=125,
    flange_thickness=40,
    bar_area=785,
    compression_bar_area=250,
    compression_bar_depth=25,
)
UNBONDED = {"span": 6000, "loading": "uniform", "beta1": 0.8}
EXTERNAL = {"span": 8000, "deviator_spacing": 4000, "load_spacing": 1600}


def test_an_unbonded_rectangle_by_hand():
    # Ω = 3/15. At c = 100, f_ps = 1000 + 0.2 × 600 × 3 = 1360, and 680 kN in the tendon with
    # 140 kN in the bars balance 34 × 301.47 × 80 in the concrete.
    section = replace(RECTANGLE, width=820e3 / (34 * 80))
    result = naaman_strength(section=section, **UNBONDED)
    assert result.neutral_axis_depth == pytest.approx(100)
    assert result.block_depth == pytest.approx(80)
    assert result.tendon_stress == pytest.approx(1360)
    assert result.moment == pytest.approx(680e3 * 360 + 140e3 * 410)
    assert (result.flanged, result.tendon_stress_capped, result.warnings) == (False, False, ())


def test_an_external_tee_by_hand():
    # Ω = 3.53/20 − 0.029 = 0.1475, so Ω E ε = 103.25. P_m = 314/7200.
    # R_d = 1 − 0.022 × 15 × 0.3 + 0.0186 × 17.778 × 0.043611 = 0.915421
    # A₁ = 3400, B₁ = 500 (103.25 − 1000) + 100e3 − 314e3 + 374e3 = −288 375, C₁ = −20.65e6
    # c = (288 375 + 603 324) / 6800 = 131.132, f_ps = 1000 + 103.25 × 2.05036 = 1211.70
    # M = 605.85 × 366.168 + 314 × 450 − 100 × 25 − 445.85 × 52.453 − 374 × 20 = 329 777 kN·mm
    result = tsuchida_strength(section=TEE, **EXTERNAL, beta1=0.8)
    assert result.strain_factor == pytest.approx(0.1475)
    assert result.depth_factor == pytest.approx(0.915421)
    assert result.neutral_axis_depth == pytest.approx(131.132, rel=1e-5)
    assert result.tendon_stress == pytest.approx(1211.70, rel=1e-5)
    assert result.ultimate_tendon_depth == pytest.approx(366.168, rel=1e-5)
    assert result.moment == pytest.approx(329.777e6, rel=1e-5)
    assert (result.flanged, result.tendon_stress_capped, result.warnings) == (True, False, ())


def test_the_strain_equation_can_be_chosen():
    with pytest.warns(RangeWarning, match="use equation 8"):
        result = tsuchida_strength(section=TEE, **EXTERNAL, strain_equation=7)
    assert result.strain_factor == pytest.approx(0.176)  # 4.36/20 − 0.042


@pytest.mark.parametrize(
    ("coefficients", "loading", "expected"),
    [
        ("design", "one_point", 0.075),
        ("design", "third_points", 0.15),
        ("design", "uniform", 0.15),
        ("best_fit", "one_point", 0.13),
        ("best_fit", "third_points", 0.27),
        ("best_fit", "uniform", 0.27),
    ],
)
def test_naamans_strain_factor(coefficients, loading, expected):
    result = naaman_strength(section=TEE, span=8000, loading=loading, coefficients=coefficients)
    assert result.strain_factor == pytest.approx(expected)


@pytest.mark.parametrize(("fc", "expected"), [(21, 0.85), (42, 0.75), (70, 0.65)])
def test_the_stress_block_follows_aci_318(fc, expected):
    result = naaman_strength(section=replace(RECTANGLE, fc=fc), span=6000, loading="uniform")
    assert result.beta1 == pytest.approx(expected)


def searched(section, result, limit, eps_cu, fraction):
    """c, f_ps and M from the forces on the compressed outline, with no quadratic."""
    outline = box(0, 0, section.web_width, 1e4) | box(0, 0, section.width, section.flange_thickness)

    def block(c):
        return outline & box(0, 0, section.width, result.beta1 * c)

    def stress(c):
        strain = fraction * result.strain_factor * eps_cu * (section.tendon_depth - c) / c
        return min(section.fpe + section.tendon_modulus * strain, limit)

    def steel(c):
        return [
            (section.tendon_area * stress(c), result.depth_factor * section.tendon_depth),
            (section.bar_area * section.fy, section.bar_depth),
            (-section.compression_bar_area * section.compression_fy, section.compression_bar_depth),
        ]

    c = brentq(lambda c: sum(f for f, _ in steel(c)) - 0.85 * section.fc * block(c).area, 1, 1e3)
    return c, stress(c), sum(force * (depth - block(c).centroid.y) for force, depth in steel(c))


@pytest.mark.filterwarnings("ignore::fibrespan.design.RangeWarning")
@pytest.mark.parametrize(
    ("formula", "layout", "limit", "eps_cu"),
    [(tsuchida_strength, EXTERNAL, 1, 0.0035), (naaman_strength, UNBONDED, 0.94, 0.003)],
)
def test_equilibrium_in_every_regime(formula, layout, limit, eps_cu):
    regimes = set()
    for flange, fpy, fraction in product(range(20, 101, 2), (1120, 1300, 1800), (0.5, 1)):
        section = replace(TEE, flange_thickness=flange, fpy=fpy, compression_fy=300)
        result = formula(section=section, **layout, loaded_fraction=fraction)
        expected = searched(section, result, limit * fpy, eps_cu, fraction)
        computed = result.neutral_axis_depth, result.tendon_stress, result.moment
        assert computed == pytest.approx(expected, rel=1e-9)
        assert result.flanged == (result.beta1 * expected[0] > flange)
        assert result.tendon_stress_capped == (expected[1] == limit * fpy)
        regimes.add((result.flanged, result.tendon_stress_capped))
    assert len(regimes) == 4


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tendon_depth": 120, "bar_area": 0, "width": 600}, "L/d_ps = 50 is outside 7.8 to 45"),
        ({"bar_area": 5000}, "tension bars do not yield.* 0.002$"),
        ({"compression_bar_area": 99, "compression_bar_depth": 60}, "compression bars do not"),
        ({"tendon_area": 3000, "bar_area": 0}, "neutral axis is below the tendon"),
        ({"fpe": 1550}, "f_pe = 1550 MPa .* 1504 MPa"),
    ],
)
def test_a_warning_is_issued_and_kept(changes, message):
    with pytest.warns(RangeWarning, match=message) as caught:
        result = naaman_strength(section=replace(RECTANGLE, **changes), **UNBONDED)
    assert result.warnings == tuple(str(warning.message) for warning in caught)


def test_an_external_tendon_warns_once_of_its_range():
    with pytest.warns(RangeWarning, match="L/d_ps = 30 is outside 8 to 24") as caught:
        result = tsuchida_strength(section=TEE, **EXTERNAL | {"span": 12_000})
    assert len(result.warnings) == 1
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fc": -40}, "fc is -40"),
        ({"fc": "40 MPa"}, "fc is '40 MPa'; give a finite number"),
        ({"fpe": float("nan")}, "fpe is nan"),
        ({"width": None}, "width is None"),
        ({"tendon_area": 0}, "tendon_area is 0"),
        ({"bar_depth": 0}, "bar_depth is 0"),
        ({"bar_area": 0, "fy": 0}, "fy is 0"),
        ({"flange_thickness": None}, "both web_width and flange_thickness"),
        ({"web_width": 500}, "web_width .* exceeds width"),
        ({"fpe": 1700}, "fpe .* exceeds fpy"),
        ({"compression_bar_depth": 460}, "from the compressed face"),
    ],
)
def test_a_bad_section_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        replace(TEE, **changes)


@pytest.mark.parametrize(
    ("formula", "arguments", "message"),
    [
        (naaman_strength, UNBONDED | {"span": 0}, "span is 0"),
        (naaman_strength, UNBONDED | {"loading": "third_point"}, "did you mean 'third_points'"),
        (naaman_strength, UNBONDED | {"coefficients": "mean"}, "design, best_fit"),
        (naaman_strength, UNBONDED | {"loaded_fraction": 2}, "loaded_fraction is 2"),
        (tsuchida_strength, EXTERNAL | {"eps_cu": 3.5}, "eps_cu is 3.5"),
        (tsuchida_strength, EXTERNAL | {"strain_equation": 9}, "choose from: 7, 8"),
        (
            tsuchida_strength,
            EXTERNAL | {"section": replace(TEE, compression_bar_area=5000)},
            "compression bars at yield outweigh",
        ),
    ],
)
def test_bad_arguments_are_refused(formula, arguments, message):
    with pytest.raises(InputError, match=message):
        formula(**{"section": TEE} | arguments)


def test_the_documented_example_prints_what_the_page_says(capsys):
    page = (Path(__file__).parents[2] / "docs/guide/design-formulas.md").read_text(encoding="utf-8")
    code, printed = re.findall(r"```(?:python|text)\n(.*?)```", page, re.DOTALL)[:2]
    exec(code, {})
    assert capsys.readouterr().out == printed
