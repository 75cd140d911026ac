"""Time stepping against the exact solution, on girders that the registered case leaves out."""

from dataclasses import replace

import pytest

from fibrespan.verification.fujimaki import table_2_girder
from fibrespan.verification.fujimaki.case import history_errors
from fibrespan.verification.fujimaki.finite_elements import step_through
from fibrespan.verification.fujimaki.trends import Trend


@pytest.mark.parametrize("spans", [3, 5])
def test_other_numbers_of_spans_with_a_slab_connected_later(spans):
    stepped = step_through(replace(table_2_girder(2, spans), connection_age=90))
    assert max(history_errors(stepped).values()) < 0.2


def test_a_slightly_different_rate_of_creep_is_noticed():
    girder = table_2_girder(2)
    stepped = step_through(replace(girder, viscosity=1.05 * girder.viscosity))
    assert max(history_errors(stepped._replace(girder=girder)).values()) > 0.2


@pytest.mark.parametrize(
    ("claim", "holds", "fails"),
    [
        ("rises", 2.1, 1.9),
        ("falls", 1.9, 2.1),
        ("hardly changes", 1.92, 1.88),
        ("changes a little", 2.3, 2.5),
    ],
)
def test_a_trend_is_judged_by_its_claim(claim, holds, fails):
    assert Trend("ψ_D", claim, "ξ", 2.0, holds).confirmed
    assert not Trend("ψ_D", claim, "ξ", 2.0, fails).confirmed
