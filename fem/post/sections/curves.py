"""Curves through a section's states, in the model's units."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ....core.kernel import Floats
from ....elements.limit_states import USUAL_BAR_STRAIN, USUAL_STRAND_STRAIN
from .cross_section import CrossSection
from .response import Response, SectionState

COLUMNS = {
    "N": units.FORCE,
    "My": units.MOMENT,
    "curvature": units.PER_LENGTH,
    "strain_top": units.NUMBER,
    "strain_bottom": units.NUMBER,
    "Mz": units.MOMENT,
    "M": units.MOMENT,
}
_SIDEWAYS = 0.01  # of the greatest moment; a sideways one beyond this is warned of


@dataclass(frozen=True)
class CurvePoint:
    """A state that has a name. `index` is its place in the curve's arrays."""

    N: float
    My: float
    curvature: float
    strain_top: float
    strain_bottom: float
    Mz: float
    M: float
    description: str
    index: int


@dataclass(frozen=True, eq=False, repr=False)
class SectionCurve:
    """States of a section. Forces include the tendons, and act at the section's `axis`.

    `My` and `Mz` are about its own axes, and `M` is the moment that goes with `curvature`.
    `ended` is the kind of limit that ends a moment-curvature curve, and None for an interaction.
    """

    N: Floats
    My: Floats
    curvature: Floats
    strain_top: Floats
    strain_bottom: Floats
    Mz: Floats
    M: Floats
    points: dict[str, CurvePoint]
    ended: str | None
    warnings: list[ModelWarning]

    def __repr__(self) -> str:
        return f"<Curve of {len(self.N)} states, with points: {', '.join(self.points)}>"


def as_plain(curve: SectionCurve) -> dict[str, Any]:
    """Return a curve as lists and dictionaries, for JSON."""
    return {k: v.tolist() if k in COLUMNS else v for k, v in asdict(curve).items()}


def assumed_ruptures(
    response: Response, state: SectionState, if_hardening: bool
) -> Iterator[ModelWarning]:
    """Warn of steel that is strained beyond what is usual, where its rupture strain is assumed.

    `if_hardening` passes over steel whose strength does not depend on its strain.
    """
    strains = np.abs(response.faces.read(state).readings[0]).max(axis=1)
    for group, strain in zip(response.faces.groups, strains, strict=True):
        usual = USUAL_STRAND_STRAIN if group.is_tendon else USUAL_BAR_STRAIN
        matters = not (if_hardening and group.material.flows_freely)
        if strain > usual and group.material.rupture_is_assumed and matters:
            text = f"{group.name} passes {usual:.1%} strain; give its material its real 'eps_u'"
            yield ModelWarning("assumed-rupture", "", text)


def held_sideways(section: CrossSection) -> ModelWarning:
    """Return the warning for a section that would bend sideways if it were free to."""
    text = (
        "it is not symmetrical, and is taken as held against bending sideways; if it is free, find "
        "the 'angle' at which Mz is zero"
    )
    return ModelWarning("unsymmetrical-section", f"sections.{section.name}", text)


def in_units(
    section: CrossSection,
    response: Response,
    states: Sequence[SectionState],
    forces: Sequence[float],
    named: Mapping[str, tuple[SectionState, str]],
    ended: str | None,
    warnings: Sequence[ModelWarning],
) -> SectionCurve:
    """Return the curve through these states, in the model's units.

    `forces` are the axial forces that were asked for, which the states have to round-off. `named`
    has the state and the description of each named point.
    """
    strain, curvature, _, moment = np.array(states).T
    height, aside = section.placed(section.axis, section.middle)
    moment = moment + np.multiply(forces, height)
    sideways = response.sideways_moments(states) + np.multiply(forces, aside)
    about_z, about_y = section.turned(sideways, moment)
    moments = np.array([about_y, about_z, moment])
    moments[np.abs(moments) < 1e-9 * np.abs(moments).max()] = 0.0
    bottom, top = (strain - face * curvature for face in response.extremes)
    if not section.angle and np.abs(sideways).max() > _SIDEWAYS * np.abs(moment).max():
        warnings = [*warnings, held_sideways(section)]
    size = section.spec.units.system.size
    columns = np.array([forces, moments[0], curvature, top, bottom, *moments[1:]])
    table = columns / [[size(dimension)] for dimension in COLUMNS.values()] + 0.0
    table.flags.writeable = False  # curves are kept and handed out again

    points = {}
    for name in sorted(named, key=lambda name: states.index(named[name][0])):
        state, description = named[name]
        values = dict(zip(COLUMNS, table[:, states.index(state)].tolist(), strict=True))
        points[name] = CurvePoint(**values, description=description, index=states.index(state))
    arrays = dict(zip(COLUMNS, table, strict=True))
    return SectionCurve(**arrays, points=points, ended=ended, warnings=[*dict.fromkeys(warnings)])
