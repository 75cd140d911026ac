"""Finding the section that was asked for: by name, or in a member as a stage leaves it."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ....core.errors import InputError, choices
from ....core.kernel import Floats
from ....elements.strand_bond import BondLimit, crack_strain
from ....materials.material import Material
from ...analysis.records import BONDED, UNSTRESSED
from ...mesh.fibres import Fibres, hole_fibres
from ...model.checks.frame import off_member
from ...model.definition import Definition, define
from ...model.route import heading
from ...model.spec import RIGID, Spec
from ...results.cut import Cut
from ...results.fibre_values import FibreValues
from ...results.solution import Solution
from ...results.tendon_values import TendonValues
from .cross_section import CrossSection, Group, TendonAtSection, bare_section

Source = Definition | Solution
Run = Callable[[Definition], Solution]
_FRAME_KEYS = ("members", "supports", "tendons", "stages", "probes")


def read_value(spec: Spec, key: str, given: object, dimension: units.Dimension) -> float:
    """Return an argument in internal units. An error names its `key`."""
    try:
        return spec.units.system.read(given, dimension)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def from_keys(keys: Mapping[str, Any]) -> tuple[Definition, bool]:
    """Return the model that these keys define, and whether it has members of its own."""
    keys = {
        key.lower() if isinstance(key, str) and key.lower() not in keys else key: value
        for key, value in keys.items()
    }
    if any(key in keys for key in _FRAME_KEYS):
        return define(keys), True
    sections = keys.get("sections")
    if not isinstance(sections, Mapping) or not sections:
        raise InputError("sections: there is none; add a table such as [sections.main]")
    # A truss suits any section, so the checks of a whole model find only the sections' errors.
    name = str(next(iter(sections)))
    bar = {"type": "truss", "start": [0, 0], "end": ["1 m", 0], "section": name}
    return define(keys | {"members": {"bar": bar}, "stages": [{"name": "none"}]}), False


def _chosen(kind: str, name: str | None, defined: Mapping[str, object]) -> str:
    if name is None and len(defined) == 1:
        return next(iter(defined))
    if name is None:
        raise InputError(f"there are several {kind}s, so name one; {choices('', defined)}")
    if not isinstance(name, str) or name not in defined:
        raise InputError(f"there is no {kind} named {name!r}; {choices(name, defined)}")
    return name


def _left_out(spec: Spec, members: list[str]) -> Iterator[ModelWarning]:
    for member in members:
        if spec.members[member].interface is not None:
            text = (
                "it is taken as rigid, so the section is stiffer than the member, and may be "
                "stronger"
            )
            yield ModelWarning("rigid-interface", f"members.{member}.interface", text)
        if spec.timeline.is_built_in_parts(member):
            text = (
                "its parts are built at different stages, but are taken to share one plane of "
                "strain; this moves cracking and yield more than the peak"
            )
            yield ModelWarning("staged-parts", f"members.{member}", text)


def _named(spec: Spec, name: str | None) -> CrossSection:
    name = _chosen("section", name, {k: v for k, v in spec.sections.items() if k != RIGID})
    section = bare_section(spec, name, spec.sections[name])
    users = [
        m
        for m, member in spec.members.items()
        if name in (member.section, *(place.section for place in member.varies))
    ]
    section.warnings += _left_out(spec, users)
    passing = [f"'{n}'" for n, tendon in spec.tendons.items() if set(tendon.member) & set(users)]
    if passing:
        text = (
            f"it is taken without its tendons ({', '.join(passing)}); to include them, give "
            "'member' and 'x' in place of its name"
        )
        section.warnings.append(ModelWarning("without-tendons", f"sections.{name}", text))
    return section


def _stage_after_losses(spec: Spec) -> str:
    """Return the last stage that does more than add loads."""
    grouting = {tendon.grout for tendon in spec.tendons.values()}
    busy = [
        s for s in spec.stages if s.stress or s.build or s.remove or s.days or s.name in grouting
    ]
    return (busy or [spec.stages[0]])[-1].name


def _run_to(model: Definition, stage: str, run: Run) -> Solution:
    """Run as far as a stage. Later stages lose their loads but stay, since what no stage builds
    is active from the start.
    """
    spec = model.spec
    keys = model.to_dict()
    if any(m.interface and m.interface.slips == "hogging" for m in spec.members.values()):
        return run(model)  # later loads may decide where it slips
    first = [s.name for s in spec.stages].index(stage) + 1
    for later, changes in zip(keys["stages"][first:], spec.timeline.stages[first:], strict=True):
        for key in ("loads", "traffic", "until", "steps", "days"):
            later.pop(key, None)
        loads = {written for name in changes.unloaded for written in (name, f"loads.{name}")}
        later["remove"] = [name for name in later.get("remove", ()) if name not in loads]
    return run(define(keys))


def _last_step(results: Solution, stage: str, before_failure: bool) -> int:
    steps = results.steps_of(stage)
    number = [s.name for s in results.spec.stages].index(stage)
    if before_failure and results.spec.stages[number].until == "failure":
        phases = [results.log.phases[p] for p in results.reader.records.phase[steps]]
        loading = [i for i, p in enumerate(phases) if (p.stage, p.action) == (number, "loads")]
        if loading:
            return int(steps[max(loading[0] - 1, 0)])
    if results.status == "stopped" and number == len(results.log.endings) - 1:
        raise InputError(
            f"the analysis stopped in stage '{stage}': {results.log.endings[-1]}; correct the "
            "model, or give an earlier 'stage'"
        )
    return int(steps[-1])


def _instant_strain(material: Material, stress: float) -> float:
    """The strain at which first loading gives this stress."""
    if stress >= 0:
        return stress / material.initial_modulus
    strains = np.linspace(0, -min(material.limits().crushing, 0.01), 1001)
    pressures = np.maximum.accumulate(-material.response(strains[None])[0][0])
    return float(np.interp(-stress, pressures, strains))


class _TendonsAtCut:
    """Adds the tendons and ducts to a section, as they are at one step of a run."""

    def __init__(self, section: CrossSection, cut: Cut, step: int) -> None:
        self._section, self._cut, self._step = section, cut, step
        self._values = FibreValues(cut)
        # The cut measures from its element's line, which a varying section's centroid leaves.
        self._axis, self._line = (float(np.ravel(level)[0]) for level in cut.heights[:2])

    def state(self, tendon: str) -> int:
        records = self._cut.records
        return int(records.tendons[tendon].state[records.phase[self._step]])

    def _warn(self, code: str, tendon: str, text: str) -> None:
        self._section.warnings.append(ModelWarning(code, f"tendons.{tendon}", text))

    def add_tendon(self, name: str) -> None:
        section, cut, step = self._section, self._cut, self._step
        tendon, route = cut.spec.tendons[name], cut.spec.routes[name]
        x, middle = (route.starts[cut.name] + along for along in (cut.x, cut.middles))
        if not route.profile.start < middle[0] < route.profile.end:
            return
        grip = float(route.grip(x)[0]) if tendon.type == "pretensioned" else 1.0
        if self.state(name) == UNSTRESSED or not grip:
            why = "it is not yet stressed" if grip else "it has no bond here"
            if (
                grip
                and (cut.records.tendons[name].state[: cut.records.phase[step]] != UNSTRESSED).any()
            ):
                why = "it has been removed"
            self._warn("tendon-left-out", name, f"{why}, and is left out")
            return
        values = TendonValues(cut.spec, cut.records, name)
        piece = values.stations.locate(middle, before=False)[0]
        strain = values.strain(x, piece, cut.steps)[:, 0]
        primary = values.primary_forces(cut)[step, 0]
        along = -float(primary[0])
        aside = float(route.offsets(x)[0, 1])
        if tendon.is_external and cut.spec.is_spatial and along:
            aside = float(primary[-1]) / along
        below = float(values.eccentricity(float(x[0]), cut.steps[[step]])[0])
        height = self._axis - below - section.centroid
        bonded = self.state(name) == BONDED
        section.tendons.append(TendonAtSection(name, height, aside, along, bonded))
        if not bonded:
            kind = "not yet grouted" if tendon.type == "bonded" else tendon.type
            text = (
                f"it is {kind}, so its force and height are held; what they gain or lose as the "
                "member deflects needs a run of the whole frame"
            )
            self._warn("unbonded-tendon", name, text)
            return
        if grip < 1:
            text = f"this is within its transfer length, so {grip:.0%} of it acts"
            self._warn("transfer-length", name, text)
        area = tendon.area * grip * heading(route.slopes(x + 1e-7 * (middle - x)))[:, 0]
        fibre = np.array([height]), np.array([aside]), area, (height, height)
        prestrain = self._prestrain(name, height, aside, strain / grip)
        material = section.material(tendon.material)
        slip_strain = math.inf
        cracking = crack_strain(cut.spec.materials[section.parts[self._part_at(height)].material])
        if tendon.transfer_length and cracking < math.inf and cut.spec.result_format > 1:
            limit = BondLimit(material, tendon.transfer_length)
            anchored = limit.slip_strain(route.embedment(x), np.array([prestrain + cracking]))
            # Slip so far has lowered the prestrain, but not what bond holds.
            slip_strain = max(float(anchored[0]), float(strain[step]) / grip)
        group = Group(f"tendon '{name}'", material, *fibre, prestrain, True, slip_strain)
        section.inserts.append(group)

    def _part_at(self, height: float) -> int:
        """The number of the part that holds a height above the centroid, or is nearest to it."""
        parts, z = self._section.parts, height + self._section.centroid
        return min(parts, key=lambda number: max(parts[number].z - z, z - parts[number].top))

    def _prestrain(self, name: str, height: float, aside: float, strains: Floats) -> float:
        """The tendon's strain once the stress in the part round it is taken away."""
        section, cut, step = self._section, self._cut, self._step
        z = height + section.centroid
        number = self._part_at(height)
        part = section.parts[number]
        host = Fibres(number, part.material, np.array([[z - self._line]]), np.ones(1), None)
        if cut.spec.is_spatial:
            host = host._replace(asides=np.array([[aside]]))
        material = cut.spec.materials[part.material]
        if not material.is_ageing:
            return float(strains[step] - self._values.stressing_strain(host)[step, 0, 0])
        # Creep and shrinkage stay when the stress goes, so the stress must tell what comes back.
        stress, tangent = (history[: step + 1, 0, 0] for history in self._values.response(host))
        closed = (stress < 0) | np.logical_and.accumulate(tangent > 0)
        last = int(np.flatnonzero(closed)[-1]) if closed.any() else step
        if last < step:
            text = "the concrete round it has cracked; its losses since then are left out"
            self._warn("losses-after-cracking", name, text)
        return float(strains[last]) - _instant_strain(material, float(stress[last]))

    def add_ducts(self) -> None:
        section, cut = self._section, self._cut
        for hole in hole_fibres(cut.spec, cut.name, cut.x, cut.middles):
            is_there = hole.grout_of is None or self.state(hole.grout_of) == BONDED
            if is_there and hole.part in section.parts:
                # Grout misses the strain that came before it.
                grout, host = map(self._values.strain, (hole, hole._replace(grout_of=None)))
                missed = float((grout - host)[self._step, 0, 0])
                heights = hole.heights.ravel() + self._line - section.centroid
                asides = 0 * heights if hole.asides is None else hole.asides.ravel()
                fibre = section.material(hole.material), heights, asides, hole.areas.ravel()
                section.inserts.append(Group(f"'{hole.material}'", *fibre, None, missed))


