"""The five tested beams, taken to crushing, against Table 2 and the independent calculation."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from ...core.kernel import Floats
from ...fem import Model, Results
from .. import Comparison, Findings, KnownDifference, Plot, Table, shipped_model
from ..comparison import Kind

DEPTH, TENDON_DEPTH = 325.0, 250.0  # mm, as in the model files
_KN_PER_TF = 9.80665


def keys_of(number: int) -> dict[str, Any]:
    """The keys of a tested beam's model, free to edit."""
    return shipped_model("tsuchida", f"beam{number}").to_dict()


@dataclass(frozen=True)
class Specimen:
    """Forces are in tf and lengths in mm. Histories run from the start of the test."""

    keys: dict[str, Any]

    @cached_property
    def results(self) -> Results:
        """The analysis, which must end by crushing."""
        results = Model(**self.keys).run()
        if not any(event.kind == "crushing" for event in results.events):
            raise RuntimeError(f"the beam did not crush: {results.stages[-1].ended}")
        return results

    @property
    def loads(self) -> Floats:
        """The test load at each step."""
        return self.results.load_factors("test")

    @property
    def load(self) -> float:
        """The test load at crushing."""
        return float(self.loads[-1])

    @property
    def deflections(self) -> Floats:
        """At midspan, downwards from the cambered beam."""
        return -self._gained("uz", member="beam", x=self._midspan)

    @property
    def tendon_force(self) -> float:
        """Of all the tendons together, at midspan."""
        forces = (
            self.results.value("force", tendon=name, x=self._midspan)
            for name in self.keys["tendons"]
        )
        return float(sum(forces) / _KN_PER_TF)

    @property
    def drop(self) -> float:
        """The share of its peak that the load has lost at crushing."""
        return 1 - self.load / float(self.loads.max())

    @property
    def depth_factor(self) -> float:
        """R_d, equation 1: the tendon's depth in the critical section over its depth as drawn."""
        drawn, final = (self._tendon_depth(self._critical_section, step) for step in (0, -1))
        return final / drawn

    @property
    def strain_factor(self) -> float:
        """Ω, equation 2: the strain that the test adds to the tendon, over what it adds to the
        concrete of the critical section at the tendon's depth as drawn."""
        x = self._critical_section
        tendon = self._gained("strain", tendon="cable", x=x)
        concrete = self._gained("strain", member="beam", x=x, z=DEPTH - self._tendon_depth(x, 0))
        return float(tendon[-1] / concrete[-1])

    @property
    def elements(self) -> int:
        """The number of elements in the beam."""
        return len(self.results.nodes("beam")) - 1

    def refined(self, times: int) -> "Specimen":
        """The same beam with this many times as many equal elements."""
        beam = self.keys["members"]["beam"] | {"elements": times * self.elements}
        return Specimen(self.keys | {"members": {"beam": beam}})

    def in_small_geometry(self) -> "Specimen":
        """The same beam by first-order theory."""
        return Specimen(self.keys | {"geometry": "small"})

    @property
    def _midspan(self) -> float:
        return float(self.keys["members"]["beam"]["end"][0] / 2)

    @property
    def _critical_section(self) -> float:
        x = self.results.events[-1].x
        assert x is not None
        return x

    def _gained(self, quantity: str, **place: Any) -> Floats:
        history = self.results.history(quantity, stage="test", **place)
        return history - float(history[0])

    def _tendon_depth(self, x: float, step: int) -> float:
        def eccentricity(x: float, step: int) -> float:
            return float(self.results.value("eccentricity", tendon="cable", x=x, step=step))

        return TENDON_DEPTH - eccentricity(self._midspan, 0) + eccentricity(x, step)


Specimens = dict[int, Specimen]  # by the beam's number


class Printed(NamedTuple):
    """A row of Table 2 in tf, with the headings of the tendon forces put right."""

    measured_load: float
    calculated_load: float
    measured_force: float
    calculated_force: float


class Independent(NamedTuple):
    """A section-by-section calculation on the same inputs, which shares no code with this."""

    load: float
    force: float
    deflection: float
    depth_factor: float


PRINTED = {
    1: Printed(9.3, 9.3, 37.4, 38.8),
    2: Printed(8.6, 8.6, 37.9, 37.7),
    3: Printed(10.0, 10.6, 36.4, 42.3),
    4: Printed(10.9, 10.8, 39.5, 43.5),
    5: Printed(9.5, 9.6, 40.7, 41.3),
}
INDEPENDENT = {
    1: Independent(9.49, 39.3, 74.2, 0.923),
    2: Independent(8.76, 38.9, 74.7, 0.851),
    3: Independent(10.23, 39.5, 100, 1.0),
    4: Independent(10.34, 40.1, 107, 1.0),
}
_INDEPENDENT_RATIO, _SMALL_GEOMETRY_LOAD = 0.923, 10.6
_BONDED = 4, 5  # their measured tendon forces are only lower bounds
DEPTH_FACTOR_TOLERANCE = 0.01

