"""A section as users hold it."""

from dataclasses import asdict
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ....core import units
from ....core.errors import InputError, choices
from ...output.tables.of_sections import write_curves
from .cross_section import CrossSection
from .curves import SectionCurve, as_plain, held_sideways
from .interaction import interaction
from .moment_curvature import moment_curvature
from .properties import Properties, properties, weight
from .response import Response
from .source import read_value

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SENSES = {"sagging": 1, "hogging": -1}
_KINDS = ("overview", "moment-curvature", "interaction")


class _NoCurveError(InputError):
    """The section has no such curve. An overview says so, and shows the rest."""


def _require(key: str, given: object, valid: Any) -> None:
    if not isinstance(given, str) or given not in valid:
        raise InputError(f"{key}: {given!r} is not valid; {choices(given, valid)}")


class SectionAnalysis:
    """One cross-section. Questions and answers are in the model's units.

    Attributes:
        gross: The properties of its shapes alone.
        transformed: The same with bars, bonded tendons and ducts.
        weight: Its self-weight per length.
        axis: The height above the soffit at which N acts, and about which My is taken.
        warnings: What was left out or simplified. Each curve has its own too.
    """

    def __init__(self, section: CrossSection) -> None:
        self._section, self._system = section, section.spec.units.system
        self._curves: dict[tuple[float | None, str], SectionCurve] = {}
        self.gross: Properties = properties(section, transformed=False)
        self.transformed: Properties = properties(section, transformed=True)
        self.weight: float = weight(section)
        self.axis: float = section.axis / self._system.size(units.LENGTH)
        self.warnings: list[str] = list(section.warnings)
        product, inertia = self.transformed.Iyz or 0.0, self.transformed.Iy or 0.0
        if abs(product) > 0.01 * inertia and not section.angle:
            self.warnings.append(held_sideways(section))

    def __repr__(self) -> str:
        return f"<SectionAnalysis: {self._section.place}>"

    def moment_curvature(self, N: float | str = 0.0, *, bending: str = "sagging") -> SectionCurve:
        """From no moment to the first limit, under a held axial force, tension positive.

        Its `points` are those reached of decompression, cracking, yielding, peak and ultimate.
        """
        _require("bending", bending, _SENSES)
        force = read_value(self._section.spec, "N", N, units.FORCE)
        if (force, bending) not in self._curves:
            self._require_capacity(force)
            curve = moment_curvature(self._section, self._response, force, _SENSES[bending])
            self._curves[force, bending] = curve
        return self._curves[force, bending]

    def interaction(self, *, bending: str = "sagging") -> SectionCurve:
        """The peak moment under each axial force. Its `points` are squash, balance, bending and
        tension, of which the middle two may be absent."""
        _require("bending", bending, _SENSES)
        if (None, bending) not in self._curves:
            faces = self._response.faces
            for state in self._response.capacities:
                strains = self._response.strains(state)
                if faces.failure(strains)[0] == "strain" and faces.failing(strains).max() > -1e-6:
                    raise _NoCurveError(
                        f"sections.{self._section.name}: it has no interaction diagram, since "
                        "nothing limits its axial force; give each material a strength"
                    )
            curve = interaction(self._section, self._response, _SENSES[bending])
            self._curves[None, bending] = curve
        return self._curves[None, bending]

    def summary(self, N: float | str = 0.0) -> dict[str, Any]:
        """What `fibrespan section --json` prints."""
        section, size = self._section, self._system.size
        curves, warnings = self._gathered("overview", N)
        plain = {kind: {b: as_plain(c) for b, c in pair.items()} for kind, pair in curves.items()}
        tendons = {
            tendon.name: {
                "y": (tendon.aside + section.middle) / size(units.LENGTH),
                "z": (tendon.height + section.centroid) / size(units.LENGTH),
                "force": tendon.force / size(units.FORCE),
                "bonded": tendon.bonded,
            }
            for tendon in section.tendons
        }
        return {
            "section": section.name,
            "stage": section.stage,
            "units": asdict(self._system),
            "axis": self.axis,
            "angle": section.angle,
            "weight": self.weight,
            "gross": asdict(self.gross),
            "transformed": asdict(self.transformed),
            "tendons": tendons,
            "moment_curvature": plain.get("moment-curvature"),
            "interaction": plain.get("interaction"),
            "warnings": warnings,
        }

    def plot(self, kind: str = "overview", *, N: float | str = 0.0) -> "Figure":
        """A matplotlib figure: "moment-curvature", "interaction", or both beside the outline."""
        from ...output.plots.section_curves import section_curves
        from ...output.plots.turned_section import turned_picture

        draw = turned_picture if self._section.angle else section_curves
        return draw(self._section, kind, *self._gathered(kind, N))

    def save(
        self, path: str | PathLike[str], kind: str = "overview", *, N: float | str = 0.0
    ) -> None:
        """Write the curves of that kind of plot as CSV, with the units in the header."""
        if Path(path).suffix.lower() != ".csv":
            raise InputError(f"{path}: curves are written as CSV; end the name in .csv")
        curves, warnings = self._gathered(kind, N)
        if not curves:
            raise InputError(warnings[-1])
        biaxial = bool(self._section.angle) or self._section.spec.is_spatial
        write_curves(Path(path), self._system, curves, biaxial)

    @cached_property
    def _response(self) -> Response:
        section = self._section
        place = f"sections.{section.name}: it has properties but no curves, since"
        for part in section.parts.values():
            if part.outline is None and not section.material(part.material).is_linear:
                raise _NoCurveError(
                    f"{place} stated properties have no outline for the nonlinear material "
                    f"'{part.material}'; give it a shape"
                )
        names = [part.material for part in section.parts.values()]
        names += [bar.material for part in section.parts.values() for bar in part.bars]
        laws = *map(section.material, names), *(group.material for group in section.inserts)
        if all(law.is_linear for law in laws):
            raise _NoCurveError(f"{place} its materials are elastic, with no limit")
        if not all(part.moments[2] and part.top > part.z for part in section.parts.values()):
            raise _NoCurveError(f"{place} its stated properties lack 'inertia' or 'depth'")
        if section.angle and not all(part.outline for part in section.parts.values()):
            raise _NoCurveError(f"{place} stated properties have no outline to bend at an 'angle'")
        return Response(section)

    def _require_capacity(self, force: float) -> None:
        squash, tension = (state.force for state in self._response.capacities)
        if squash < force < tension:
            return
        given, least, most = (self._system.show(f, units.FORCE) for f in (force, squash, tension))
        raise (InputError if force else _NoCurveError)(
            f"N = {given} leaves section '{self._section.name}' no strength in bending; give N "
            f"between its squash load, {least}, and its strength in tension, {most}"
        )

    def _gathered(
        self, kind: str, N: float | str
    ) -> tuple[dict[str, dict[str, SectionCurve]], list[str]]:
        """Curves by kind and sense of bending, and every warning."""
        _require("kind", kind, _KINDS)
        read_value(self._section.spec, "N", N, units.FORCE)
        curves, warnings = {}, list(self.warnings)
        for each in _KINDS[1:] if kind == "overview" else (kind,):
            try:
                curves[each] = {
                    bending: self.interaction(bending=bending)
                    if each == "interaction"
                    else self.moment_curvature(N, bending=bending)
                    for bending in _SENSES
                }
            except _NoCurveError as error:
                if kind != "overview":
                    raise
                warnings.append(str(error))
            else:
                warnings += [text for curve in curves[each].values() for text in curve.warnings]
        return curves, list(dict.fromkeys(warnings))
