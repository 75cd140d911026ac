"""Warnings for numbers that look as if they were meant in another unit."""

import math
from collections.abc import Iterator

from ...core import units
from ...materials import FRP, Concrete, Elastic, Strand
from ...materials.steel import YieldingSteel
from ..model.load import LineLoads, PointLoad
from ..model.rigid_links import RIGID
from .mesh import Mesh

# In MPa, and wide enough for any real material of each kind.
_USUAL: dict[type, dict[str, tuple[float, float]]] = {
    Concrete: {"fc": (3, 300), "E": (2e3, 1e5), "ft": (0.02, 30)},
    YieldingSteel: {"fy": (10, 3e3), "E": (5e3, 1e6)},
    Strand: {"fpu": (300, 5e3), "E": (2e4, 1e6)},
    FRP: {"fu": (30, 1e4), "E": (3e3, 1e6)},
}
_STRUCTURAL_MODULI = 5e3, 4e5  # from timber to carbon fibre
_DENSITIES = 100.0, 100_000.0  # kg/m³
_EXTENTS, _DEPTHS = (100.0, 2e7), (3.0, 1e5)  # mm
_MOST_SLENDER = 2000  # span over depth
_LEAST_JACKING = 0.05  # of the strength
_MOST_STRAIN = 0.01  # that a load would give a member which stayed elastic
_LEAST_LINE_LOAD, _LEAST_FORCE = 100.0, 1e5  # 0.1 kN/m and 100 N, each a thousand times over


def _modulus_slip(modulus: float, others: list[float]) -> bool:
    """An elastic material may be anything, so only a thousand or a million times off is noted."""
    low, high = _STRUCTURAL_MODULI
    stands_for_rigid = modulus > high and math.log10(modulus) % 1 == 0 and min(others) <= high
    return not stands_for_rigid and any(low <= modulus * k <= high for k in (1e-6, 1e-3, 1e3, 1e6))


def _material_slips(mesh: Mesh) -> Iterator[str]:
    spec, show = mesh.spec, mesh.spec.units.system.show
    used = [n for m in spec.members for n in spec.section_of(m).material_names]
    used += [tendon.material for tendon in spec.tendons.values()]
    # What the program makes for decks and rigid links is not the user's.
    own = (name.removesuffix(" (weightless)") for name in used if name != RIGID)
    materials = {name: spec.materials[name] for name in own if name in spec.materials}
    cure = f'bare stresses are in {spec.units.stress}, so write another unit out, as "30 GPa"'
    for name, material in materials.items():
        place, kind = (
            f"materials.{name}",
            next((k for k in _USUAL if isinstance(material, k)), None),
        )
        for key, (low, high) in _USUAL[kind].items() if kind else ():
            if (value := getattr(material, key)) and not low <= value <= high:
                yield (
                    f"{place}: '{key}' of {show(value, units.STRESS)} is far "
                    f"{'below' if value < low else 'above'} that of any such material; {cure}"
                )
        moduli = [each.initial_modulus for each in materials.values()]
        if isinstance(material, Elastic) and _modulus_slip(material.E, moduli):
            yield (
                f"{place}: 'E' of {show(material.E, units.STRESS)} is a thousand times or more "
                f"from that of concrete, steel or timber; {cure}"
            )
        if (density := material.density * 1e9) and not _DENSITIES[0] <= density <= _DENSITIES[1]:
            yield (
                f"{place}: 'density' of {density:.6g} kg/m³ is unlike any building material's; "
                'bare densities are in kg/m³, so write another unit out, as "25 kN/m3"'
            )
        if abs(material.alpha or 0.0) > 1e-3:
            yield f"{place}: 'alpha' of {material.alpha:.6g} is a strain per kelvin, such as 1.2e-5"


def _size_slips(mesh: Mesh) -> Iterator[str]:
    spec, show = mesh.spec, mesh.spec.show_length
    cure = f'bare lengths are in {spec.units.length}, so write another unit out, as "30 m"'
    if not _EXTENTS[0] <= spec.extent <= _EXTENTS[1]:
        yield f"members: the whole structure is {show(spec.extent)} across; {cure}"
        return
    found: dict[str, str] = {}
    for name, member in spec.members.items():
        section, span = spec.section_of(name), mesh.longest_span(name)
        if not (depth := section.depth) or member.type != "beam":
            continue
        if not max(_DEPTHS[0], span / _MOST_SLENDER) <= depth <= min(_DEPTHS[1], 3 * spec.extent):
            found[member.section] = f"it is {show(depth)} deep, on a span of {show(span)}; {cure}"
        elif any(bar.total_area < 1e-6 * p.moments[0] for p in section.parts for bar in p.bars):
            found[member.section] = f"a bar has under a millionth of its area; {cure}"
    yield from (f"sections.{name}: {text}" for name, text in found.items())
    for name, support in spec.supports.items():
        if abs(support.angle) > 2 * math.pi + 1e-3:
            yield f"supports.{name}: its 'angle' is over a full turn; write degrees as \"20 deg\""


