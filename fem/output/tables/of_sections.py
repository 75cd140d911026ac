"""The table of the curves of a cross-section."""

from ...post.sections.analysis import Curves
from ...post.sections.cross_section import CrossSection
from ...post.sections.curves import COLUMNS
from .data_table import Column, DataTable


def curve_table(section: CrossSection, curves: Curves) -> DataTable:
    """Tabulate every state of these curves, with the names of its points."""
    is_biaxial = section.angle or section.spec.is_spatial
    names = [name for name in COLUMNS if is_biaxial or name not in ("Mz", "M")]
    rows = []
    for kind, pair in curves.items():
        for bending, curve in pair.items():
            values = zip(*(getattr(curve, name).tolist() for name in names), strict=True)
            for index, row in enumerate(values):
                points = " ".join(name for name, p in curve.points.items() if p.index == index)
                rows.append((kind, bending, *row, points))
    measures = (Column(name, section.spec.units.system.label(COLUMNS[name])) for name in names)
    return DataTable(section.place, ("curve", "bending", *measures, "point"), rows)
