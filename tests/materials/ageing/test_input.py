import subprocess
import sys

import pytest
from pydantic import ValidationError

from fibrespan.core.errors import InputError
from fibrespan.core.quantities import errors_of, reading_in
from fibrespan.core.units import Units
from fibrespan.materials.ageing import Context, read_creep, read_relaxation, read_shrinkage

EN, ACI, TABLE = {"model": "EN1992", "humidity": 70}, {"model": "ACI209"}, {"model": "table"}
CURVE = {"days": [1, 10], "phi": [1, 2]}
LOSSES = {"days": [1, 10], "percent": [1, 2]}


@pytest.mark.parametrize(
    ("read", "keys", "words"),
    [
        (read_creep, {"model": "EN 1992"}, "did you mean 'EN1992'"),
        (read_creep, {"model": "EN1992"}, "'humidity' is missing"),
        (read_creep, EN | {"humidity": 0.7}, "write 70% as 70, not as 0.7"),
        (read_creep, EN | {"humidity": 101}, "above 100"),
        (read_creep, EN | {"humidity": float("nan")}, "finite"),
        (read_creep, EN | {"humidity": "70 mm"}, "is a length"),
        (read_creep, EN | {"cement": "X"}, "S, N, R"),
        (read_creep, EN | {"ageing": "no"}, "ageing: must be a valid boolean"),
        (read_creep, EN | {"notional_size": 0}, "greater than zero"),
        (read_creep, ACI, "or give 'ultimate'"),
        (read_creep, ACI | {"ultimate": 2, "humidity": 70}, "or remove humidity"),
        (read_creep, ACI | {"humidity": 70, "air": 0.06}, "write 6% as 6"),
        (read_creep, TABLE, "give either"),
        (read_creep, TABLE | CURVE | {"phi": [1]}, "as many of each"),
        (read_creep, TABLE | CURVE | {"phi": [2, 1]}, "phi must never fall"),
        (read_creep, TABLE | CURVE | {"phi": [0, 1]}, "leave that point out"),
        (read_creep, TABLE | CURVE | {"days": [5, 5]}, "days must rise"),
        (read_creep, TABLE | {"days": [0, 1], "phi": [0, 1]}, "at least two"),
        (read_creep, TABLE | {"days": [0, 1, 2], "phi": [1, 2, 3]}, "make it 0"),
        (read_creep, TABLE | {"curves": [CURVE | {"loaded_at": 7}] * 2}, "loaded_at must rise"),
        (read_creep, TABLE | CURVE | {"modulus": {"ages": [7, 28], "ratios": [25, 30]}}, "divide"),
        (read_shrinkage, EN | {"drying_from": -1}, "must not be negative"),
        (read_shrinkage, ACI | {"ultimate": -780e-6}, "positive amount"),
        (read_shrinkage, ACI | {"ultimate": 780}, "as 400e-6"),
        (read_shrinkage, TABLE | {"ages": [7, 9], "strains": [0, -1e-4]}, "strains[1]"),
        (read_relaxation, {"model": "EN1992", "class": 2}, "did you mean 'steel_class'"),
        (read_relaxation, {"model": "EN1992", "steel_class": 4}, "1, 2, 3"),
        (read_relaxation, {"model": "EN1992", "rho1000": 0.025}, "write 2.5% as 2.5"),
        (read_relaxation, TABLE | LOSSES | {"percent": [0.01, 0.02]}, "write 2.5% as 2.5"),
        (read_relaxation, TABLE | LOSSES | {"percent": [2, 2]}, "percent must rise"),
        (read_relaxation, TABLE | {"curves": [LOSSES | {"stress_ratio": 70}]}, "as 0.7"),
    ],
)
def test_bad_input_is_refused_with_its_cure(read, keys, words):
    with pytest.raises((InputError, ValidationError)) as caught:
        read(keys)
    error = caught.value
    assert words in (str(error) if isinstance(error, InputError) else "\n".join(errors_of(error)))


@pytest.mark.parametrize("read", [read_creep, read_shrinkage])
def test_check_names_what_the_host_lacks(read):
    with pytest.raises(InputError, match="'fcm'"):
        read(EN).check(Context(None, 30_000, 200))
    for keys in (EN, EN | ACI):
        with pytest.raises(InputError, match="'notional_size'"):
            read(keys).check(Context(40, 30_000, None))
    read(ACI | {"ultimate": 1e-3}).check(Context(None, 30_000, None))


def test_relaxation_names_the_strength_it_lacks():
    with pytest.raises(InputError, match="'fpy'"):
        read_relaxation({"model": "Magura"}).reference_strength(None)


@pytest.mark.parametrize("read", [read_creep, read_shrinkage])
@pytest.mark.parametrize("model", ["EN1992", "MC2010", "ACI209"])
def test_warns_only_outside_the_range(read, model):
    assert read(EN | {"model": model}).warnings(Context(40, 30_000, 200)) == []
    messages = read({"model": model, "humidity": 15}).warnings(Context(150, 30_000, 0.2))
    expected = {"humidity", "notional_size"} | (set() if model == "ACI209" else {"fcm"})
    assert {message.split()[0] for message in messages} == expected


def test_warns_of_a_modulus_table_that_is_not_one_at_28_days():
    creep = read_creep(TABLE | CURVE | {"modulus": {"ages": [7, 28], "ratios": [1, 1.2]}})
    assert "1.2 at 28 days" in creep.warnings(Context(None, 1, None))[0]


def test_values_follow_the_units_of_the_model():
    keys = EN | {"humidity": "70 %", "notional_size": 8, "fcm": 6, "drying_from": "12 h"}
    with reading_in(Units("in", "kip", "ksi")):
        read = read_shrinkage(keys)
    values = read.humidity, read.notional_size, read.fcm, read.drying_from
    assert values == pytest.approx((70, 203.2, 41.3685, 0.5), rel=1e-5)


def test_importing_leaves_the_slow_parts_of_scipy_alone():
    script = (
        "import sys, fibrespan.materials.ageing; "
        "sys.exit('scipy.optimize' in sys.modules or 'scipy.interpolate' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
