"""Warnings that need no analysis: of a model that can be run, but may not be the one meant.

The unit checks come first. They look for numbers that seem to be meant in another unit.
"""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ...core import units
from ...core.diagnostics import ModelWarning
from ...core.rotations import size_of
from ...materials import FRP, Concrete, Elastic, Strand
from ...materials.steel import YieldingSteel
from ..model.checks.formulas import formula_warnings
from ..model.load import LineLoads, PointLoad
from ..model.spec import RIGID
from .fibres import area_moments, bending_stiffness, section_fibres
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


def _is_in_wrong_unit(modulus: float, others: list[float]) -> bool:
    """An elastic material may be anything, so only a thousand or a million times off is noted."""
    low, high = _STRUCTURAL_MODULI
    stands_for_rigid = modulus > high and math.log10(modulus) % 1 == 0 and min(others) <= high
    return not stands_for_rigid and any(low <= modulus * k <= high for k in (1e-6, 1e-3, 1e3, 1e6))


_PlacedTexts = Iterator[tuple[str, str]]


def _check_materials(mesh: Mesh) -> _PlacedTexts:
    spec, show = mesh.spec, mesh.spec.units.system.show
    used = [n for m in spec.members for n in spec.section_of(m).material_names]
    used += [tendon.material for tendon in spec.tendons.values()]
    # What the program makes for decks and rigid links is not the user's.
    names = (name.removesuffix(" (weightless)") for name in used if name != RIGID)
    materials = {name: spec.materials[name] for name in names if name in spec.materials}
    cure = f'bare stresses are in {spec.units.stress}, so write another unit out, as "30 GPa"'
    moduli = [material.initial_modulus for material in materials.values()]
    for name, material in materials.items():
        place = f"materials.{name}"
        usual = next((keys for kind, keys in _USUAL.items() if isinstance(material, kind)), {})
        for key, (low, high) in usual.items():
            value = getattr(material, key)
            if value and not low <= value <= high:
                stress = show(value, units.STRESS)
                side = "below" if value < low else "above"
                yield place, f"'{key}' of {stress} is far {side} that of any such material; {cure}"
        if isinstance(material, Elastic) and _is_in_wrong_unit(material.E, moduli):
            text = f"'E' of {show(material.E, units.STRESS)} is a thousand times or more"
            yield place, f"{text} from that of concrete, steel or timber; {cure}"
        density = material.density * 1e9
        if density and not _DENSITIES[0] <= density <= _DENSITIES[1]:
            text = f"'density' of {density:.6g} kg/m³ is unlike any building material's; bare"
            yield place, f'{text} densities are in kg/m³, so write another unit out, as "25 kN/m3"'
        if abs(material.alpha or 0.0) > 1e-3:
            yield place, f"'alpha' of {material.alpha:.6g} is a strain per kelvin, such as 1.2e-5"


def _check_sizes(mesh: Mesh) -> _PlacedTexts:
    spec, show = mesh.spec, mesh.spec.show_length
    cure = f'bare lengths are in {spec.units.length}, so write another unit out, as "30 m"'
    if not _EXTENTS[0] <= spec.extent <= _EXTENTS[1]:
        yield "members", f"the whole structure is {show(spec.extent)} across; {cure}"
        return
    texts: dict[str, str] = {}
    for name, member in spec.members.items():
        section, span = spec.section_of(name), mesh.longest_span(name)
        depth = section.depth
        if not depth or member.type != "beam":
            continue
        if not max(_DEPTHS[0], span / _MOST_SLENDER) <= depth <= min(_DEPTHS[1], 3 * spec.extent):
            texts[member.section] = f"it is {show(depth)} deep, on a span of {show(span)}; {cure}"
        elif any(bar.total_area < 1e-6 * p.moments[0] for p in section.parts for bar in p.bars):
            texts[member.section] = f"a bar has under a millionth of its area; {cure}"
    yield from ((f"sections.{name}", text) for name, text in texts.items())
    for name, support in spec.supports.items():
        if abs(support.angle) > 2 * math.pi + 1e-3:
            yield f"supports.{name}", "its 'angle' is over a full turn; write degrees as \"20 deg\""


