"""The analysis of one cross-section, from whatever holds it."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ..model.definition import Definition
from ..model.input.files import in_file, read_tables
from ..post.sections.analysis import SectionAnalysis
from ..post.sections.source import find_section, from_keys
from ..results.solution import Solution, read_solution
from .model import Model, Results

Source = Model | Results | Mapping[str, Any] | str | PathLike[str]


def _read(source: Source) -> tuple[Definition | Solution, bool]:
    if isinstance(source, Model):
        return source.definition, True
    if isinstance(source, Results):
        return source.solution, True
    if isinstance(source, Mapping):
        return from_keys(source)
    if not isinstance(source, str | PathLike):
        raise InputError(
            f"{source!r:.60} holds no section; give a model, its results, a file's path, or a "
            "dictionary with units, materials and sections"
        )
    if (path := Path(source)).suffix.lower() == ".h5":
        return read_solution(path), True
    try:
        return from_keys(read_tables(path))
    except InputError as error:
        raise in_file(path, error) from None


def _run(definition: Definition) -> Solution:
    return Model.from_definition(definition).run().solution


def analyse_section(
    source: Source,
    /,
    section: str | None = None,
    *,
    member: str | None = None,
    x: float | str | None = None,
    stage: str | None = None,
    axis: float | str | None = None,
    angle: float | str = 0.0,
) -> SectionAnalysis:
    """A section by its name, or at `x` in a `member` with the tendons that pass there.

    `source` is a model, its results, the path of either, or a file or dictionary with only units,
    materials and sections. Tendons have their force at the end of `stage`; by default, after all
    losses. `axis` is "centroid", "top", "bottom" or a height; by default the member's, or else
    the centroid. `angle` turns the direction of bending from the top towards y: at "90 deg",
    sagging is a positive Mz.
    """
    return SectionAnalysis(
        find_section(*_read(source), _run, section, member, x, stage, axis, angle)
    )
