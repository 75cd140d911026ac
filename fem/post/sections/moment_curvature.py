"""Moment against curvature under a held axial force, from no moment to the first limit."""

from collections.abc import Callable

from ....core.kernel import Floats
from .bending import Bending
from .cross_section import CrossSection
from .curves import SectionCurve, assumed_ruptures, in_units, moment_about_axis
from .response import Response, SectionState

_GROWTH = 0.04
_ROUND_OFF = 1e-12  # of strain


def _without_moment(
    section: CrossSection, response: Response, unbent: SectionState
) -> SectionState | None:
    """Prestress, or a force off the stiffness's centre, bends a section that has no moment."""
    moment = moment_about_axis(section, unbent)
    if abs(moment) <= 1e-14 * -response.capacities[0].force * section.depth:
        return unbent
    bending = Bending(response, unbent, -1 if moment > 0 else 1, _GROWTH)
    return bending.land_on(lambda state: -moment_about_axis(section, state) / moment)


def moment_curvature(
    section: CrossSection, response: Response, force: float, sense: int
) -> SectionCurve:
    faces, unbent, warnings = response.faces, response.unbent(force), []
    start = _without_moment(section, response, unbent)
    if start is None:
        warnings.append(
            "the section cannot hold its axial force and prestress without a moment, so its "
            "curves start from no curvature"
        )
    bending = Bending(response, start or unbent, sense, _GROWTH)
    events: dict[str, tuple[Callable[[Floats], Floats], str]] = {
        "decompression": (
            lambda strains: faces.opening(strains, sense, False),
            "is free of stress",
        ),
        "cracking": (lambda strains: faces.opening(strains, sense, True), "cracks"),
        "yielding": (faces.yielding, "yields"),
    }

    def at_height(face: int) -> str:
        if section.angle:  # a face is then a corner, or one bar
            return ""
        return (
            f" at z = {section.spec.show_length(round(faces.heights[face] + section.centroid, 6))}"
        )

    def highest(margins: Callable[[Floats], Floats]) -> Callable[[SectionState], float]:
        return lambda state: float(margins(response.strains(state)).max())

    named = {}
    for name, (margins, verb) in events.items():
        margin = highest(margins)
        at_start = margin(bending.states[0])
        state = bending.land_on(margin) if at_start < -_ROUND_OFF else None
        face = int(margins(response.strains(state or bending.states[0])).argmax())
        description = f"{faces.groups[face].name} {verb}{at_height(face)}"
        if state:
            named[name] = state, description
        elif at_start > _ROUND_OFF and name != "decompression":
            warnings.append(f"{description} with no moment, under N and prestress alone")
    last, ending = bending.states[-1], bending.description
    if bending.ended not in ("softening", "axial failure"):
        ending += at_height(int(faces.failing(response.strains(last)).argmax()))
    named |= {"peak": (bending.peak, "the greatest moment"), "ultimate": (last, ending)}
    if bending.ended == "strain":
        warnings.append(f"{ending}, so the peak is not a capacity")
    warnings += assumed_ruptures(response, last, if_hardening=False)
    forces = [force] * len(bending.states)
    return in_units(section, response, bending.states, forces, named, bending.ended, warnings)
