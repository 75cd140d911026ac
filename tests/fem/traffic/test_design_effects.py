"""Totals, piers, distribution factors, and cracks or bearings that close under traffic."""

import pytest
from girders_under_traffic import AXLE, BLOCK, girder, grillage, really_applied, run

from fibrespan import fem

ELASTIC = {"type": "elastic", "E": 30000}
HL93 = {"member": "beam", "model": "HL-93M", "lanes": [0]}
SHARES = {"distribution_moment": 0.8, "distribution_shear": 0.9}


def codes(answer):
    return [warning.code for warning in answer.warnings]


def prestressed(kind, **more):
    points = [{"x": x, "e": e} for x, e in ((0, 0), (7, 0.4), (13, 0.4), (20, 0))]
    tendon = {"type": kind, "member": "beam", "material": "strand", "area": 0.002, "force": 2400}
    materials = {"plain": ELASTIC | {"density": 2500}, "strand": {"type": "strand", "fpu": 1860}}
    stages = [{"name": "built", "stress": ["t"]}]
    tendons = {"t": tendon | {"points": points}}
    return girder([20], materials=materials, tendons=tendons, stages=stages) | more


@pytest.mark.parametrize("geometry", ["small", "large"])
@pytest.mark.parametrize("kind", ["bonded", "unbonded", "external"])
def test_totals_under_an_axle_are_those_of_statics(kind, geometry):
    results = run(prestressed(kind, geometry=geometry))
    worst = results.envelope("My_total", member="beam", x=9).maximum
    assert worst.value == pytest.approx(100 * 9 * 11 / 20, rel=1e-3)
    assert worst.coincident["Vz_total"] == pytest.approx((55, -45), rel=1e-3)
    assert results.influence_line("Vz_total", member="beam", x=3).at(15) == pytest.approx(
        0.25, 1e-3
    )


def test_a_stage_takes_the_worst_position_for_the_total_moment():
    """The heavy axle stands on the section, and the light one on the side of the longer part."""
    keys = prestressed("bonded", traffic={"road": AXLE | {"axles": [100, 50], "spacings": [4]}})
    place = {"member": "beam", "x": 9}
    worst = {"name": "road", "quantity": "My_total", "extreme": "max"} | place
    stages = [*keys["stages"], {"name": "open"}, {"name": "worst", "traffic": worst}]
    results = run(keys | {"stages": stages})
    loads = results.model.to_dict()["stages"][-1]["loads"]
    assert {load["fz"]: load["x"] for load in loads} == pytest.approx({-100: 9, -50: 13})
    total, alone = (results.history(q, stage="worst", **place) for q in ("My_total", "My"))
    assert total[-1] - total[0] == pytest.approx(9 * (100 * 11 + 50 * 7) / 20, rel=1e-4)
    assert alone[-1] - alone[0] < 0.999 * (total[-1] - total[0])  # the tendon takes its share


def test_a_combination_leads_with_totals_and_warns_of_factored_prestress():
    cases = [{"after": "built", "factor": 1.35}, {"traffic": "road", "factor": 1.35}]
    results = run(prestressed("bonded", combinations={"uls": {"cases": cases}}))
    summary = results.summary()["combinations"]["uls"]
    first, *others = summary["envelopes"]
    assert first["quantity"] == "My_total"
    assert first["max"]["value"] == pytest.approx(1.35 * (1.2 * 2.5 * 9.80665 * 50 + 500), rel=1e-3)
    assert {"My", "Vz"} < {entry["quantity"] for entry in others}
    assert [warning.code for warning in summary["warnings"]] == ["prestress-factored-with-weight"]


@pytest.mark.parametrize("is_seated", [False, True])
def test_a_pier_carries_the_two_trucks_of_its_reaction(is_seated):
    keys = girder([40, 40], HL93)
    rigid = run(keys).envelope("Rz", support="s1").maximum
    keys["members"]["pier"] = {"start": [40, -2], "end": [40, -1 * is_seated], "section": "main"}
    keys["supports"]["foot"] = {"member": "pier", "x": 0, "fix": ["ux", "uz", "ry"]}
    keys["supports"]["s1"]["on"] = {"member": "pier", "x": 1}
    if not is_seated:
        del keys["supports"]["s1"]
    results = run(keys)
    thrust = results.envelope("N", member="pier", x=0.5).minimum
    assert thrust.lanes[0].vehicle == "two trucks"
    assert -thrust.value == pytest.approx(results.envelope("Rz", support="foot").maximum.value)
    assert -thrust.value == pytest.approx(rigid.value, rel=1e-3)


