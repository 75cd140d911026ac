"""A tendon's profile, in mm: from the points that an engineer draws to the curves between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import InputError, entry_name
from ...core.kernel import Flags, Floats, Ints

ROUND_OFF = 1e-10  # a change of slope smaller than this is no change
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(8)


class Piece(NamedTuple):
    """A curve from (x, z) to the start of the next piece: a polynomial, or a circular arc."""

    x: float
    z: float
    slope: float
    quadratic: float = 0.0
    cubic: float = 0.0
    arc_curvature: float = 0.0  # positive when concave upwards; zero for a polynomial
    continues: bool = False  # part of the same curve as the piece before


def parabola(x: float, z: float, run: float, first_slope: float, last_slope: float) -> Piece:
    """The parabola with these slopes at the two ends of a horizontal run."""
    change = last_slope - first_slope
    return Piece(x, z, first_slope, quadratic=change / (2 * run) if abs(change) > ROUND_OFF else 0)


def arc(x: float, z: float, run: float, first_angle: float, last_angle: float) -> Piece:
    """The circular arc with these angles at the two ends of a horizontal run."""
    change = math.sin(last_angle) - math.sin(first_angle)
    curvature = change / run if abs(change) > ROUND_OFF else 0
    return Piece(x, z, math.tan(first_angle), arc_curvature=curvature)


def spline(x: Floats, z: Floats, flat: Flags) -> list[Piece]:
    """Cubics through three or more points, with a continuous slope that is zero where `flat`."""
    runs = np.diff(x)
    chords = np.diff(z) / runs
    slopes = np.zeros_like(x)
    slopes[1:-1] = _inner_slopes(runs, chords)
    slopes[flat] = 0
    # The end intervals are parabolas.
    slopes[[0, -1]] = 2 * chords[[0, -1]] - slopes[[1, -2]]
    slopes[flat] = 0
    first, last = slopes[:-1] - chords, slopes[1:] - chords
    straight = np.maximum(abs(first), abs(last)) < ROUND_OFF
    quadratic = np.where(straight, 0, -(2 * first + last) / runs)
    cubic = np.where(straight, 0, (first + last) / runs**2)
    return [
        Piece(x[i], z[i], slopes[i], quadratic[i], cubic[i], continues=i > 0)
        for i in range(len(runs))
    ]


def _inner_slopes(runs: Floats, chords: Floats) -> Floats:
    """Akima's slopes, weighted to be exact for a parabola at any spacing, then limited."""
    bends = np.diff(chords) / (runs[:-1] + runs[1:])
    # The side that bends less has more say, so a straight stretch of the table stays straight.
    sizes = np.pad(abs(bends), 1, mode="edge") + 1e-3 * ROUND_OFF / runs.sum()
    left, right = sizes[2:] * runs[1:], sizes[:-2] * runs[:-1]
    slopes = (left * chords[:-1] + right * chords[1:]) / (left + right)

    # The usual monotone limit would cut off a parabola's apex, so it is widened to the slope
    # on which the parabolas from both sides agree.
    padded = np.pad(bends, 1, mode="reflect")
    change = _smaller(padded[:-1], padded[1:]) * runs
    agreed = _smaller((chords + change)[:-1], (chords - change)[1:])
    limits = [np.zeros_like(slopes), 3 * _smaller(chords[:-1], chords[1:]), 1.5 * agreed]
    limited: Floats = np.clip(slopes, np.min(limits, axis=0), np.max(limits, axis=0))
    return limited


def _smaller(one: Floats, other: Floats) -> Floats:
    """The one nearer to zero, or zero where their signs differ."""
    return np.where(one * other > 0, np.where(abs(one) < abs(other), one, other), 0.0)


