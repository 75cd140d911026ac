"""Curves through a section's states, in the model's units."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ....core import units
from ....core.kernel import Floats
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
_HELD = 0.01  # of the greatest moment; a sideways one beyond this is warned of
_USUAL_STRAINS = {False: 0.05, True: 0.035}  # of a bar and of a tendon, as a frame warns


@dataclass(frozen=True)
class Point:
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
    points: dict[str, Point]
    ended: str | None
    warnings: list[str]

    def __repr__(self) -> str:
        return f"<Curve of {len(self.N)} states, with points: {', '.join(self.points)}>"


def as_plain(curve: SectionCurve) -> dict[str, Any]:
    return {k: v.tolist() if k in COLUMNS else v for k, v in asdict(curve).items()}


def moment_about_axis(section: CrossSection, state: SectionState) -> float:
    return state.moment + state.force * float(section.placed(section.axis, section.middle)[0])


def assumed_ruptures(response: Response, state: SectionState, if_hardening: bool) -> Iterator[str]:
    """`if_hardening` passes over steel whose strength does not depend on its strain."""
    for group, strain in zip(response.faces.groups, response.strains(state), strict=True):
        usual, material = _USUAL_STRAINS[group.is_tendon], group.material
        matters = not (if_hardening and material.flows_freely)
        if material.rupture_is_assumed and abs(strain) > usual and matters:
            yield f"{group.name} passes {usual:.1%} strain; give its material its real 'eps_u'"


def held_sideways(section: CrossSection) -> str:
    return (
        f"sections.{section.name}: it is not symmetrical, and is taken as held against bending "
        "sideways; if it is free, find the 'angle' at which Mz is zero"
    )


def in_units(
    section: CrossSection,
    response: Response,
    states: Sequence[SectionState],
    forces: Sequence[float],
    named: Mapping[str, tuple[SectionState, str]],
    ended: str | None,
    warnings: Sequence[str],
) -> SectionCurve:
    """`forces` are the axial forces that were asked for, which the states have to round-off."""
    strain, curvature, _, moment = np.array(states).T
    height, aside = section.placed(section.axis, section.middle)
    moment = moment + np.multiply(forces, height)
    sideways = response.sideways_moments(states) + np.multiply(forces, aside)
    about_z, about_y = section.turned(sideways, moment)
    moments = np.array([about_y, about_z, moment])
    moments[np.abs(moments) < 1e-9 * np.abs(moments).max()] = 0.0
    bottom, top = (strain - face * curvature for face in response.extremes)
    if not section.angle and np.abs(sideways).max() > _HELD * np.abs(moment).max():
        warnings = [*warnings, held_sideways(section)]
    size = section.spec.units.system.size
    columns = zip(
        (forces, moments[0], curvature, top, bottom, *moments[1:]), COLUMNS.values(), strict=True
    )
    table = np.array([np.divide(values, size(dimension)) + 0.0 for values, dimension in columns])
    table.flags.writeable = False  # curves are kept and handed out again

    def point(state: SectionState, description: str) -> Point:
        values = dict(zip(COLUMNS, table[:, states.index(state)].tolist(), strict=True))
        return Point(**values, description=description, index=states.index(state))

    points = sorted(((n, point(*each)) for n, each in named.items()), key=lambda p: p[1].index)
    notes = list(dict.fromkeys(warnings))
    return SectionCurve(
        **dict(zip(COLUMNS, table, strict=True)), points=dict(points), ended=ended, warnings=notes
    )
