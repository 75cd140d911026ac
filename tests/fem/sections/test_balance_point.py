"""The balance point of a section whose concrete softens."""

from pytest import approx

from fibrespan import fem


def balance(fc):
    bars = [{"material": "steel", "area": 1200, key: 50} for key in ("z", "depth")]
    column = {"shape": "rectangle", "material": "concrete", "width": 300, "depth": 400}
    keys = {
        "units": {"length": "mm", "force": "kN", "stress": "MPa"},
        "materials": {
            "concrete": {"type": "concrete", "fc": fc, "ft": 0, "Gc": "from_fc"},
            "steel": {"type": "steel", "fy": 400},
        },
        "sections": {"column": column | {"bars": bars}},
    }
    return fem.analyse_section(keys).interaction().points["balance"]


def test_round_off_in_the_strength_does_not_move_it():
    point = balance(35)
    in_bars = point.strain_bottom + (point.strain_top - point.strain_bottom) * 50 / 400
    assert in_bars == approx(400 / 200_000, rel=1e-5)
    assert [balance(35 * (1 + change)).N for change in (1e-12, 1e-9)] == approx([point.N] * 2)