def _bring_to_stage(
    section: CrossSection, source: Source, member: str, x: float, stage: str | None, run: Run
) -> None:
    """Keep the parts that are active after a stage, and add the tendons as it leaves them."""
    spec = section.spec
    tendons = [name for name, tendon in spec.tendons.items() if member in tendon.member]
    if not (tendons or spec.is_staged):
        return
    section.stage = stage or _stage_after_losses(spec)
    results = source if isinstance(source, Solution) else _run_to(source, section.stage, run)
    step = _last_step(results, section.stage, stage is None)
    records = results.reader.records
    cut = Cut(results.spec, records, member, np.array([x]), False, np.arange(len(records.phase)))
    section.parts = {n: part for n, part in section.parts.items() if cut.part_is_active(n)[step]}
    if not section.parts:
        raise InputError(
            f"member '{member}' does not stand after stage '{section.stage}'; give another 'stage'"
        )
    section.place += f", after stage '{section.stage}'"
    if isinstance(source, Definition):  # results have shown theirs already
        section.warnings += [text for text in results.warnings if text not in section.warnings]
    if spec.ages(member) and records.time[step] > 0:
        text = (
            "creep and shrinkage count only through the tendons' losses; the stress that they move "
            "between concrete, bars and parts is left out"
        )
        section.warnings.append(ModelWarning("creep-left-out", f"members.{member}", text))
    at_cut = _TendonsAtCut(section, cut, step)
    for name in tendons:
        at_cut.add_tendon(name)
    at_cut.add_ducts()


