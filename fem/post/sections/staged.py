"""A member's section as a stage leaves it: the parts that stand, and the tendons that pass."""

from collections.abc import Callable

import numpy as np

from ....core.errors import InputError
from ....core.kernel import Floats
from ....materials.material import Material
from ...analysis.records import BONDED, UNSTRESSED
from ...mesh.fibres import Fibres, hole_fibres
from ...model.definition import Definition, define
from ...model.route import heading
from ...model.spec import Spec
from ...results.cut import Cut
from ...results.fibre_values import FibreValues
from ...results.solution import Solution
from ...results.tendon_values import TendonValues
from .cross_section import CrossSection, Group, TendonAtSection

Run = Callable[[Definition], Solution]


def _stage_after_losses(spec: Spec) -> str:
    """The last that does more than add loads."""
    grouting = {tendon.grout for tendon in spec.tendons.values()}
    busy = [
        s for s in spec.stages if s.stress or s.build or s.remove or s.days or s.name in grouting
    ]
    return (busy or [spec.stages[0]])[-1].name


def _run_to(model: Definition, stage: str, run: Run) -> Solution:
    """Later stages lose their loads but stay, since what no stage builds stands from the start."""
    spec, keys = model.spec, model.to_dict()
    if any(m.interface and m.interface.slips == "hogging" for m in spec.members.values()):
        return run(model)  # later loads may decide where it slips
    first = [each.name for each in spec.stages].index(stage) + 1
    for later, changes in zip(keys["stages"][first:], spec.timeline.stages[first:], strict=True):
        for key in ("loads", "traffic", "until", "steps", "days"):
            later.pop(key, None)
        loads = {written for name in changes.unloaded for written in (name, f"loads.{name}")}
        later["remove"] = [name for name in later.get("remove", ()) if name not in loads]
    return run(define(keys))


def _last_step(results: Solution, stage: str, before_failure: bool) -> int:
    steps, number = results.steps_of(stage), [s.name for s in results.spec.stages].index(stage)
    if before_failure and results.spec.stages[number].until == "failure":
        phases = [results.log.phases[p] for p in results.reader.records.phase[steps]]
        if loading := [i for i, p in enumerate(phases) if (p.stage, p.action) == (number, "loads")]:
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


