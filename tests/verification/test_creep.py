"""The other programs, run again: against this one, and against the values recorded from them."""

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004 as ec2
from structuralcodes.codes import mc2010 as mc

from fibrespan.verification.creep import column_history, column_models, recorded

DAYS = np.concatenate(([0], np.logspace(-2, 4, 6 * 200 + 1)))


def build_column(ops):
    concrete, steel = 1, 2
    strengths, shrinkage, creep = (-30.0, 3.0), (28.0, -600e-6, 35.0), (28.0, 2.35, 0.6, 10.0)
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("TDConcrete", concrete, *strengths, 25e3, 0.4, *shrinkage, *creep, 0.0)
    ops.uniaxialMaterial("Elastic", steel, 200e3)
    ops.section("Fiber", 1)
    ops.patch("rect", concrete, 2, 1, -150.0, -150.0, 150.0, 150.0)
    for height in (-100.0, 100.0):
        ops.fiber(height, 0.0, 900.0, steel)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 3000.0)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    ops.beamIntegration("Legendre", 1, 1, 2)
    ops.element("dispBeamColumn", 1, 1, 2, 1, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, -1e6, 0.0)


@pytest.fixture(scope="module")
def td_concrete():
    """At each of `DAYS`: the shortening, and the concrete's compression."""
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError) as error:  # the latter when a system library is missing
        pytest.skip(f"OpenSeesPy cannot be imported: {error}")
    build_column(ops)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1e-3, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    ops.setTime(28.0)
    rows = []
    for step in np.diff(DAYS, prepend=0):
        ops.setCreep(int(step > 0))
        ops.integrator("LoadControl", step)
        assert ops.analyze(1) == 0
        stress = ops.eleResponse(1, "section", "1", "fiber", "75", "0", "1", "stress")[0]
        rows.append((-ops.nodeDisp(2, 2), -stress))
    ops.setCreep(0)
    return np.array(rows)


@pytest.mark.parametrize(("creep", "tolerance"), [("ACI209", 0.02), ("table", 0.002)])
def test_the_column_follows_td_concrete(td_concrete, creep, tolerance):
    assert column_history(column_models()[creep], DAYS) == pytest.approx(td_concrete, rel=tolerance)


def test_the_record_is_what_td_concrete_gives(td_concrete):
    for days, row in recorded.TD_CONCRETE.items():
        assert row == pytest.approx(td_concrete[abs(DAYS - days).argmin()], rel=1e-5)


HUMIDITY, SIZE, START = recorded.HUMIDITY, recorded.NOTIONAL_SIZE, recorded.DRYING_FROM
FCM, T0 = recorded.FCK + 8, recorded.LOADED_AT
AGES = T0 + np.array(recorded.DAYS)


def assert_recorded(code, phi, shortening):
    assert phi == pytest.approx(recorded.CREEP_COEFFICIENTS[code], rel=2e-5)
    assert 1e6 * shortening == pytest.approx(recorded.SHRINKAGE_MICROSTRAINS[code], rel=2e-5)


def test_the_record_is_what_structuralcodes_gives_for_en1992():
    cement = recorded.CEMENTS["EN1992"]
    notional = ec2.phi_0(
        ec2.phi_RH(SIZE, FCM, HUMIDITY, ec2.alpha_1(FCM), ec2.alpha_2(FCM)),
        ec2.beta_fcm(FCM),
        ec2.beta_t0(ec2.t0_adj(T0, ec2.alpha_cement(cement))),
    )
    progress = ec2.beta_c(T0, AGES, ec2.beta_H(SIZE, FCM, HUMIDITY, ec2.alpha_3(FCM)))
    basic = ec2.eps_cd_0(ec2.alpha_ds1(cement), ec2.alpha_ds2(cement), FCM, ec2.beta_RH(HUMIDITY))
    drying = ec2.eps_cd(ec2.beta_ds(AGES, START, SIZE), ec2.k_h(SIZE), basic)
    autogenous = ec2.eps_ca(ec2.beta_as(AGES), ec2.eps_ca_inf(recorded.FCK))
    assert_recorded("EN1992", ec2.phi(notional, progress), ec2.eps_cs(drying, autogenous))


def test_the_record_is_what_structuralcodes_gives_for_mc2010():
    cement = recorded.CEMENTS["MC2010"]
    adjusted = mc.t0_adj(T0, cement)
    basic = mc.phi_bc(mc.beta_bc_fcm(FCM), mc.beta_bc_t(AGES, T0, adjusted))
    drying = mc.phi_dc(
        mc.beta_dc_fcm(FCM),
        mc.beta_dc_RH(HUMIDITY, SIZE),
        mc.beta_dc_t0(adjusted),
        mc.beta_dc_t(AGES, T0, mc.beta_h(SIZE, mc.alpha_fcm(FCM)), mc.gamma_t0(adjusted)),
    )
    strain = mc.eps_cbs(mc.eps_cbs0(FCM, cement), mc.beta_bs(AGES)) + mc.eps_cds(
        mc.eps_cds0(FCM, cement),
        mc.beta_ds(AGES, START, SIZE),
        mc.beta_RH(HUMIDITY, mc.beta_s1(FCM)),
    )
    assert_recorded("MC2010", mc.phi(basic, drying, 0, FCM), -strain)
