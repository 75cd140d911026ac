"""The minimisation must catch each misprint, or its agreement would show nothing."""

import math

import pytest

from fibrespan.design import lopez_batiz
from fibrespan.verification.lopez_batiz import against_minimisation, beam
from fibrespan.verification.lopez_batiz.readings import LEAST_CHI, minima

corrected = lopez_batiz.monolithic_shear


def _no_limit_on_the_steel(a, b, cot):
    if 0.5 < a < 1 and 0.5 < b < 1:
        return 2 * math.sqrt(a * (1 - a) * b * (1 - b))
    return corrected(a, b, cot)


def _misplaced_root(a, b, cot):
    if a < 0.5 and (1 - 2 * b) * math.sqrt(a * (1 - a)) > cot * math.sqrt(b * abs(1 - b)):
        return (cot**2 + 4 * a * math.sqrt(1 - a) + (2 * b - 1) * cot) / 2
    return corrected(a, b, cot)


@pytest.mark.parametrize(
    ("name", "misprint", "verdicts"),
    [
        ("monolithic_shear", _no_limit_on_the_steel, ["fails", "agrees"]),
        ("monolithic_shear", _misplaced_root, ["fails", "agrees"]),
        ("interface_shear", lambda cohesion, clamping: cohesion, ["agrees", "fails"]),
    ],
)
def test_a_misprint_fails(monkeypatch, name, misprint, verdicts):
    monkeypatch.setattr(lopez_batiz, name, misprint)
    assert [comparison.verdict for comparison in against_minimisation()] == verdicts


def test_the_other_readings_start_from_the_work_equations():
    # At 45° χ is least with the most bars and the fewest stirrups.
    corners = [beam(0.5, 0.1, angle, friction) for angle, friction in LEAST_CHI if angle == 45]
    numerical = [each.least_joint() / each.least_monolithic() for each in corners]
    assert minima(())[:2] == pytest.approx(numerical, rel=1e-6)
