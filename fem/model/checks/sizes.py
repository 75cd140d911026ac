"""Nothing may be so many or so large that the analysis would fill the memory or never end."""

from collections.abc import Iterator

import numpy as np

from ....core import units
from ..limits import excess
from ..load import Load, SpreadLoad
from ..shapes import Polygon
from ..spec import Spec

_FARTHEST = 1e11  # mm; beyond the coordinates of any map
# By key: its dimension, and the greatest size in N, mm, K and radians.
_GREATEST = {
    **dict.fromkeys(("fx", "fy", "fz", "tx"), (units.FORCE, 1e16)),
    **dict.fromkeys(("mx", "my", "mz"), (units.MOMENT, 1e20)),
    **dict.fromkeys(("qx", "qy", "qz"), (units.LINE_LOAD, 1e13)),
    **dict.fromkeys(("ux", "uy", "uz", "y", "z"), (units.LENGTH, _FARTHEST)),
    **dict.fromkeys(("rx", "ry", "rz"), (units.ANGLE, 1e3)),
    **{f"temperature{face}": (units.NUMBER, 1e6) for face in ("", "_top", "_bottom")},
}
_ABSURD = 1e3  # as a strain, as radians, or as lengths of the structure


def count_errors(spec: Spec) -> Iterator[str]:
    """Errors of counts and sizes that are beyond their limits."""
    for name, section in spec.sections.items():
        place = f"sections.{name}"
        for part in section.parts:
            bars = sum(bar.count for bar in part.bars)
            cells = part.layers or 1
            yield from excess(place, "bars in one shape", bars, "give fewer, each of more area")
            cure = "give fewer 'layers' or 'columns'"
            yield from excess(place, "fibres in one shape", cells * (part.columns or 1), cure)
            if isinstance(part, Polygon):
                corners = sum(map(len, (part.points, *part.holes)))
                yield from excess(place, "corners in one shape", corners, "give fewer 'points'")
        if section.depth > _FARTHEST:
            yield f"{place}: it is {spec.show_length(section.depth)} deep; check its sizes"
    for name, member in spec.members.items():
        if max(member.length, *map(abs, member.start)) > _FARTHEST:
            yield f"members.{name}: it reaches beyond 100,000 km; check its points"
    elements = sum(member.elements or 1 for member in spec.members.values())
    yield from excess("members", "elements", elements, "give fewer 'elements'")
    yield from excess("stages", "steps", spec.stated_steps, "give fewer 'steps'")
    yield from excess("stages", "days", sum(s.days for s in spec.stages), "give fewer 'days'")


def _bearable(spec: Spec) -> dict[units.Dimension, float]:
    """What would stretch or bend even the stiffest member out of all reason."""
    forces, moments = [0.0], [0.0]
    for name, member in spec.members.items():
        section = spec.section_of(name)
        parts = [(spec.materials[p.material].initial_modulus, p) for p in section.parts]
        forces.append(sum(modulus * part.moments[0] for modulus, part in parts))
        rigidity = sum(
            E * max(p.moments[2], p.lateral_moments[1], p.torsion or 0.0) for E, p in parts
        )
        moments.append((rigidity + forces[-1] * section.depth**2) / member.length)
    sizes = {units.FORCE: max(forces), units.MOMENT: max(moments), units.LENGTH: spec.extent}
    return {dimension: _ABSURD * size for dimension, size in sizes.items() if size}


def _load_errors(
    spec: Spec, place: str, load: Load, bearable: dict[units.Dimension, float]
) -> Iterator[str]:
    for key in sorted(load.model_fields_set & _GREATEST.keys()):
        (dimension, greatest) = _GREATEST[key]
        size = float(np.abs(getattr(load, key) or 0).max())
        total, acts_as = size, dimension
        if isinstance(load, SpreadLoad) and key[0] in "qt" and dimension != units.NUMBER:
            length = load.x[1] - load.x[0] if load.x else spec.members[load.member].length
            total = size * length
            acts_as = units.MOMENT if key == "tx" else units.FORCE
        if size > greatest or total > bearable.get(acts_as, np.inf):
            beyond = "any real load" if size > greatest else "what this structure could bear"
            yield (
                f"{place}: '{key}' of {spec.units.system.show(size, dimension)} is absurdly far "
                f"beyond {beyond}; check the number and its unit, and those of the moduli"
            )


def magnitude_errors(spec: Spec) -> Iterator[str]:
    """Loads of absurd size. Those of first-order theory or with `until` may exceed the strength."""
    is_known = spec.has_all("materials", "sections", "members", "geometry", "stages")
    bearable = _bearable(spec) if spec.geometry == "large" and is_known else {}
    for stage in spec.stages:
        for place, load in stage.placed_loads:
            yield from _load_errors(spec, place, load, {} if stage.until else bearable)
