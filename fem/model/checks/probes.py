"""A probe, or a question to the results, must point at something."""

from collections.abc import Iterator
from itertools import pairwise

from ....core.kernel import Floats
from ..probe import Probe
from ..shapes import Bar, Shape
from ..spec import Spec
from .dimensions import probe_dimension_errors
from .frame import needs_depth, off_member
from .names import missing


def probed_fibres(spec: Spec, probe: Probe) -> list[tuple[int, str]]:
    """Part numbers and materials at a probe's height. Bars count only when named by material."""
    assert probe.member is not None and probe.z is not None
    section = spec.section_at(probe.member, probe.x or 0.0)
    fibres = []
    for number, part in enumerate(section.parts):
        if probe.part not in (None, part.name):
            continue
        if probe.material in (None, part.material) and part.holds(probe.y, probe.z):
            fibres.append((number, part.material))
        elif probe.material and _bars_at(part, probe, 1e-3 * section.depth):
            fibres.append((number, probe.material))
    if probe.y is None and spec.is_spatial and len(fibres) > 1:
        return [fibre for fibre in fibres if _is_central(spec, probe, fibre)] or fibres
    return fibres


def _bars_at(part: Shape, probe: Probe, slack: float) -> list[Bar]:
    """Those of the probe's material at its height, unless its y is off their part."""
    named = ((bar, part.bar_height(bar)) for bar in part.bars if bar.material == probe.material)
    return [
        bar
        for bar, z in named
        if abs(z - (probe.z or 0.0)) <= slack and (probe.y is None or part.holds(probe.y, z))
    ]


def _is_central(spec: Spec, probe: Probe, owner: tuple[int, str]) -> bool:
    """Whether these fibres lie on both sides of the centroid, where a probe without y reads."""
    assert probe.member is not None and probe.z is not None
    section = spec.section_at(probe.member, probe.x or 0.0)
    part = section.parts[owner[0]]
    slack = 1e-3 * section.depth
    if owner[1] != part.material:
        across = [y for bar in _bars_at(part, probe, slack) for y, *_ in part.bar_places(bar)]
    elif part.outline:
        starts, widths = part.outline.widths(probe.z)
        across = [*starts, *(starts + widths)] or part.outline.outer[:, 0].tolist()
    else:
        across = [part.y]
    middle = float(spec.heights_at(probe.member, probe.x or 0.0).middle)
    return min(across) - slack <= middle <= max(across) + slack


def each_point(
    spec: Spec, probe: Probe, x: Floats, z: Floats | None, y: Floats | None
) -> list[Probe]:
    """A probe for each of many points; the same one where only x differs and nothing varies."""
    varies = probe.member is not None and spec.members[probe.member].varies
    columns = ([None] * len(x) if column is None else column.tolist() for column in (z, y))
    points = list(zip((x if varies else 0 * x + x.min()).tolist(), *columns, strict=True))
    probes = {p: probe.model_copy(update=dict(zip("xzy", p, strict=True))) for p in set(points)}
    return [probes[point] for point in points]


def probe_errors(spec: Spec, place: str, probe: Probe) -> Iterator[str]:
    """Errors of a probe whose place does not have its quantity."""
    yield from probe_dimension_errors(spec, place, probe)
    if probe.tendon is not None and probe.x is not None:
        profile = spec.routes[probe.tendon].profile
        slack = 1e-4 * (profile.end - profile.start)
        if not profile.start - slack <= probe.x <= profile.end + slack:
            yield (
                f"{place}: x = {spec.show_length(probe.x)} is off tendon '{probe.tendon}'; give x "
                f"from {spec.show_length(profile.start)} to {spec.show_length(profile.end)}"
            )
    if probe.member is None or probe.x is None:
        return
    section = spec.section_at(probe.member, probe.x)
    errors = [
        *off_member(spec, place, probe.member, probe.x),
        *missing(place, "part", probe.part, section.part_names),
        *(needs_depth(spec, place, probe.member, "'z'") if probe.z else ()),
    ]
    if probe.quantity == "slip" and spec.members[probe.member].interface is None:
        errors.append(f"{place}: member '{probe.member}' has no 'interface', so nothing slips")
    member = spec.members[probe.member]
    if probe.quantity == "pressure" and not member.foundation:
        errors.append(f"{place}: member '{probe.member}' has no 'foundation' to press on")
    at_joint = any(abs(x - probe.x) <= member.tolerance for j in member.joints for x in j.x)
    if probe.quantity in ("opening", "sliding") and not at_joint:
        errors.append(f"{place}: '{probe.quantity}' is of a joint; give the x of one of 'joints'")
    levels = sorted((part.z, part.top) for part in section.parts)
    if (
        probe.part
        and probe.quantity == "Vz"
        and any(b[0] < a[1] - 1e-6 for a, b in pairwise(levels))
    ):
        errors.append(f"{place}: 'Vz' is shared only among parts that lie one above another")
    yield from errors
    if errors or probe.z is None or probe.quantity not in ("stress", "strain"):
        return
    fibres = probed_fibres(spec, probe)
    height = spec.show_length(probe.z)
    if not fibres:
        what = f"'{probe.material or probe.part}'" if probe.material or probe.part else "material"
        across = "" if probe.y is None else f"y = {spec.show_length(probe.y)}, "
        yield (
            f"{place}: the section has no {what} at {across}z = {height}; z is the height above "
            f"the soffit of the whole section, 0 to {spec.show_length(section.depth)}"
        )
    elif probe.y is None and spec.is_spatial and not _is_central(spec, probe, fibres[0]):
        yield (
            f"{place}: without 'y' it is read above or below the centroid, and '{fibres[0][1]}' "
            f"lies to one side of that at z = {height}; add 'y'"
        )
    if probe.quantity == "stress" and len({material for _, material in fibres}) > 1:
        names = " and ".join(f"'{section.parts[part].name}'" for part, _ in fibres)
        yield f"{place}: parts {names} meet at z = {height}; choose one with 'part'"