def _check_tendons(mesh: Mesh) -> _PlacedTexts:
    spec = mesh.spec
    for name, tendon in spec.tendons.items():
        jacked = (j.force for stage in spec.stages for j in stage.jackings if j.tendon == name)
        force = max((tendon.force if stated is None else stated for stated in jacked), default=0.0)
        place, steel = f"tendons.{name}", spec.materials[tendon.material]
        strength = next((getattr(steel, k) for k in ("fpu", "fu", "fy") if hasattr(steel, k)), 0)
        if 0 < force < _LEAST_JACKING * strength * tendon.area:
            text = (
                f"its jack force of {spec.units.system.show(force, units.FORCE)} "
                f"is {100 * force / (strength * tendon.area):.2g}% of its strength; 'force' is "
                "that of the whole tendon and no stress, so check it, 'area' and their units"
            )
            yield place, text
        arm = spec.route_of(tendon).longest_arm()
        if arm > spec.extent:
            text = f"a point lies {spec.show_length(arm)} from its member, which is more than"
            yield place, f"{text} the size of the structure; check its position and its unit"
        if tendon.anchor_set > 100:
            text = f"its 'anchor_set' is {spec.show_length(tendon.anchor_set)}, where wedges"
            yield place, f'{text} draw in a few millimetres; write it with its unit, as "6 mm"'


def _bending_strain(mesh: Mesh, member: str, moment_over_span: float) -> float:
    spec = mesh.spec
    if spec.members[member].type != "beam" or spec.members[member].foundation:
        return 0.0
    parts, levels = spec.section_of(member).parts, spec.heights[member]
    stiffness = sum(
        spec.materials[part.material].initial_modulus
        * (inertia + area * (height - levels.centroid) ** 2)
        for part in parts
        for area, height, inertia in [part.moments]
    )
    return float(moment_over_span * mesh.longest_span(member) * levels.top / 2 / stiffness)


def _is_at_a_support(mesh: Mesh, member: str, x: float) -> bool:
    """Whether a force here goes straight into a support or another member."""
    return any(abs(x - at) < mesh.spec.heights[member].top for at in mesh.key_points[member].holds)


def _check_loads(mesh: Mesh) -> _PlacedTexts:
    """Judge each load by the least moment that it could cause, which is between clamped ends."""
    spec, system = mesh.spec, mesh.spec.units.system
    for stage in (stage for stage in spec.stages if stage.until is None):
        for number, load in enumerate(stage.loads, start=1):
            if isinstance(load, LineLoads):
                member, size = load.member, max(map(abs, load.qz))
                extent = load.x[1] - load.x[0] if load.x else math.inf
                loaded = min(mesh.longest_span(member), extent)
                key, dimension, example = "qz", units.LINE_LOAD, "12 kN/m"
                moment = size * loaded / 12 if size >= _LEAST_LINE_LOAD else 0.0
            elif isinstance(load, PointLoad):
                member, x, _ = mesh.frame.locator.place_of(load)
                size = abs(load.fz)
                key, dimension, example = "fz", units.FORCE, "12 kN"
                moment = size / 8 if size >= _LEAST_FORCE else 0.0
            else:
                continue
            if not (moment and _bending_strain(mesh, member, moment) > _MOST_STRAIN):
                continue
            if isinstance(load, PointLoad) and _is_at_a_support(mesh, member, x):
                continue
            if abs(spec.members[member].axes()[2, 2]) > 0.5:  # and so across the member
                yield (
                    f"stage '{stage.name}', load {number}",
                    f"'{key}' of {system.show(size, dimension)} is far more than member '{member}' "
                    f"could carry; bare ones are in {system.label(dimension)}, so write another "
                    f'unit out, as "{example}"',
                )
                break  # its neighbours will have the same mistake


def unit_warnings(mesh: Mesh) -> list[ModelWarning]:
    """Warn of materials, sizes, tendons and loads whose numbers look wrong for their unit."""
    causes = [*_check_materials(mesh), *_check_sizes(mesh)]
    loads = () if causes else _check_loads(mesh)  # with such a cause, any load would seem too large
    return [
        ModelWarning("suspect-unit", *pair) for pair in (*causes, *_check_tendons(mesh), *loads)
    ]


_NEAR_MISS = 2e-3  # of a member's length
_HAUNCH = 0.25  # of the parts' depths: the gap that a haunch or a ribbed deck may leave
# What one element may span, for answers within about 1%: a turn, and a ratio of stiffness.
_GREATEST_BEND, _GREATEST_TAPER = 0.12, 1.7


def section_warnings(mesh: Mesh, member: str) -> Iterator[ModelWarning]:
    """Warn of parts that overlap or lie apart, and of too few layers."""
    place, section = f"sections.{mesh.spec.members[member].section}", mesh.spec.section_of(member)
    for one, other in combinations(section.parts, 2):
        if one.outline and other.outline:
            shared = one.outline.polygon.intersection(other.outline.polygon).area
            if shared > 1e-3 * min(one.moments[0], other.moments[0]):
                text = f"parts '{one.name}' and '{other.name}' overlap; both count there"
                yield ModelWarning("overlapping-parts", place, text)
    solid = sum(part.top - part.z for part in section.parts)
    for part in section.parts if all(part.top > part.z for part in section.parts) else ():
        gap = part.z - max((other.top for other in section.parts if other.z < part.z), default=0.0)
        if gap > _HAUNCH * solid:
            text = f"part '{part.name}' lies {mesh.spec.show_length(gap)} clear above the rest, "
            text += "and still bends as one with it; check its 'z', the height of its soffit"
            yield ModelWarning("detached-part", place, text)
    for number, part in enumerate(section.parts):
        if part.layers and not (section.net or part.net or mesh.spec.members[member].is_truss):
            fibres = next(fibres for fibres in mesh.fibres[member] if fibres.part == number)
            (area, first), (_, second) = area_moments(fibres)[:2, :2]
            lost = 1 - (second - first**2 / area) / part.moments[2]
            if lost > 0.0105:
                text = f"{part.layers} layers miss {lost:.1%} of its second moment"
                yield ModelWarning("few-layers", place, f"{text}; give more, or leave 'layers' out")


