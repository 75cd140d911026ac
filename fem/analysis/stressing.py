"""The order of work on the tendons of a stage."""

from ..model.stage import Jacking
from .diagnostics import structure as cautions
from .loading import Loading
from .phases import Phases, Stopped
from .records import SLIDING
from .tendon_work import TendonWork


class Stressing:
    def __init__(self, phases: Phases) -> None:
        self._phases, self._journal, self._mesh = phases, phases.journal, phases.structure.mesh
        self._works = {name: TendonWork(phases.structure, name) for name in self._mesh.tendons}

    def stress(self, together: tuple[Jacking, ...], meanwhile: Loading) -> None:
        """Jack or release some tendons at once, while other loads come on."""
        stage, tendons = self._journal.stage, self._mesh.spec.tendons
        forces = {
            j.tendon: tendons[j.tendon].force if j.force is None else j.force for j in together
        }
        jacked = [name for name in forces if tendons[name].type != "pretensioned"]
        steps = None if stage.loads else stage.steps
        for name, force in forces.items():
            if name in jacked:
                self._works[name].pull(tendons[name].jacked_ends[0], force, meanwhile)
            else:
                self._works[name].release(force, meanwhile)
        alone = cautions.early_weight(stage) if meanwhile else []
        told = len(self._journal.log.events)
        try:
            self._jack("jack" if jacked else "release", meanwhile, list(forces), steps)
        except Stopped:
            self._journal.warn(*alone)
            raise
        if any(event.kind in ("cracking", "yielding") for event in self._journal.log.events[told:]):
            self._journal.warn(*alone)
        rate = Loading.none(self._mesh)
        both = [name for name in jacked if tendons[name].jack == "both"]
        if pulled := [name for name in both if self._works[name].pull(-1, forces[name], rate)]:
            self._jack("second jack", rate, pulled, steps)
        if setting := [name for name in jacked if tendons[name].anchor_set]:
            rate = Loading.none(self._mesh)
            for name in setting:
                self._works[name].let_wedges_in(rate)
            self._phases.complete("set", rate, setting)
        for name in jacked:
            self._works[name].put_in_service()
        when = f"once locked off in stage '{stage.name}'"
        self._journal.warn(*cautions.slack_warnings(self._phases.structure, when))

    def thread(self, names: list[str]) -> None:
        for name in names:
            self._works[name].install()

    def cut(self, names: list[str]) -> None:
        for name in names:
            self._works[name].cut()

    def grout(self) -> None:
        """At the end of a stage."""
        stage = self._journal.stage
        waiting = {
            name: work
            for name, work in self._works.items()
            if work.tendon.type == "bonded" and work.state == SLIDING
        }
        self._journal.warn(*cautions.ungrouted_warnings(stage, waiting, self._journal.log.events))
        due = [name for name, work in waiting.items() if work.tendon.grout in (None, stage.name)]
        if due and stage.until != "failure":
            for name in due:
                waiting[name].grout()
            self._phases.complete("grout", Loading.none(self._mesh), due)

    def _jack(self, action: str, rate: Loading, names: list[str], steps: int | None) -> None:
        self._phases.complete(action, rate, names, steps)
        for name in names:
            self._works[name].lock()
