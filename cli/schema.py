"""`fibrespan schema`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from . import terminal
from .outputs import require_suffix


def schema(
    output: Annotated[
        Path | None, typer.Option(metavar="FILE.json", help="By default, it is printed.")
    ] = None,
) -> None:
    """Give the JSON Schema of model files, for an editor."""
    from ..core.atomic_write import replacing
    from ..fem.api.model_tables import descriptions
    from ..fem.model.schema import model_schema

    text = json.dumps(model_schema(descriptions), indent=1)
    if output is None:
        typer.echo(text)
        return
    require_suffix(output, ".json")
    with replacing(output) as stream:
        stream.write(f"{text}\n".encode())
    terminal.say(f"Schema written to {output}.")