def subdivided(piece: Piece, end: float) -> list[Piece]:
    """The same curve in parts that each turn one way, and gently enough for one Gauss rule."""
    x, z, slope, quadratic, cubic = piece[:5]
    if not quadratic and not cubic:
        return [piece]
    run = end - x
    slope_range = 2 * run * max(abs(quadratic), abs(quadratic + 3 * cubic * run))
    count = min(math.ceil(2 * slope_range), 1000)
    cuts = {run * i / count for i in range(1, count)}
    if cubic and 1e-6 < -quadratic / (3 * cubic * run) < 1 - 1e-6:
        cuts.add(-quadratic / (3 * cubic))
    return [piece] + [
        Piece(
            x + t,
            z + t * (slope + t * (quadratic + t * cubic)),
            slope + t * (2 * quadratic + 3 * t * cubic),
            quadratic + 3 * t * cubic,
            cubic,
            continues=True,
        )
        for t in sorted(cuts)
    ]


@dataclass(frozen=True)
class Vertex:
    """A point of a profile. `mid`, `arc` and `inflection` describe the stretch that leads to it.

    Attributes:
        x: The distance along the member.
        z: The height above the member's axis.
        mid: The height half-way from the previous vertex, which makes the stretch a parabola.
        arc: Use circular arcs in place of parabolas.
        flat: A high or low point, where the slope is zero.
        inflection: Between two flat vertices, where the curve reverses, as a fraction of their
            distance measured from the higher one; 0.5 if absent.
        radius: Rounds the corner between two straight stretches. On a flat vertex it is the
            radius of curvature there of the reverse curve to each lower flat neighbour.
        smooth: Consecutive smooth vertices form a table, which is joined by a spline.
    """

    x: float
    z: float
    mid: float | None = None
    arc: bool = False
    flat: bool = False
    inflection: float | None = None
    radius: float | None = None
    smooth: bool = False


def pieces_through(vertices: Sequence[Vertex]) -> list[Piece]:
    """The pieces of a profile, in order of x."""
    _check_values(vertices)
    tabulated = _tables(vertices)
    stretches = []
    for number, (previous, vertex) in enumerate(pairwise(vertices), start=2):
        _check_stretch_keys(previous, vertex, number)
        stretches.append(tabulated.get(number) or _stretch(previous, vertex, number))
    return _with_rounded_corners(vertices, stretches)


def _point(number: int) -> str:
    return entry_name("point", number - 1)


def _point_error(number: int, text: str) -> InputError:
    return InputError(f"{_point(number)}: {text}")


def _check_values(vertices: Sequence[Vertex]) -> None:
    if len(vertices) < 2:
        raise InputError("a profile needs at least two points; give one for each end")
    for number, vertex in enumerate(vertices, start=1):
        for key in ("x", "z", "mid", "inflection", "radius"):
            if not math.isfinite(getattr(vertex, key) or 0):
                raise _point_error(number, f"'{key}' is not a finite number; give one")
        if vertex.radius is not None and vertex.radius <= 0:
            raise _point_error(
                number, "'radius' must be greater than zero; omit it for a sharp corner"
            )
        if vertex.inflection is not None and not ROUND_OFF < vertex.inflection < 1 - ROUND_OFF:
            raise _point_error(
                number, "'inflection' is a fraction; give more than 0 and less than 1"
            )
    tolerance = ROUND_OFF * max(abs(vertex.x) for vertex in vertices)
    for number, (previous, vertex) in enumerate(pairwise(vertices), start=2):
        if abs(vertex.x - previous.x) <= tolerance:
            raise _point_error(
                number, f"has the same x as {_point(number - 1)}; move or remove one"
            )
        if vertex.x < previous.x:
            raise _point_error(
                number,
                f"lies before {_point(number - 1)}; list the points in order of increasing x",
            )
    for key in _stretch_keys(vertices[0]):
        raise _point_error(
            1, f"'{key}' describes the stretch before a point; move it to the next point"
        )


def _stretch_keys(vertex: Vertex) -> list[str]:
    given = {"mid": vertex.mid, "arc": vertex.arc or None, "inflection": vertex.inflection}
    return [key for key, value in given.items() if value is not None]


def _is_level(previous: Vertex, vertex: Vertex) -> bool:
    return abs(vertex.z - previous.z) <= ROUND_OFF * (vertex.x - previous.x)


