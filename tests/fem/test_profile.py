"""Tendon profiles against the closed forms of lines, parabolas and circles."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fibrespan.core.errors import InputError
from fibrespan.fem.model.profile import Profile
from fibrespan.fem.model.profile import Vertex as V


def close(computed, expected):
    assert np.shape(computed) == np.shape(expected)
    assert_allclose(computed, expected, rtol=1e-10, atol=1e-9)


def table(x, z):
    return Profile([V(*point, smooth=True) for point in zip(x, z, strict=True)])


def test_a_polygon_has_two_angles_at_each_kink():
    profile = Profile([V(0, 0), V(400, -300), V(700, -300), V(1000, -300), V(2200, 200)])
    down, up = math.atan(3 / 4), math.atan(5 / 12)
    assert profile.straight
    close(profile.breaks, [0, 400, 1000, 2200])
    close(profile.kinks, [400, 1000])
    close(profile.height([200, 800, 1600]), [-150, -300, -50])
    close(profile.length(profile.breaks), [0, 500, 1100, 2400])
    close(profile.angle(profile.breaks), [-down, 0, up, up])
    close(profile.angle(profile.breaks, before=True), [-down, -down, 0, up])
    close(profile.turn(profile.breaks), [0, down, down + up, down + up])
    close(profile.turn(profile.breaks, before=True), [0, 0, down, down + up])
    close(profile.angle(np.nextafter(400, 0)), 0)
    close(profile.angle(np.nextafter(400, 500), before=True), -down)


def test_x_is_clipped_and_keeps_its_shape():
    profile = Profile([V(100, 0), V(500, 300)])
    close(profile.height([[-1e6, 300], [500, 1e6]]), [[0, 150], [300, 300]])
    close(profile.length([[0], [900]]), [[0], [500]])
    close(profile.length(300), 250)
    close(profile.turn([]), [])


@pytest.mark.parametrize("sag", [1e-3, 650, 40_000])
@pytest.mark.parametrize("drawn", ["mid", "flat", "table"])
def test_a_parabola_however_it_is_drawn(drawn, sag):
    def height(x):
        return sag * ((x / 15_000 - 1) ** 2 - 1)

    uneven = np.array([0, 1000, 7000, 13_000, 22_000, 23_000, 30_000])
    profile = {
        "mid": Profile([V(0, 0), V(30_000, 0, mid=-sag)]),
        "flat": Profile([V(0, 0), V(15_000, -sag, flat=True), V(30_000, 0)]),
        "table": table(uneven, height(uneven)),
    }[drawn]
    x = np.linspace(0, 30_000, 41)
    bend = 2 * sag / 15_000**2
    slope = bend * (x - 15_000)
    from_apex = (slope * np.hypot(1, slope) + np.arcsinh(slope)) / (2 * bend)
    close(profile.height(x), height(x))
    close(profile.angle(x), np.arctan(slope))
    close(profile.turn(x), np.arctan(slope) - np.arctan(slope[0]))
    close(profile.length(x), from_apex - from_apex[0])
    close(profile.breaks, [0, 30_000])
    assert not profile.straight
    assert profile.kinks.size == 0


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("drawn", ["mid", "flat"])
def test_a_circle_however_it_is_drawn(drawn, side):
    def height(x):
        return side * np.sqrt(5000**2 - x**2)

    first, last = V(-3000, side * 4000), (4800, side * 1400)
    profile = {
        "mid": Profile([first, V(*last, mid=height(900), arc=True)]),
        "flat": Profile([first, V(0, side * 5000, flat=True, arc=True), V(*last, arc=True)]),
    }[drawn]
    x = np.linspace(-3000, 4800, 27)
    swept = np.arcsin(x / 5000) + math.asin(0.6)
    close(profile.height(x), height(x))
    close(profile.angle(x), -side * np.arcsin(x / 5000))
    close(profile.turn(x), swept)
    close(profile.length(x), 5000 * swept)
    close(profile.breaks, [-3000, 4800])


@pytest.mark.parametrize("arc", [False, True])
def test_a_mid_height_on_the_chord_is_a_line(arc):
    assert Profile([V(0, 0.1), V(1000, 0.7, mid=0.4, arc=arc)]).straight


@pytest.mark.parametrize(
    ("high", "stretch", "reach"),
    [({}, {}, 5000), ({}, {"inflection": 0.2}, 2000), ({"radius": 12_500}, {}, 2000)],
)
def test_reverse_parabolas_are_measured_from_the_high_point(high, stretch, reach):
    profile = Profile(
        [
            V(-10_000, -500, flat=True),
            V(0, 300, flat=True, **high, **stretch),
            V(10_000, -500, flat=True, **stretch),
        ]
    )
    x = np.linspace(-10_000, 10_000, 41)
    upper = 300 - 800 * x**2 / (reach * 10_000)
    lower = -500 + 800 * (10_000 - abs(x)) ** 2 / ((10_000 - reach) * 10_000)
    close(profile.height(x), np.where(abs(x) < reach, upper, lower))
    close(profile.breaks, [-10_000, -reach, reach, 10_000])
    close(profile.turn(10_000), 4 * math.atan(0.16))
    assert profile.kinks.size == 0


def test_reverse_arcs_have_the_radius_asked_for():
    # Radii of 1000 and 4000, each turning through the angle of a 3-4-5 triangle.
    profile = Profile([V(0, 0, flat=True, radius=1000), V(3000, -1000, flat=True, arc=True)])
    close(profile.breaks, [0, 600, 3000])
    close(profile.height([280, 600, 3000 - 1120]), [-40, -200, -1000 + 160])
    close(profile.length([600, 3000]), np.array([1000, 5000]) * math.asin(0.6))


def test_flat_points_at_one_height_are_joined_by_a_line():
    profile = Profile([V(0, 0), V(1000, -100, flat=True), V(3000, -100, flat=True), V(4000, 0)])
    close(profile.height([500, 2000, 3500]), [-75, -100, -75])
    close(profile.breaks, [0, 1000, 3000, 4000])


def test_a_radius_rounds_a_corner():
    profile = Profile([V(0, 0), V(4000, -3000, radius=3000), V(8000, -3000)])
    angle = math.atan(3 / 4)  # tan(angle / 2) = 1/3, so each tangent is 1000 long
    close(profile.breaks, [0, 3200, 5000, 8000])
    close(profile.height([1600, 5000 - 840, 6000]), [-1200, -2880, -3000])
    close(profile.length(8000), 4000 + 3000 * angle + 3000)
    close(profile.turn(profile.breaks), [0, 0, angle, angle])
    assert profile.kinks.size == 0


def test_rounded_corners_may_just_touch():
    corners = [V(800, -600, radius=3000), V(2800, -600, radius=3000)]
    profile = Profile([V(0, 0), *corners, V(3600, 0)])
    close(profile.breaks, [0, 3600])
    close(profile.length(3600), 6000 * math.atan(3 / 4))


def test_three_points_of_a_table_give_their_parabola():
    close(table([0, 1000, 4000], [0, -300, 0]).height([2000, 3000]), [-400, -300])


@pytest.mark.parametrize(
    ("x", "z"),
    [
        ([0, 1000, 2000, 3000], [0, 0, 300, 300]),
        ([0, 3000, 6000, 6500, 9000, 12_000], [0, 0, 0, 300, 300, 300]),
        ([0, 4000, 4500, 5000, 9000], [0, 10, 150, 290, 300]),
    ],
)
def test_a_table_does_not_overshoot_a_step(x, z):
    profile = table(x, z)
    close(profile.height(x), z)
    heights = profile.height(np.linspace(0, x[-1], 2001))
    assert heights.min() > -3
    assert heights.max() < 303


def test_a_table_follows_a_wave_and_counts_its_turns_both_ways():
    points, x = np.linspace(0, 20_000, 42), np.linspace(0, 20_000, 200_001)
    wave = 2 * math.pi / 20_000
    profile = table(points, 400 * np.cos(wave * points))
    assert_allclose(profile.height(x), 400 * np.cos(wave * x), atol=0.3)
    assert profile.turn(20_000) == pytest.approx(4 * math.atan(400 * wave), rel=0.02)
    polygon = np.hypot(np.diff(x), np.diff(profile.height(x))).sum()
    assert profile.length(20_000) == pytest.approx(polygon, rel=1e-9)
    assert_allclose(profile.turn(x)[1:], np.cumsum(abs(np.diff(profile.angle(x)))), atol=1e-8)
    close(profile.breaks, [0, 20_000])


def test_a_table_keeps_its_flat_points_and_meets_a_line_at_a_kink():
    smooth = [V(0, 0, smooth=True), V(900, -200, smooth=True, flat=True), V(3000, 0, smooth=True)]
    profile = Profile([*smooth, V(4000, 0)])
    close(profile.angle(900), 0)
    close(profile.kinks, [3000])


START, END, HIGH = V(0, 0), V(2000, 0), V(0, 0, flat=True)
SMOOTH = [V(0, 0, smooth=True), V(500, -50, smooth=True)]


@pytest.mark.parametrize(
    ("vertices", "message"),
    [
        ([START], "at least two points"),
        ([START, END, V(1000, 0)], r"points\[2\]: lies before points\[1\]"),
        ([START, V(0, 50), END], r"points\[1\]: has the same x as points\[0\]"),
        ([START, V(1000, math.nan)], r"points\[1\]: 'z' is not a finite"),
        ([V(0, 0, mid=0), END], r"points\[0\]: 'mid' describes the stretch before"),
        ([START, V(1000, 50, arc=True)], r"points\[1\]: 'arc' needs 'mid'"),
        ([START, V(1000, 0, mid=-600, arc=True)], r"points\[1\]: .* overhangs"),
        ([HIGH, V(1000, -1200, arc=True)], r"points\[1\]: .* overhangs"),
        ([HIGH, V(1000, -50, mid=-10)], r"points\[1\]: 'mid' contradicts 'flat'"),
        ([HIGH, V(1000, -50, inflection=0.2)], r"points\[1\]: 'inflection' needs 'flat'"),
        ([HIGH, V(1000, -50, flat=True, inflection=1)], r"points\[1\]: 'inflection' is a fraction"),
        ([HIGH, V(1000, 0, flat=True, inflection=0.2)], r"points\[1\]: 'inflection' has no effect"),
        ([HIGH, V(1000, 50, flat=True, inflection=0.2, radius=9)], r"points\[1\]: .* both set"),
        ([HIGH, V(1000, 50, flat=True, radius=10_001)], r"points\[1\]: .* does not fit"),
        ([HIGH, V(1000, -50, flat=True, radius=100)], r"points\[1\]: 'radius' on a flat point"),
        (
            [START, V(1000, 50, flat=True, radius=100), END],
            r"points\[1\]: 'radius' on a flat point",
        ),
        ([START, V(1000, 50, radius=100)], r"points\[1\]: .* an end has none"),
        ([START, V(1000, 50, radius=0), END], r"points\[1\]: 'radius' must be greater"),
        ([START, V(1000, 0, radius=100), END], r"points\[1\]: .* no corner"),
        ([START, V(1000, 50, mid=0, radius=100), END], r"points\[1\]: .* not curves"),
        ([START, V(400, -300, radius=2000), END], r"points\[1\]: .* runs past points\[0\]"),
        ([START, V(1600, -300, radius=2000), END], r"points\[1\]: .* runs past points\[2\]"),
        (
            [START, V(800, -600, radius=700), V(1200, -600, radius=700), END],
            r"points\[1\]: .* overlaps that of points\[2\]",
        ),
        ([*SMOOTH, END], r"points\[0\]: 'smooth' needs three"),
        ([*SMOOTH, V(900, 0, smooth=True, mid=5)], r"points\[2\]: 'mid' contradicts 'smooth'"),
        ([*SMOOTH, V(900, 0, smooth=True, radius=5), END], r"points\[2\]: .* not curves"),
    ],
)
def test_a_refusal_names_the_point(vertices, message):
    with pytest.raises(InputError, match=message):
        Profile(vertices)
