"""The two staged examples, against the estimates that a bridge engineer would make of them."""

from importlib.resources import files

import numpy as np
import pytest
from pytest import approx

from fibrespan import fem

GRAVITY = 9.80665e-3  # kN per kg


def ran(name):
    return fem.read_model(str(files("fibrespan.examples") / f"{name}.toml")).run()


def area_centroid_inertia(*plates):
    """Of (width, depth) rectangles, stacked from the soffit up."""
    widths, depths = np.array(plates).T
    areas, heights = widths * depths, np.cumsum(depths) - depths / 2
    centroid = areas @ heights / areas.sum()
    return areas.sum(), centroid, areas @ ((heights - centroid) ** 2 + depths**2 / 12)


class TestPrecastSlab:
    STEEL = (0.65, 0.045), (0.016, 1.72), (0.5, 0.035)

    @pytest.fixture(scope="class")
    @classmethod
    def results(cls):
        return ran("precast_slab")

    def test_the_steel_alone_carries_the_panels(self, results):
        area, _, inertia = area_centroid_inertia(*self.STEEL)
        weight, x, span = GRAVITY * (7850 * area + 2500 * 0.75), 16, 40
        propped = weight * x * (span**3 - 3 * span * x**2 + 2 * x**3) / (48 * 210e6 * inertia)
        assert results.value("deflection", stage="panels") == approx(-propped, rel=0.005)

    def test_the_slab_keeps_all_the_prestress_until_it_is_connected(self, results):
        force = results.value("force", tendon="cable", x=40, stage="prestress")
        assert force == approx(0.97 * 5700 * np.exp(-0.04), rel=0.01)  # friction, and early losses
        assert results.value("slab_force", stage="prestress") == approx(-force, rel=1e-3)
        # Half of the slab shortens elastically, by half as much again in creep, and by shrinkage.
        shortening = 40 * (1.55 * 5500 / (0.75 * 39e6) + 50e-6)
        assert results.value("end_slip", stage="prestress") == approx(shortening, rel=0.1)

    def test_the_slab_stays_compressed_over_the_pier_with_the_studs_elastic(self, results):
        assert -3 < results.value("slab_stress") < -2
        assert not results.events


class TestBalancedCantilever:
    WEIGHT = GRAVITY * 2500 * area_centroid_inertia((6, 0.35), (0.9, 2.37), (12, 0.28))[0]

    @pytest.fixture(scope="class")
    @classmethod
    def results(cls):
        return ran("balanced_cantilever")

    @staticmethod
    def moment(results, stage, member, x):
        """Of the concrete and the tendons together."""
        return results.value("My_total", member=member, x=x, stage=stage)

    @pytest.mark.parametrize(("stage", "arm"), [("pair 1", 13), ("pair 2", 21), ("pair 3", 29)])
    def test_the_pier_moment_is_that_of_a_cantilever(self, results, stage, arm):
        expected = -self.WEIGHT * arm**2 / 2
        assert self.moment(results, stage, "head", 5) == approx(expected, rel=1e-3)

    def test_it_stays_compressed_in_service(self, results):
        for member in results.model.to_dict()["members"]:
            x = results.nodes(member)[:, None]
            stress = results.value("stress", member=member, x=x, z=[0, 3], stage="service")
            assert -0.45 * 45 < stress.min() < stress.max() < 1
        assert {event.stage for event in results.events} == {"overload"}

    def test_the_tendons_lose_a_usual_share(self, results):
        assert 0.06 < 1 - results.value("top_tendon", stage="service") / 14500 < 0.15

    def test_it_fails_near_the_load_of_its_mechanism(self, results):
        # Steel at yield or at its force, times its depth less half the depth of the stress block.
        over_the_pier = 28.5 * 1750 * 2.65 + 24.1 * 500 * 2.65 + 19_000 * 2.3
        at_midspan = 25.1 * 500 * 2.8 + 19_000 * 2.42
        collapse = 8 * (over_the_pier + at_midspan) / 60**2 - self.WEIGHT - 40
        assert results.stages[-1].ended == "concrete crushed in head at x = 5 m"
        assert results.stages[-1].load_factor == approx(collapse, rel=0.1)