def _in_member(
    source: Source, member: str | None, x: float | str | None, stage: str | None, run: Run
) -> CrossSection:
    spec = source.spec
    member = _chosen("member", member, spec.members)
    if spec.members[member].type == "rigid":
        raise InputError(f"member '{member}' is a rigid link, and has no section; name another")
    if x is None:
        raise InputError(f"'x' is missing; give the section's place along member '{member}'")
    along = read_value(spec, "x", x, units.LENGTH)
    for error in off_member(spec, "x", member, along):
        raise InputError(error.removeprefix("x: "))
    if stage is not None:
        _chosen("stage", stage, dict.fromkeys(s.name for s in spec.stages))
    along = min(max(along, 0.0), spec.members[member].length)
    section = bare_section(spec, spec.members[member].section, spec.section_at(member, along))
    section.axis = float(spec.heights_at(member, along).axis)
    if spec.members[member].varies:  # it lies between those that have names
        section.place = "The section"
    section.place += f" in {member} at x = {spec.show_length(along)}"
    _bring_to_stage(section, source, member, along, stage, run)
    if len(section.parts) > 1:
        section.warnings += _left_out(spec, [member])
    return section


def _axis(section: CrossSection, axis: float | str) -> float:
    bottom, top = (section.centroid + face for face in section.faces)
    named = {"centroid": section.centroid, "top": top, "bottom": bottom}
    if not (isinstance(axis, str) and axis.isalpha()):
        return read_value(section.spec, "axis", axis, units.LENGTH)
    if axis not in named:
        raise InputError(f"axis: '{axis}' is not valid; {choices(axis, named)}, or a height")
    return named[axis]


def find_section(
    source: Source,
    has_members: bool,
    run: Run,
    name: str | None,
    member: str | None,
    x: float | str | None,
    stage: str | None,
    axis: float | str | None,
    angle: float | str,
) -> CrossSection:
    """Return the section that the arguments of `analyse_section` ask for.

    `run` analyses a model, where the tendons or the stages need that.
    """
    if member is None and x is None:
        if stage is not None:
            raise InputError("'stage' applies to a place in a member; give 'member' and 'x' too")
        section = _named(source.spec, name)
    elif not has_members:
        raise InputError("there are only sections, and no members; leave out 'member' and 'x'")
    elif name is not None:
        raise InputError("give a section's name, or 'member' and 'x', but not both")
    else:
        section = _in_member(source, member, x, stage, run)
    if axis is not None:
        section.axis = _axis(section, axis)
    section.angle = read_value(section.spec, "angle", angle, units.ANGLE)
    if abs(section.angle) > math.tau * (1 + 1e-9):
        raise InputError(f"angle: {angle} is more than a whole turn; for degrees, write '30 deg'")
    if section.angle:
        section.place += f", bent at {math.degrees(section.angle):.4g}° from its top towards y"
    return section