def _check_stretch_keys(previous: Vertex, vertex: Vertex, number: int) -> None:
    any_flat = previous.flat or vertex.flat
    for key in _stretch_keys(vertex):
        if previous.smooth and vertex.smooth:
            raise _point_error(
                number, f"'{key}' contradicts 'smooth', which sets the curve; remove one"
            )
        if key == "mid" and any_flat:
            raise _point_error(
                number, "'mid' contradicts 'flat' at an end of its stretch; remove one"
            )
        if key == "inflection" and not (previous.flat and vertex.flat):
            raise _point_error(
                number, f"'inflection' needs 'flat' here and on {_point(number - 1)}; or remove it"
            )
        if any_flat and _is_level(previous, vertex):
            raise _point_error(number, f"'{key}' has no effect on a level stretch; remove it")
    if vertex.arc and vertex.mid is None and not any_flat:
        raise _point_error(number, "'arc' needs 'mid', or 'flat' at an end of its stretch; add one")


def _tables(vertices: Sequence[Vertex]) -> dict[int, list[Piece]]:
    """The stretches inside tables, by the number of the point that each leads to."""
    stretches: dict[int, list[Piece]] = {}
    for smooth, run in groupby(enumerate(vertices, start=1), key=lambda item: item[1].smooth):
        if not smooth:
            continue
        numbers, table = zip(*run, strict=True)
        if len(table) < 3:
            raise _point_error(
                numbers[0], "'smooth' needs three or more points in a row; add some or remove it"
            )
        x, z = np.array([(vertex.x, vertex.z) for vertex in table], dtype=float).T
        pieces = spline(x, z, np.array([vertex.flat for vertex in table], dtype=bool))
        stretches |= {number: [piece] for number, piece in zip(numbers[1:], pieces, strict=True)}
    return stretches


def _stretch(previous: Vertex, vertex: Vertex, number: int) -> list[Piece]:
    """The pieces that lead to point `number`."""
    x, z = previous.x, previous.z
    run, rise = vertex.x - x, vertex.z - z
    # A parabola's chord has the mean of its end slopes, and an arc's the mean of its end angles,
    # so one construction serves both.
    curve = arc if vertex.arc else parabola
    direction = math.atan if vertex.arc else float
    chord = direction(rise / run)
    if vertex.mid is not None:
        turn = direction(2 * (vertex.z - vertex.mid) / run) - direction(2 * (vertex.mid - z) / run)
        first, last = chord - turn, chord + turn
    elif previous.flat or vertex.flat:
        first, last = (0.0, 2 * chord) if previous.flat else (2 * chord, 0.0)
    else:
        return [Piece(x, z, chord)]
    if vertex.arc and max(abs(first), abs(last)) > math.pi / 2 - 1e-3:
        raise _point_error(
            number, "the arc that leads here turns vertical or overhangs; make it shallower"
        )
    if not (previous.flat and vertex.flat) or _is_level(previous, vertex):
        return [curve(x, z, run, first, last)]
    # Tangent curves with level ends meet on the chord.
    fraction = _inflection(previous, vertex, number)
    share = fraction if rise < 0 else 1 - fraction
    return [
        curve(x, z, share * run, 0.0, last),
        curve(x + share * run, z + share * rise, (1 - share) * run, last, 0.0),
    ]


def _inflection(previous: Vertex, vertex: Vertex, number: int) -> float:
    """Where the curve between two flat vertices reverses, as a fraction from the higher."""
    higher, its_number = (previous, number - 1) if previous.z > vertex.z else (vertex, number)
    if higher.radius is None:
        return 0.5 if vertex.inflection is None else vertex.inflection
    if vertex.inflection is not None:
        raise _point_error(
            number,
            f"'inflection' and the 'radius' of {_point(its_number)} both set the reverse curve; "
            "remove one",
        )
    run, drop = vertex.x - previous.x, abs(vertex.z - previous.z)
    fraction = 2 * higher.radius * drop / (run**2 + (drop**2 if vertex.arc else 0))
    if fraction > 1 - ROUND_OFF:
        raise _point_error(
            its_number,
            f"the reverse curve does not fit between {_point(number - 1)} and {_point(number)}; "
            "give a smaller 'radius'",
        )
    return fraction


