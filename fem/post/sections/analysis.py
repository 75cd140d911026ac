"""The curves of one cross-section: which of them exist, and each computed once."""

from collections.abc import Collection
from functools import cached_property

from ....core import units
from ....core.diagnostics import ModelWarning
from ....core.errors import InputError, choices
from .cross_section import CrossSection
from .curves import SectionCurve, held_sideways
from .interaction import interaction
from .moment_curvature import moment_curvature
from .properties import properties
from .response import Response
from .source import read_value

Curves = dict[str, dict[str, SectionCurve]]  # by kind, and then by sense of bending
_SENSES = {"sagging": 1, "hogging": -1}
_KINDS = ("overview", "moment-curvature", "interaction")


class _NoCurveError(InputError):
    """The section has no such curve. An overview says so, and shows the rest."""


def _require(key: str, given: object, valid: Collection[str]) -> None:
    if not isinstance(given, str) or given not in valid:
        raise InputError(f"{key}: {given!r} is not valid; {choices(given, valid)}")


class SectionCurves:
    """The moment-curvature curves and interaction diagrams of a section."""

    def __init__(self, section: CrossSection) -> None:
        self.section = section
        self._curves: dict[tuple[float | None, str], SectionCurve] = {}
        self.transformed = properties(section, transformed=True)
        self.warnings = list(section.warnings)
        product, inertia = self.transformed.Iyz or 0.0, self.transformed.Iy or 0.0
        if abs(product) > 0.01 * inertia and not section.angle:
            self.warnings.append(held_sideways(section))

    def moment_curvature(self, N: float | str, bending: str) -> SectionCurve:
        """Return the curve from no moment to the first limit, under a constant axial force."""
        _require("bending", bending, _SENSES)
        force = read_value(self.section.spec, "N", N, units.FORCE)
        if (force, bending) not in self._curves:
            self._require_capacity(force)
            curve = moment_curvature(self.section, self._response, force, _SENSES[bending])
            self._curves[force, bending] = curve
        return self._curves[force, bending]

    def interaction(self, bending: str) -> SectionCurve:
        """Return the peak moment under each axial force."""
        _require("bending", bending, _SENSES)
        if (None, bending) not in self._curves:
            faces = self._response.faces
            for state in self._response.capacities:
                if faces.failure(state)[0] == "strain" and faces.failing(state) > -1e-6:
                    raise _NoCurveError(
                        f"sections.{self.section.name}: it has no interaction diagram, since "
                        "nothing limits its axial force; give each material a strength"
                    )
            curve = interaction(self.section, self._response, _SENSES[bending])
            self._curves[None, bending] = curve
        return self._curves[None, bending]

    @cached_property
    def _response(self) -> Response:
        section = self.section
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
        show = self.section.spec.units.system.show
        given, least, most = (show(f, units.FORCE) for f in (force, squash, tension))
        raise (InputError if force else _NoCurveError)(
            f"N = {given} leaves section '{self.section.name}' no strength in bending; give N "
            f"between its squash load, {least}, and its strength in tension, {most}"
        )

    def curves(self, kind: str, N: float | str) -> tuple[Curves, list[ModelWarning]]:
        """Return the curves that a plot of this kind shows, and every warning."""
        _require("kind", kind, _KINDS)
        read_value(self.section.spec, "N", N, units.FORCE)
        curves, warnings = {}, list(self.warnings)
        for name in _KINDS[1:] if kind == "overview" else (kind,):
            try:
                curves[name] = {
                    bending: self.interaction(bending=bending)
                    if name == "interaction"
                    else self.moment_curvature(N, bending=bending)
                    for bending in _SENSES
                }
            except _NoCurveError as error:
                if kind != "overview":
                    raise
                place = f"sections.{self.section.name}"
                text = str(error).removeprefix(f"{place}: ")
                warnings.append(ModelWarning("no-curve", "" if text == str(error) else place, text))
            else:
                for curve in curves[name].values():
                    warnings += curve.warnings
        return curves, list(dict.fromkeys(warnings))
