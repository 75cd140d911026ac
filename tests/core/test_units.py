import math
import subprocess
import sys

import pytest

from fibrespan.core import units
from fibrespan.core.errors import InputError
from fibrespan.core.formats import reading_as_format
from fibrespan.core.units import Units


# The factors are those of NIST Special Publication 811, to seven digits.
@pytest.mark.parametrize(
    ("text", "dimension", "internal"),
    [
        ("195 GPa", units.STRESS, 195_000),
        ("400 kgf/cm2", units.STRESS, 39.2266),
        ("5.5 ksi", units.STRESS, 5.5 * 6.894757),
        ("4000psi", units.STRESS, 4 * 6.894757),
        ("40 N/mm²", units.STRESS, 40),
        ("40 N/mm^2", units.STRESS, 40),
        ("40 N/mm**2", units.STRESS, 40),
        ("40 N mm⁻²", units.STRESS, 40),
        ("2e4 kN/m2", units.STRESS, 20),
        ("27 tf", units.FORCE, 264_779.55),
        ("−2 kip", units.FORCE, -8896.444),
        ("3 kN·m", units.MOMENT, 3e6),
        ("3 kN*m", units.MOMENT, 3e6),
        ("3 kNm", units.MOMENT, 3e6),
        ("1 kip-ft", units.MOMENT, 1.355818e6),
        ("12 kN/m", units.LINE_LOAD, 12),
        (".5 in", units.LENGTH, 12.7),
        ("2 cm2", units.AREA, 200),
        ("1 m⁴", units.INERTIA, 1e12),
        ("0.004 /m", units.PER_LENGTH, 4e-6),
        ("0.004 1/m", units.PER_LENGTH, 4e-6),
        ("2500 kg/m3", units.DENSITY, 2.5e-6),
        ("24 kN/m3", units.DENSITY, 24e-6 / 9.80665),
        ("150 pcf", units.DENSITY, 150 * 16.01846e-9),
        ("100 psf", units.STRESS, 100 * 47.88026e-6),
        ("2 ksf", units.STRESS, 2 * 47.88026e-3),
        ("640 plf", units.LINE_LOAD, 640 * 14.59390e-3),
        ("0.64 klf", units.LINE_LOAD, 0.64 * 14.59390),
        ("0.15 kcf", units.DENSITY, 150 * 16.01846e-9),
        ("27 tonf", units.FORCE, 264_779.55),
        ("2.5 t/m3", units.DENSITY, 2.5e-6),
        ("1 short_ton/m3", units.DENSITY, 907.1847e-9),
        ("1 long_ton/m3", units.DENSITY, 1016.047e-9),
        ("2 years", units.TIME, 730),
        ("90 deg", units.ANGLE, math.pi / 2),
        ("18 °F", units.TEMPERATURE, 10),
        ("1.2e-5 /K", units.EXPANSION, 1.2e-5),
        ("5 kN*m/rad", units.ROTATIONAL_STIFFNESS, 5e6),
        ("0.35 %", units.NUMBER, 0.0035),
    ],
)
def test_a_value_with_its_own_unit_ignores_the_models(text, dimension, internal):
    assert Units("ft", "kip", "psi").read(text, dimension) == pytest.approx(internal, rel=1e-6)


@pytest.mark.parametrize(
    ("dimension", "internal"),
    [
        (units.LENGTH, 1e3),
        (units.AREA, 1e6),
        (units.FORCE, 1e3),
        (units.MOMENT, 1e6),
        (units.LINE_LOAD, 1),
        (units.PER_LENGTH, 1e-3),
        (units.STRESS, 0.0980665),
        (units.DENSITY, 1e-9),
        (units.TIME, 1),
        (units.ANGLE, 1),
    ],
)
def test_a_bare_number_is_in_the_models_units(dimension, internal):
    assert Units("m", "kN", "kgf/cm2").read(2, dimension) == pytest.approx(2 * internal)


