"""`fibrespan run`."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..core.errors import InputError
from . import terminal
from .exits import INTERRUPTED, STOPPED
from .inputs import ModelFile, blaming
from .outputs import require_writable, save_picture
from .progress import analysed, working
from .traffic import draw_traffic, say_traffic

if TYPE_CHECKING:
    from ..fem import Model, Results


def _draw_overview(results: "Results", path: Path) -> None:
    try:
        with working("Drawing"):
            save_picture(results.plot(), path)
    except Exception as error:  # whatever went wrong, the results and the exit code remain
        left = f"; {path} is from an earlier run" if path.is_file() else ""
        terminal.note(f"Warning: the results are saved, but the plot failed: {error}{left}", "red")
    else:
        terminal.say(f"Plot written to {path}")


def _interrupt(*_: object) -> None:
    raise KeyboardInterrupt


def _analyse(model: "Model", model_file: Path, partial: Path, resume: bool) -> "Results":
    from ..fem import Interrupted

    if partial.exists() and not resume:
        terminal.note(f"Starting afresh; --resume would go on from {partial}.")
    try:
        with blaming(model_file):
            return analysed(model, partial, resume)
    except Interrupted as interruption:
        begun = len(interruption.results.solution.log.endings)
        stage = model.definition.spec.stages[begun - 1].name
        how = " Go on with --resume." if partial.exists() else ""
        terminal.note(f"Interrupted in stage '{stage}'.{how}")
        raise typer.Exit(INTERRUPTED) from None


def _save(results: "Results", output: Path, partial: Path, as_json: bool) -> None:
    from ..core.atomic_write import undisturbed

    saved = False
    try:
        with undisturbed(), working("Saving"):
            results.save(output)
            saved = True
            if results.status == "completed":  # a stage that stopped may be mended and resumed
                with suppress(OSError):
                    partial.unlink()
    except KeyboardInterrupt:
        if saved:
            terminal.note(f"Interrupted, but the analysis had ended; its results are in {output}")
        raise
    except InputError:  # the answer, at least, is not lost
        from .summary import say_summary

        terminal.say_json(results.summary()) if as_json else say_summary(results)
        raise


def run(
    model_file: ModelFile,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE.h5", help="The result file. By default, beside the model."),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the summary as JSON, and draw no plot.")
    ] = False,
    no_plot: Annotated[bool, typer.Option("--no-plot", help="Draw no plot.")] = False,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on from an unfinished run's last finished stage.")
    ] = False,
) -> None:
    """Analyse a model; write its results and a plot."""
    from ..core.atomic_write import on_ending_signals
    from ..fem import read_model

    model = read_model(model_file)
    output = output or model_file.with_suffix(".h5")
    require_writable(output, model_file, ".h5", ".hdf5")
    partial = output.with_suffix(f".partial{output.suffix}")
    with on_ending_signals(_interrupt):
        results = _analyse(model, model_file, partial, resume)
        _save(results, output, partial, as_json)
        _show(results, output, as_json, no_plot)


def _show(results: "Results", output: Path, as_json: bool, no_plot: bool) -> None:
    from .summary import say_summary

    with working("Summing up"):
        summary = results.summary()
    has_traffic = "traffic" in summary or "combinations" in summary
    if as_json:
        terminal.say_json(summary)
        terminal.warn(results.warnings)
        for traffic in (summary.get("traffic", {}) | summary.get("combinations", {})).values():
            terminal.warn(traffic["warnings"])
        terminal.note(f"Results written to {output}")
    else:
        say_summary(results)
        if has_traffic:
            say_traffic(results)
        terminal.say(f"\nResults written to {output}")
        if not no_plot:
            _draw_overview(results, output.with_suffix(".png"))
        if has_traffic and not no_plot:
            draw_traffic(results, output)
    if results.status == "stopped":
        last = results.stages[-1]
        terminal.note(
            f"The analysis stopped in stage '{last.name}': {last.ended}. "
            "The results hold every converged step.",
            "red",
        )
        raise typer.Exit(STOPPED)
