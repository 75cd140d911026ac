"""`fibrespan check`."""

from . import terminal
from .inputs import ModelFile, blaming


def check(model_file: ModelFile) -> None:
    """Check a model without analysing it."""
    from ..fem import read_model
    from ..fem.output.report.stage_descriptions import contents, listed, programme

    model = read_model(model_file)
    with blaming(model_file):
        warnings = model.check()
    spec = model.definition.spec
    terminal.say(spec.title or model_file.name, "bold")
    terminal.show(contents(spec))
    terminal.say("Stages", "bold")
    terminal.show(programme(spec))
    if spec.is_staged:
        there = [name for name in spec.members if name in spec.timeline.start.members]
        there += [name for name in spec.supports if name in spec.timeline.start.supports]
        terminal.say(f"There from the start: {listed(there) or 'nothing'}")
    terminal.warn(warnings, terminal.say)
    terminal.say(f"{model_file} can be run{', but see the warnings' if warnings else ''}.")