def _tendon_slips(mesh: Mesh) -> Iterator[str]:
    spec = mesh.spec
    for name, tendon in spec.tendons.items():
        jacked = (j.force for stage in spec.stages for j in stage.jackings if j.tendon == name)
        force = max((tendon.force if own is None else own for own in jacked), default=0.0)
        material = spec.materials[tendon.material]
        strength = next(
            (getattr(material, k) for k in ("fpu", "fu", "fy") if hasattr(material, k)), 0
        )
        if 0 < force < _LEAST_JACKING * strength * tendon.area:
            yield (
                f"tendons.{name}: its jack force of {spec.units.system.show(force, units.FORCE)} "
                f"is {100 * force / (strength * tendon.area):.2g}% of its strength; 'force' is "
                "that of the whole tendon and no stress, so check it, 'area' and their units"
            )
        if (arm := spec.route_of(tendon).longest_arm()) > spec.extent:
            yield (
                f"tendons.{name}: a point lies {spec.show_length(arm)} from its member, which is "
                "more than the size of the structure; check its position and its unit"
            )
        if tendon.anchor_set > 100:
            yield (
                f"tendons.{name}: its 'anchor_set' is {spec.show_length(tendon.anchor_set)}, where "
                'wedges draw in a few millimetres; write it with its unit, as "6 mm"'
            )


def _bending_strain(mesh: Mesh, member: str, moment_over_span: float) -> float:
    spec = mesh.spec
    if spec.members[member].type != "beam" or spec.members[member].foundation:
        return 0.0
    parts, levels = spec.section_of(member).parts, spec.levels[member]
    stiffness = sum(
        spec.materials[part.material].initial_modulus
        * (inertia + area * (height - levels.centroid) ** 2)
        for part in parts
        for area, height, inertia in [part.moments]
    )
    return float(moment_over_span * mesh.longest_span(member) * levels.top / 2 / stiffness)


def _is_at_a_hold(mesh: Mesh, member: str, x: float) -> bool:
    """Where a force goes straight into a support or another member."""
    return any(
        abs(x - held) < mesh.spec.levels[member].top for held in mesh.key_points[member].holds
    )


def _load_slips(mesh: Mesh) -> Iterator[str]:
    """Each by the least moment that it could cause, between clamped ends."""
    spec, system = mesh.spec, mesh.spec.units.system
    for stage in (stage for stage in spec.stages if stage.until is None):
        for number, load in enumerate(stage.loads, start=1):
            if isinstance(load, LineLoads):
                member, size = load.member, max(map(abs, load.qz))
                loaded = min(
                    mesh.longest_span(member), load.x[1] - load.x[0] if load.x else math.inf
                )
                key, dimension, example = "qz", units.LINE_LOAD, "12 kN/m"
                moment = size * loaded / 12 * (size >= _LEAST_LINE_LOAD)
            elif isinstance(load, PointLoad):
                (member, x, _), size = mesh.frame.locator.place_of(load), abs(load.fz)
                key, dimension, example = "fz", units.FORCE, "12 kN"
                moment = size / 8 * (size >= _LEAST_FORCE)
            else:
                continue
            if not (moment and _bending_strain(mesh, member, moment) > _MOST_STRAIN):
                continue
            if isinstance(load, PointLoad) and _is_at_a_hold(mesh, member, x):
                continue
            if abs(spec.members[member].axes()[2, 2]) > 0.5:  # and so across the member
                yield (
                    f"stage '{stage.name}', load {number}: '{key}' of "
                    f"{system.show(size, dimension)} is far more than member '{member}' could "
                    f"carry; bare ones are in {system.label(dimension)}, so write another unit "
                    f'out, as "{example}"'
                )
                break  # its neighbours will have the same slip


def unit_warnings(mesh: Mesh) -> Iterator[str]:
    causes = [*_material_slips(mesh), *_size_slips(mesh)]
    yield from causes
    yield from _tendon_slips(mesh)
    if not causes:  # or else any load would seem too large
        yield from _load_slips(mesh)
