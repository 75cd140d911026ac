"""`fibrespan check`."""

from typing import TYPE_CHECKING

from . import terminal
from .inputs import ModelFile, blaming

if TYPE_CHECKING:
    from ..fem.model.spec import Spec


def _say_stages(spec: "Spec") -> None:
    from ..fem.output.report.stage_descriptions import listed, programme

    terminal.say("Stages", "bold")
    terminal.say_table(*programme(spec))
    if spec.is_staged:
        start = spec.timeline.start
        there = [name for name in spec.members if name in start.members]
        there += [name for name in spec.supports if name in start.supports]
        terminal.say(f"There from the start: {listed(there) or 'nothing'}")


def check(model_file: ModelFile) -> None:
    """Check a model without analysing it."""
    from ..fem import read_model
    from ..fem.output.report.stage_descriptions import contents
    from .summary import say_warnings

    model = read_model(model_file)
    with blaming(model_file):
        warnings = model.check()
    spec = model.definition.spec
    terminal.say(spec.title or model_file.name, "bold")
    terminal.say_table((), contents(spec))
    _say_stages(spec)
    say_warnings(warnings)
    terminal.say(f"{model_file} can be run" + ", but see the warnings" * bool(warnings) + ".")