_ASSUMED_PRESTRESS = KnownDifference(
    "The prestress and the section are assumed. The independent calculation on the same inputs "
    "is also above the measured force, as is the paper's own, by 16%.",
    bound=0.10,
)
_ASSUMED_STRAND = KnownDifference(
    "The strand has yielded, so its force is set by the assumed yield stress and hardening. The "
    "paper's strand, whose law is not printed, carries more.",
    bound=0.10,
)
_KNOWN_FORCES = {
    (3, "measured"): _ASSUMED_PRESTRESS,
    (3, "published calculation"): _ASSUMED_STRAND,
    (4, "published calculation"): _ASSUMED_STRAND,
}


def _against_table_2(number: int, beam: Specimen) -> Iterator[Comparison]:
    printed = PRINTED[number]
    tolerance = 0.07 if number in _BONDED else 0.05

    def compare(name: str, value: float, reference: float, kind: Kind) -> Comparison:
        quantity = f"beam {number} {name}, tf ({'test' if kind == 'measured' else 'paper'})"
        known = _KNOWN_FORCES.get((number, kind)) if name == "tendon force" else None
        return Comparison.relative(quantity, value, reference, kind, tolerance, known)

    force = beam.tendon_force
    yield compare("load", beam.load, printed.measured_load, "measured")
    yield compare("load", beam.load, printed.calculated_load, "published calculation")
    yield compare("tendon force", force, printed.calculated_force, "published calculation")
    if number not in _BONDED:
        yield compare("tendon force", force, printed.measured_force, "measured")


def _against_independent(number: int, beam: Specimen) -> Iterator[Comparison]:
    other = INDEPENDENT[number]
    for quantity, computed, reference, tolerance in (
        (f"beam {number} load, tf", beam.load, other.load, 0.02),
        (f"beam {number} tendon force, tf", beam.tendon_force, other.force, 0.02),
        (f"beam {number} deflection, mm", float(beam.deflections[-1]), other.deflection, 0.05),
    ):
        yield Comparison.relative(quantity, computed, reference, "other program", tolerance)
    depth_factors = beam.depth_factor, other.depth_factor
    yield Comparison(f"beam {number} R_d", *depth_factors, "other program", DEPTH_FACTOR_TOLERANCE)


def _loss_of_eccentricity(beams: Specimens, small: Specimens) -> Iterator[Comparison]:
    name = "beam 2 ÷ beam 1"
    ratio = beams[2].load / beams[1].load
    measured = PRINTED[2].measured_load / PRINTED[1].measured_load
    yield Comparison(f"{name} (test)", ratio, measured, "measured", 0.015)
    yield Comparison(name, ratio, _INDEPENDENT_RATIO, "other program", 0.01)
    ratio = small[2].load / small[1].load
    yield Comparison(f"{name}, small geometry", ratio, 1.0, "other program", 0.005)
    for number, beam in small.items():
        quantity = f"beam {number} load, small geometry, tf"
        yield Comparison.relative(quantity, beam.load, _SMALL_GEOMETRY_LOAD, "other program", 0.02)


def _at_crushing(beams: Specimens) -> Table:
    rows = [
        (
            str(number),
            f"{beam.load:.2f}",
            f"{beam.tendon_force:.1f}",
            f"{'at least ' if number in _BONDED else ''}{PRINTED[number].measured_force}",
            f"{beam.deflections[-1]:.1f}",
            f"{beam.depth_factor:.3f}",
        )
        for number, beam in beams.items()
    ]
    headings = "Beam", "Load, tf", "Tendon, tf", "Measured tendon, tf", "Deflection, mm", "R_d"
    return Table("At crushing", headings, rows)


def _mesh_study(beams: Specimens) -> Table:
    rows = []
    for number, beam in beams.items():
        meshes = beam, beam.refined(4)
        loads = (f"{mesh.load:.3f} ({mesh.elements})" for mesh in meshes)
        rows.append((str(number), *loads, f"{beam.load / meshes[1].load - 1:+.2%}"))
    headings = "Beam", "Default", "Four times as many", "Difference"
    return Table("Mesh: load in tf (elements)", headings, rows)


def _draw(beams: Specimens, small: Specimens, figure: Figure) -> None:
    axes = figure.subplots()
    for number, beam in beams.items():
        colour = f"C{number - 1}"
        label = beam.keys["title"].removeprefix("Tsuchida et al., ")
        axes.plot(beam.deflections, beam.loads, color=colour, label=label)
        axes.plot(beam.deflections[-1], PRINTED[number].measured_load, "x", color=colour)
    for number, beam in small.items():
        label = f"beam {number}, small geometry"
        axes.plot(beam.deflections, beam.loads, ":", color=f"C{number - 1}", label=label)
    axes.plot([], [], "kx", label="measured strength, at the computed deflection")
    axes.set(xlabel="Midspan deflection, mm", ylabel="Load, tf", xlim=0, ylim=0)
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")


def run_beams() -> Findings:
    """Run the five beams and compare them with their references."""
    beams = {number: Specimen(keys_of(number)) for number in PRINTED}
    small = {number: beams[number].in_small_geometry() for number in (1, 2)}
    comparisons: list[Comparison] = []
    for number, beam in beams.items():
        comparisons += _against_table_2(number, beam)
        if number in INDEPENDENT:
            comparisons += _against_independent(number, beam)
    return Findings(
        [*comparisons, *_loss_of_eccentricity(beams, small)],
        [_at_crushing(beams), _mesh_study(beams)],
        [Plot("beams", "The five beams, loaded to crushing.", partial(_draw, beams, small))],
    )