def test_values_are_shown_in_the_models_units():
    assert Units("m", "kN").show(2.5e6, units.MOMENT) == "2.5 kN·m"


@pytest.mark.parametrize(
    ("text", "dimension", "internal"),
    [
        ("2 yard", units.LENGTH, 1828.8),
        ("10 bar", units.STRESS, 1),
        ("3 daN/cm2", units.STRESS, 0.3),
        ("2 weeks", units.TIME, 14),
        ("2.5 tonnes/m3", units.DENSITY, 2.5e-6),
        ("2.5 Mg/m3", units.DENSITY, 2.5e-6),
        ("300 µm", units.LENGTH, 0.3),
        ("3 kilonewtons", units.FORCE, 3000),
        *((year, units.TIME, 365) for year in ("1 year", "1 yr", "1 yrs", "1 a", "12 months")),
    ],
)
def test_rare_units_are_found_in_pint(text, dimension, internal):
    assert Units().read(text, dimension) == pytest.approx(internal)


def test_common_units_do_not_load_pint():
    script = (
        "import sys; from fibrespan.core import units;"
        "units.Units().read('400 kgf/cm2', units.STRESS); print('pint' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


@pytest.mark.parametrize(
    ("value", "dimension", "message"),
    [
        ("40 kN", units.STRESS, "'kN' is a force, but a stress is needed"),
        ("400 kg/cm2", units.STRESS, "weights are kgf, tf or lbf"),
        ("27 t", units.FORCE, "is a mass"),
        ("40 Mpa", units.STRESS, "did you mean 'MPa'"),
        *(
            (f"2.5 {ton}/m3", units.DENSITY, "'t' .* 'short_ton'")
            for ton in ("ton", "tons", "Ton", "mton", "kilotons", "cwt")
        ),
        ("27 tons", units.FORCE, "for a force 'tf'"),
        ("2.5 mt/m3", units.DENSITY, "'mt' would mean millitonne"),
        ("2.5 gr/cm3", units.DENSITY, "'gr' would mean grain"),
        ("28 da", units.TIME, "'da' would mean deciyear"),
        ("50 ys", units.TIME, "'ys' would mean yoctosecond"),
        ("50 dN", units.FORCE, "'dN' would mean decinewton"),
        ("29 mpsi", units.STRESS, "'mpsi' would mean milli"),
        ("40 mPa", units.STRESS, "did you mean 'MPa'"),
        ("500 lb", units.FORCE, "weights are kgf, tf or lbf"),
        ("5 mil", units.LENGTH, "unknown unit 'mil'"),
        ("20 deg", units.TEMPERATURE, "is an angle"),
        ("3 blorp", units.LENGTH, "unknown unit 'blorp'"),
        ("3 kN//m", units.LINE_LOAD, "cannot read the unit"),
        ("1,5 m", units.LENGTH, "decimal point"),
        ("1 500 mm", units.LENGTH, "no separators"),
        ("nan mm", units.LENGTH, "cannot read"),
        ("1e999 mm", units.LENGTH, "not a usable number"),
        (math.nan, units.LENGTH, "nan is not a usable number"),
        (-math.inf, units.LENGTH, "inf is not a usable number"),
        (True, units.LENGTH, "is not a number"),
        ([1], units.LENGTH, "is not a number"),
    ],
)
def test_refusals(value, dimension, message):
    with pytest.raises(InputError, match=message):
        Units().read(value, dimension)


def test_an_old_result_file_keeps_the_old_meaning_of_a_word():
    with reading_as_format(1):
        assert Units().read("1 ton/m3", units.DENSITY) == pytest.approx(907.1847e-9)
        assert Units().read("4 yr", units.TIME) == pytest.approx(1461)
    assert Units().read("4 yr", units.TIME) == pytest.approx(1460)
    assert Units(force="dN").size(units.FORCE) == pytest.approx(0.1)