def _check_reverse_radius(vertices: Sequence[Vertex], index: int) -> None:
    vertex = vertices[index]
    if not any(
        one.flat
        and other.flat
        and not (one.smooth and other.smooth)
        and not _is_level(one, other)
        and vertex.z == max(one.z, other.z)
        for one, other in pairwise(vertices[max(index - 1, 0) : index + 2])
    ):
        raise _point_error(
            index + 1,
            "'radius' on a flat point sets the reverse curve to a lower flat point next to it, "
            "and there is no such curve; remove it",
        )


def _fillet(
    vertices: Sequence[Vertex], stretches: list[list[Piece]], index: int
) -> tuple[Piece, float] | None:
    """The arc that rounds the corner at a vertex, and the x at which it ends."""
    vertex = vertices[index]
    number = index + 1
    if vertex.radius is None:
        return None
    if vertex.flat:
        _check_reverse_radius(vertices, index)
        return None
    if index in (0, len(stretches)):
        raise _point_error(number, "'radius' rounds a corner, and an end has none; remove it")
    before, after = stretches[index - 1][0], stretches[index][0]
    if vertex.smooth or any(p.quadratic or p.arc_curvature for p in (before, after)):
        raise _point_error(
            number, "'radius' rounds a corner between straight stretches, not curves; remove it"
        )
    first, last = math.atan(before.slope), math.atan(after.slope)
    if abs(last - first) < ROUND_OFF:
        raise _point_error(number, "'radius' has no effect, as there is no corner here; remove it")
    tangent = vertex.radius * math.tan(abs(last - first) / 2)
    start, end = vertex.x - tangent * math.cos(first), vertex.x + tangent * math.cos(last)
    return arc(start, vertex.z - tangent * math.sin(first), end - start, first, last), end


def _with_rounded_corners(vertices: Sequence[Vertex], stretches: list[list[Piece]]) -> list[Piece]:
    fillets = [_fillet(vertices, stretches, index) for index in range(len(vertices))]
    pieces = []
    for index, (first, *rest) in enumerate(stretches):
        behind = fillets[index]
        ahead = fillets[index + 1]
        number = index + 1
        start = behind[1] if behind else first.x
        end = ahead[0].x if ahead else vertices[index + 1].x
        tolerance = ROUND_OFF * (vertices[index + 1].x - first.x)
        if end < start - tolerance:
            if behind and ahead:
                text = f"its rounded corner overlaps that of {_point(number + 1)}"
                raise _point_error(number, f"{text}; give one of them a smaller 'radius'")
            corner, other = (number, number + 1) if behind else (number + 1, number)
            raise _point_error(
                corner, f"its rounded corner runs past {_point(other)}; reduce 'radius'"
            )
        if end > start + tolerance:
            pieces += [first._replace(x=start, z=first.z + first.slope * (start - first.x)), *rest]
        if ahead:
            pieces.append(ahead[0])
    return pieces