def test_distribution_factors_hold_multiple_presence():
    units = {"length": "ft", "force": "kip", "stress": "ksi"}
    traffic = {"member": "beam", "model": "HL-93"}
    results = run(girder([100], traffic | SHARES, units=units))
    moment = results.envelope("My", member="beam", x=50)
    assert moment.max[0] == pytest.approx(0.8 * (1.33 * 1520 + 800))
    shear = 0.9 * (1.33 * (32 + 32 * 0.86 + 8 * 0.72) + 32)
    assert results.envelope("Vz", member="beam", x=0).max[0] == pytest.approx(shear)
    assert results.envelope("Rz", support="s0").max[0] == pytest.approx(shear)
    assert not moment.warnings
    factored = run(girder([30], HL93 | {"factor": 0.8})).envelope("My", member="beam", x=15)
    assert codes(factored) == ["factor-with-multiple-presence"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (girder([20], HL93 | SHARES | {"lanes": [0, 4]}), "already counts the loaded lanes"),
        (girder([20], HL93 | SHARES | {"multiple_presence": 1}), "already holds"),
        (girder([20], HL93 | {"distribution_shear": 1}), "give both"),
        (grillage({"model": "HL-93", "lanes": [0]} | SHARES), "one girder line"),
        (girder([20], HL93 | {"model": "LM1", "alpha_q": [1, 2]}), "or four"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(fem.InputError, match=message):
        fem.Model(**keys)


@pytest.mark.parametrize(
    ("alpha", "line_load"),
    [([1.33, 2.4, 1.2, 1.1], 35.91 + 18 + 18 + 2.75), ([1.33, 2.4, 1.1], 35.91 + 54 + 2.75)],
)
def test_lane_2_of_load_model_1_has_its_own_factor(alpha, line_load):
    traffic = {"member": "beam", "model": "LM1", "carriageway": 13, "alpha_q": alpha}
    moment = run(girder([20], traffic)).envelope("My", member="beam", x=10).max[0]
    assert moment == pytest.approx(600 * 9.4 + line_load * 50)


def test_traffic_closes_the_shrinkage_cracks_of_a_slab():
    concrete = {"type": "concrete", "fc": 35, "ft": 0, "density": 0}
    concrete["shrinkage"] = {"model": "EN1992", "humidity": 80}
    steel = BLOCK | {"name": "steel", "material": "steel", "width": 0.04}
    slab = BLOCK | {"name": "slab", "z": 1.2, "width": 2, "depth": 0.2, "age": 7}
    keys = girder(
        [20],
        AXLE | {"axles": 800},
        materials={"plain": concrete, "steel": ELASTIC | {"E": 210000}},
        sections={"main": {"parts": [steel, slab]}},
        stages=[{"name": "built", "days": 1000}],
    )
    results = run(keys)
    change = really_applied(keys, [{"member": "beam", "x": 10, "fz": -800}])
    for z in (1.4, 1.19):
        envelope = results.envelope("stress", member="beam", x=10, z=z)
        assert envelope.min[0] == pytest.approx(change("stress", member="beam", x=10, z=z), 0.05)
        assert "traffic-opens-or-closes" in codes(envelope)
    keys["materials"]["steel"]["density"] = 7850
    keys["stages"][0]["loads"] = [{"member": "beam", "qz": 0.048 * 7.85 * 9.80665}]
    whole = keys["materials"] | {"plain": ELASTIC | {"E": 33000}}
    keys["materials"]["plain"] = concrete | {"E": 33000}
    closed = run(keys | {"materials": whole}).vibration(1).frequencies[0]
    assert f"would be at {closed:.3g} Hz" in run(keys).vibration(1).warnings[0]


def test_traffic_closes_a_lifted_bearing():
    """The middle bearing has lifted under 10 kN, so it takes an axle above it less that."""
    lifting = [{"name": "built", "loads": [{"member": "beam", "x": 10, "fz": 10}]}]
    keys = girder([10, 10], stages=lifting)
    keys["supports"]["s1"]["compression_only"] = True
    results = run(keys)
    assert results.envelope("Rz", support="s1").max[0] == pytest.approx(90, rel=0.01)
    hogging = results.envelope("My", member="beam", x=10).min[0]
    assert hogging == pytest.approx(50 - 100 * 10 / (6 * 3**0.5), rel=0.03)


def test_a_stress_that_first_yields_the_steel_stays_linear_and_is_warned_of():
    steel = {"plain": {"type": "steel", "fy": 1.7, "E": 30000, "density": 0}}
    envelope = run(girder([20], materials=steel)).envelope("stress", member="beam", x=10, z=0)
    assert envelope.max[0] == pytest.approx(0.5 / 0.24, rel=0.01)
    assert codes(envelope) == ["traffic-beyond-linear"]
