"""Curves as CSV."""

from collections.abc import Mapping
from pathlib import Path

from ....core.units import Units
from ...post.sections.curves import COLUMNS, SectionCurve
from .writing import heading, write_csv


def write_curves(
    path: Path, system: Units, curves: Mapping[str, Mapping[str, SectionCurve]], biaxial: bool
) -> None:
    """`curves` are by kind, then by sense of bending."""
    names = [name for name in COLUMNS if biaxial or name not in ("Mz", "M")]
    rows = []
    for kind, pair in curves.items():
        for bending, curve in pair.items():
            values = zip(*(getattr(curve, name).tolist() for name in names), strict=True)
            for index, row in enumerate(values):
                points = " ".join(name for name, p in curve.points.items() if p.index == index)
                rows.append((kind, bending, *row, points))
    measures = (heading(name, system.label(COLUMNS[name])) for name in names)
    write_csv(path, ("curve", "bending", *measures, "point"), rows)