class Profile:
    """A tendon's height along its member. Every method takes arrays, and clips x to the ends.

    It is straight between vertices, unless they ask for a curve. From a flat vertex to an
    ordinary one it is a parabola with its apex at the first, and between two flat ones it is
    two tangent parabolas.

    Attributes:
        start: The x of the first vertex.
        end: The x of the last.
        breaks: The ends, and each x where the slope or the curvature jumps outside a table.
        kinks: The inner breaks where the slope jumps.
        straight: Whether every piece is a straight line.
    """

    def __init__(self, vertices: Sequence[Vertex]) -> None:
        whole = pieces_through(vertices)
        self.start: float = float(vertices[0].x)
        self.end: float = float(vertices[-1].x)
        ends = [piece.x for piece in whole[1:]] + [self.end]
        pieces = [part for pair in zip(whole, ends, strict=True) for part in subdivided(*pair)]
        columns: list[Floats] = list(np.array(pieces, dtype=float).T)
        self._x, self._z, self._slope = columns[:3]
        self._quadratic, self._cubic, self._arc_curvature = columns[3:6]
        self._first_angle = np.arctan(self._slope)
        self.straight: bool = not np.any([self._quadratic, self._cubic, self._arc_curvature])

        every = np.arange(len(pieces))
        runs = np.diff(self._x, append=self.end)
        last_angle = self._angle(every, runs)
        corners = abs(self._first_angle[1:] - last_angle[:-1])
        kinked = corners > 10 * ROUND_OFF
        turns = abs(last_angle - self._first_angle)[:-1] + corners * kinked
        self._turn_before = np.append(0.0, np.cumsum(turns))
        self._length_before = np.append(0.0, np.cumsum(self._length(every, runs)[:-1]))

        jumps = self._curvature(every, 0 * runs)[1:] - self._curvature(every, runs)[:-1]
        bent = abs(jumps) * (self.end - self.start) > 10 * ROUND_OFF
        separate = np.array([not piece.continues for piece in pieces[1:]], dtype=bool)
        inner = self._x[1:]
        self.kinks: Floats = inner[kinked]
        self.breaks: Floats = np.r_[self.start, inner[kinked | (bent & separate)], self.end]

    def height(self, x: ArrayLike) -> Floats:
        """The height above the member's axis."""
        piece, run = self._locate(x)
        chord = np.where(
            self._arc_curvature[piece] != 0,
            np.tan((self._first_angle[piece] + self._angle(piece, run)) / 2),
            self._slope[piece] + run * (self._quadratic[piece] + run * self._cubic[piece]),
        )
        height: Floats = self._z[piece] + run * chord
        return height

    def angle(self, x: ArrayLike, before: bool = False) -> Floats:
        """atan(dz/dx). At a kink it is the value just after it, or just `before`."""
        return self._angle(*self._locate(x, before))

    def length(self, x: ArrayLike) -> Floats:
        """The length along the curve from the start."""
        piece, run = self._locate(x)
        length: Floats = self._length_before[piece] + self._length(piece, run)
        return length

    def turn(self, x: ArrayLike, before: bool = False) -> Floats:
        """The sum of |change of angle| from the start. A kink at x counts, unless `before`."""
        piece, run = self._locate(x, before)
        within = abs(self._angle(piece, run) - self._first_angle[piece])
        turn: Floats = self._turn_before[piece] + within
        return turn

    def _locate(self, x: ArrayLike, before: bool = False) -> tuple[Ints, Floats]:
        """The piece that holds each x, and the horizontal run from that piece's start."""
        inside = np.clip(np.asarray(x, dtype=float), self.start, self.end)
        # An x that misses a kink by round-off still gets the side that was asked for.
        nudge = 1e-13 * max(abs(self.start), abs(self.end))
        piece = np.searchsorted(self._x[1:], inside + (-nudge if before else nudge))
        return piece, inside - self._x[piece]

    def _polynomial_slope(self, piece: Ints, run: Floats) -> Floats:
        bend = 2 * self._quadratic[piece] + 3 * run * self._cubic[piece]
        return self._slope[piece] + run * bend

    def _angle(self, piece: Ints, run: Floats) -> Floats:
        curvature = self._arc_curvature[piece]
        on_arc = np.arcsin(np.sin(self._first_angle[piece]) + curvature * run)
        return np.where(curvature != 0, on_arc, np.arctan(self._polynomial_slope(piece, run)))

    def _curvature(self, piece: Ints, run: Floats) -> Floats:
        second_derivative = 2 * self._quadratic[piece] + 6 * run * self._cubic[piece]
        cosine: Floats = np.cos(self._angle(piece, run))
        return self._arc_curvature[piece] + second_derivative * cosine**3

    def _length(self, piece: Ints, run: Floats) -> Floats:
        stations = run[..., None] * (1 + _GAUSS_POINTS) / 2
        stretch = np.hypot(1, self._polynomial_slope(piece[..., None], stations))
        # From the chord, since angle ÷ curvature loses its digits on a shallow arc.
        first, last = self._first_angle[piece], self._angle(piece, run)
        on_arc = run / np.cos((first + last) / 2) / np.sinc((last - first) / (2 * np.pi))
        return np.where(
            self._arc_curvature[piece] != 0, on_arc, run * (stretch @ _GAUSS_WEIGHTS) / 2
        )