def _member_warnings(mesh: Mesh) -> Iterator[ModelWarning]:
    members, locator = mesh.spec.members, mesh.frame.locator
    for name, member in members.items():
        middle = member.length / 2
        for other, x, _ in locator.through(member.position(middle)):
            if other > name and abs(members[other].axes(x)[0] @ member.axes(middle)[0]) > 1 - 1e-9:
                text = f"it lies on top of '{name}', and both count there"
                yield ModelWarning("overlapping-members", f"members.{other}", text)
    for end, name in {end: n for n, m in members.items() for end in (m.start, m.end)}.items():
        joined = {place.member for place in locator.through(end)}
        for other, *_ in locator.through(end, _NEAR_MISS):
            if other not in joined:
                text = f"it ends just short of '{other}', and is not joined to it; "
                text += "give both the same point if they should be"
                yield ModelWarning("unjoined-member", f"members.{name}", text)


def _shape_warnings(mesh: Mesh) -> Iterator[ModelWarning]:
    """Elements are straight, and twist as their middle section does."""
    spec = mesh.spec
    for name, member in ((n, m) for n, m in spec.members.items() if m.elements):
        x, missed = mesh.frame.stations[name].x, ""
        if member.varies:
            stiffness = np.log(bending_stiffness(spec, section_fibres(spec, name, x)))
            if np.abs(np.diff(stiffness, axis=0)).max() > math.log(_GREATEST_TAPER):
                missed = "varying section"
        if member.is_curved:
            tangents = member.line.tangent(np.linspace(x[:-1], x[1:], 5))
            if size_of(np.diff(tangents, axis=0)).sum(axis=0).max() > _GREATEST_BEND:
                missed = "curve"
        if missed:
            text = f"its elements are too long to follow its {missed} within 1%; "
            text += "give more 'elements', or leave that key out"
            yield ModelWarning("coarse-geometry", f"members.{name}", text)


def _friction_warnings(mesh: Mesh) -> Iterator[ModelWarning]:
    for name, route in mesh.spec.routes.items():
        if route.tendon.has_friction:
            exponent = float(route.friction_exponent(route.profile.end))
            kept = math.exp(-exponent / len(route.tendon.jacked_ends))
            if kept < 0.5:
                text = f"friction takes {1 - kept:.0%} of its jack force; check 'friction', and "
                text += f"'wobble', which is per {mesh.spec.units.length} unless written with a "
                yield ModelWarning(
                    "high-friction", f"tendons.{name}", text + 'unit, as "0.002 1/m"'
                )


def _joint_warnings(mesh: Mesh) -> Iterator[ModelWarning]:
    """Shear jumps at a force, and a joint there feels only that on its far side."""
    spec, locator = mesh.spec, mesh.frame.locator
    for name, member in spec.members.items():
        sliding = [x for joint in member.joints if joint.slides for x in joint.x]
        if not sliding:
            continue
        loads = (a for stage in spec.stages for a in stage.loads if isinstance(a, PointLoad))
        jumps = [place.x for place in map(locator.place_of, loads) if place.member == name]
        jumps += mesh.key_points[name].holds
        for x in sliding:
            inside = member.tolerance < x < member.length - member.tolerance
            if inside and any(abs(x - jump) <= member.tolerance for jump in jumps):
                text = f"a load or support acts on the one at x = {spec.show_length(x)}, which "
                text += "takes the shear just after it; move the joint to the side that is meant"
                yield ModelWarning("load-on-joint", f"members.{name}.joints", text)


def model_warnings(mesh: Mesh) -> Iterator[ModelWarning]:
    """Yield every warning that needs the mesh but no analysis."""
    yield from unit_warnings(mesh)
    for member in {m.section: name for name, m in mesh.spec.members.items()}.values():
        yield from section_warnings(mesh, member)
    if len(mesh.spec.members) > 1:
        yield from _member_warnings(mesh)
    yield from _shape_warnings(mesh)
    yield from _friction_warnings(mesh)
    yield from _joint_warnings(mesh)
    yield from formula_warnings(mesh.spec)