class _Passage:
    """The tendons at one section, at one step of a run."""

    def __init__(self, section: CrossSection, cut: Cut, step: int) -> None:
        self._section, self._cut, self._step = section, cut, step
        self._values = FibreValues(cut)
        # The cut measures from its element's line, which a varying section's centroid leaves.
        self._axis, self._line = (float(np.ravel(level)[0]) for level in cut.levels[:2])

    def state(self, tendon: str) -> int:
        records = self._cut.records
        return int(records.tendons[tendon].state[records.phase[self._step]])

    def add_tendon(self, name: str) -> None:
        section, cut, step = self._section, self._cut, self._step
        tendon, route = cut.spec.tendons[name], cut.spec.routes[name]
        x, middle = (route.starts[cut.name] + along for along in (cut.x, cut.middles))
        if not route.profile.start < middle[0] < route.profile.end:
            return
        grip = float(route.grip(x)[0]) if tendon.type == "pretensioned" else 1.0
        if self.state(name) == UNSTRESSED or not grip:
            why = "it is not yet stressed" if grip else "it has no bond here"
            section.warnings.append(f"tendons.{name}: {why}, and is left out")
            return
        values = TendonValues(cut.spec, cut.records, name)
        piece = values.stations.locate(middle, before=False)[0]
        strain = values.force_and_strain(x, piece, cut.steps)[1][:, 0]
        primary = values.primary_forces(cut)[step, 0]
        along, aside = -float(primary[0]), float(route.offsets(x)[0, 1])
        if tendon.is_external and cut.spec.is_spatial and along:
            aside = float(primary[-1]) / along
        below = float(values.eccentricity(float(x[0]), cut.steps[[step]])[0])
        height, bonded = self._axis - below - section.centroid, self.state(name) == BONDED
        section.tendons.append(TendonAtSection(name, height, aside, along, bonded))
        if not bonded:
            kind = "not yet grouted" if tendon.type == "bonded" else tendon.type
            section.warnings.append(
                f"tendons.{name}: it is {kind}, so its force and height are held; what they gain "
                "or lose as the member deflects needs a run of the whole frame"
            )
            return
        if grip < 1:
            section.warnings.append(
                f"tendons.{name}: this is within its transfer length, so {grip:.0%} of it acts"
            )
        slopes = route.slopes(x + 1e-7 * (middle - x))
        area, place = tendon.area * grip * heading(slopes)[:, 0], np.array([[height], [aside]])
        prestrain = self._prestrain(name, height, aside, strain / grip)
        material, faces = section.material(tendon.material), (height, height)
        section.inserts.append(
            Group(f"tendon '{name}'", material, place[0], place[1], area, faces, prestrain, True)
        )

    def _prestrain(self, name: str, height: float, aside: float, strains: Floats) -> float:
        """The tendon's strain once the stress in the part round it is taken away."""
        section, cut, step, z = (
            self._section,
            self._cut,
            self._step,
            height + self._section.centroid,
        )
        number, part = min(section.parts.items(), key=lambda p: max(p[1].z - z, z - p[1].top))
        host = Fibres(number, part.material, np.array([[z - self._line]]), np.ones(1), None)
        if cut.spec.is_spatial:
            host = host._replace(asides=np.array([[aside]]))
        material = cut.spec.materials[part.material]
        if not material.is_ageing:
            free = (material.alpha or 0.0) * cut.unit_thermal_strains()
            around = self._values._at_fibres(host, self._values.strains - free)
            return float(strains[step] - around[step, 0, 0])
        # Creep and shrinkage stay when the stress goes, so the stress must tell what comes back.
        stress, tangent = (each[: step + 1, 0, 0] for each in self._values.response(host))
        closed = (stress < 0) | np.logical_and.accumulate(tangent > 0)
        last = int(np.flatnonzero(closed)[-1]) if closed.any() else step
        if last < step:
            section.warnings.append(
                f"tendons.{name}: the concrete round it has cracked; its losses since then are "
                "left out"
            )
        return float(strains[last]) - _instant_strain(material, float(stress[last]))

    def add_ducts(self) -> None:
        cut = self._cut
        for fibres in hole_fibres(cut.spec, cut.name, cut.x, cut.middles):
            is_there = fibres.grout_of is None or self.state(fibres.grout_of) == BONDED
            if is_there and fibres.part in self._section.parts:
                # Grout misses the strain that came before it.
                own, host = map(self._values.strain, (fibres, fibres._replace(grout_of=None)))
                missed = float((own - host)[self._step, 0, 0])
                self._section.inserts.append(self._group_of(fibres, missed))

    def _group_of(self, hole: Fibres, prestrain: float) -> Group:
        heights = hole.heights.ravel() + self._line - self._section.centroid
        asides = 0 * heights if hole.asides is None else hole.asides.ravel()
        name, material = f"'{hole.material}'", self._section.material(hole.material)
        return Group(name, material, heights, asides, hole.areas.ravel(), None, prestrain)


def bring_to_stage(
    section: CrossSection,
    source: Definition | Solution,
    member: str,
    x: float,
    stage: str | None,
    run: Run,
) -> None:
    spec = section.spec
    tendons = [name for name, tendon in spec.tendons.items() if member in tendon.member]
    if not (tendons or spec.is_staged):
        return
    section.stage = stage or _stage_after_losses(spec)
    results = source if isinstance(source, Solution) else _run_to(source, section.stage, run)
    step, records = _last_step(results, section.stage, stage is None), results.reader.records
    cut = Cut(results.spec, records, member, np.array([x]), False, np.arange(len(records.phase)))
    active = [number for number in section.parts if cut.part_is_active(number)[step]]
    if not active:
        raise InputError(
            f"member '{member}' does not stand after stage '{section.stage}'; give another 'stage'"
        )
    section.keep_parts(active)
    section.place += f", after stage '{section.stage}'"
    if isinstance(source, Definition):  # results have shown theirs already
        section.warnings += [each for each in results.warnings if each not in section.warnings]
    if spec.ages(member) and records.time[step] > 0:
        section.warnings.append(
            f"members.{member}: creep and shrinkage count only through the tendons' losses; the "
            "stress that they move between concrete, bars and parts is left out"
        )
    passage = _Passage(section, cut, step)
    for name in tendons:
        passage.add_tendon(name)
    passage.add_ducts()
