"""Saint-Venant torsion against closed forms and sectionproperties."""

import numpy as np
import pytest
from pytest import approx
from twisted_sections import SECTIONS, block, plain

from fibrespan.fem.mesh.saint_venant import twist_properties
from fibrespan.fem.model.shapes import Circle, Outline

# GJ and Trefftz's centre from sectionproperties 3.10.2, as twisted_sections.py prints them.
PEER = {
    "i": (1.47300e06, -0.00, 142.74),
    "channel": (8.34627e04, -34.15, 150.00),
    "angle": (4.07443e04, 3.97, 4.48),
    "stocky angle": (1.64117e09, 113.55, 147.23),
    "thick box": (6.69920e09, 323.60, 200.00),
    "box girder": (1.13629e13, 0.04, 1280.62),
    "three cells": (3.73920e12, 2946.95, 831.54),
    "plate girder": (2.61071e14, -0.00, 3062.75),
    "closed trough": (1.04338e16, -19.65, 1276.08),
}
ODD = np.arange(1, 400, 2)


def twist(shapes, move=lambda points: points):
    def ring(points):
        return move(np.array(points, dtype=float))

    return twist_properties(
        tuple(
            (Outline(ring(outer), tuple(map(ring, holes))), e, g) for outer, holes, e, g in shapes
        )
    )


def turned(points):
    return points @ np.array([[0.8, 0.6], [-0.6, 0.8]]) + (1234.5, -77.7)


def rectangle_constant(long, short):
    series = (np.tanh(ODD * np.pi * long / short / 2) / ODD**5).sum()
    return long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series)


def circle(diameter, inner=None):
    shape = Circle(material="any", diameter=diameter, inner_diameter=inner, z=-diameter / 2)
    return shape.outline


@pytest.mark.parametrize("aspect", [1, 1.5, 2, 4, 10, 30, 100, 300, 1e4])
def test_a_rectangle_follows_the_series(aspect):
    found = twist([(block(0, 0, 10 * aspect, 10), (), 7.0, 3.0)])
    assert found.stiffness == approx(3 * rectangle_constant(10 * aspect, 10), rel=3e-3)
    series = (1 / ODD**2 / np.cosh(np.minimum(ODD * np.pi * aspect / 2, 50))).sum()
    assert found.stress == approx([30 * (1 - 8 / np.pi**2 * series)], rel=0.05)


@pytest.mark.parametrize("inner", [None, 50.0, 98.0])
def test_a_circle_has_its_polar_moment(inner):
    found = twist_properties(((circle(100.0, inner), 2.0, 1.0),))
    assert found.stiffness == approx(np.pi / 32 * (100**4 - (inner or 0) ** 4), rel=1e-3)
    assert found.stress == approx([50], rel=0.01)


def test_a_filled_tube_adds_its_materials():
    found = twist_properties(((circle(100.0, 90.0), 20.0, 8.0), (circle(90.0), 3.0, 1.0)))
    assert found.stiffness == approx(np.pi / 32 * (8 * 100**4 - 7 * 90**4), rel=1e-3)
    assert found.stress == approx([8 * 50, 45], rel=0.01)


def test_an_ellipse_warps():
    angles = np.linspace(0, 2 * np.pi, 180, endpoint=False)
    found = twist(plain(np.column_stack((3 * np.cos(angles), np.sin(angles)))))
    assert found.stiffness == approx(np.pi * 27 / 10, rel=3e-3)


def test_a_thin_box_follows_bredt():
    found = twist(plain(block(-1, -1, 2001, 1001), block(1, 1, 1999, 999)))
    flow = 2 * 2e6 / (6000 / 2)
    assert found.stiffness == approx(2 * 2e6 * flow, rel=4e-3)
    assert found.stress == approx([flow / 2], rel=0.02)


def test_two_thin_cells_follow_bredt():
    cells = block(1, 1, 999, 999), block(1001, 1, 2999, 999)
    areas = np.array([1e6, 2e6])
    flows = np.linalg.solve(np.array([[4000, -1000], [-1000, 6000]]) / 2, 2 * areas)
    found = twist(plain(block(-1, -1, 3001, 1001), *cells))
    assert found.stiffness == approx(2 * areas @ flows, rel=4e-3)


@pytest.mark.parametrize("name", SECTIONS)
def test_it_agrees_with_sectionproperties(name):
    stiffness, *centre = PEER[name]
    size = np.ptp(np.vstack([outer for outer, *_ in SECTIONS[name]]), axis=0).max()
    found = twist(SECTIONS[name])
    assert found.stiffness == approx(stiffness, rel=4e-3)
    assert found.centre == approx(centre, abs=5e-4 * size)
    askew = twist(SECTIONS[name], turned)
    assert askew.stiffness == approx(stiffness, rel=4e-3)
    assert askew.centre == approx(turned(np.array(centre)), abs=5e-4 * size)


@pytest.mark.parametrize(("name", "axis", "line"), [("box girder", 0, 0), ("channel", 1, 150)])
def test_the_centre_lies_on_a_line_of_symmetry(name, axis, line):
    found = twist(SECTIONS[name], lambda points: points + 0.1)
    assert found.centre[axis] == approx(line + 0.1, abs=1e-10)


def test_the_stress_is_not_that_of_a_sharp_corner():
    """In an open section it is G times the thickest wall."""
    assert twist(SECTIONS["i"]).stress == approx([20], rel=0.02)


@pytest.mark.parametrize("gap", [0.0, 1e-11, -1e-11, -30.0])
def test_parts_that_touch_or_overlap_are_one(gap):
    parts = [block(0, 0, 200, 100), block(0, 100 + gap, 70, 300), block(70, 100, 200, 300)]
    found = twist([(part, (), 1.0, 1.0) for part in parts], turned)
    assert found.stiffness == approx(rectangle_constant(300, 200), rel=3e-3)


@pytest.mark.parametrize("gap", [0.01, 500.0])
def test_parts_that_are_apart_share_the_twist(gap):
    found = twist(
        [(block(0, 0, 100, 300), (), 3, 2), (block(100 + gap, 0, 200 + gap, 300), (), 1, 1)]
    )
    assert found.stiffness == approx(3 * rectangle_constant(300, 100), rel=3e-3)
    assert found.centre == approx((50 + (100 + gap) / 4, 150), abs=0.2)


def test_contact_at_points_closes_no_cell():
    squares = [block(y, z, y + 1, z + 1) for y, z in ((1, 0), (0, 1), (2, 1), (1, 2))]
    found = twist([(square, (), 1.0, 1.0) for square in squares])
    assert found.stiffness == approx(4 * rectangle_constant(1, 1), rel=3e-3)


def test_the_stiffer_of_two_overlapping_parts_fills_the_space():
    found = twist_properties(((circle(60.0), 20.0, 8.0), (circle(100.0), 3.0, 1.0)))
    assert found.stiffness == approx(np.pi / 32 * (100**4 + 7 * 60**4), rel=1e-3)


def test_equal_outlines_are_solved_once():
    assert twist(SECTIONS["angle"]) is twist(SECTIONS["angle"])
