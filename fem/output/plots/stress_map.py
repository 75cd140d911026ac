"""Stress over y and z of a section in space, in colours on its outline."""

from functools import partial

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import PathPatch

from ....core import units
from ....core.kernel import Floats
from ...results.cut import Cut
from .elevation import fit
from .instant import Instant
from .labels import Labels
from .outlines import path_of
from .sheet import Panel, name_panel
from .stresses import Stresses
from .style import BLUE, INK, RED, TEXT_SIZE, axis_name, number

_COLOURS = LinearSegmentedColormap.from_list("stress", [RED, "white", BLUE])
_GRID, _BANDS = (41, 121), 20


class StressMap:
    def __init__(
        self, instant: Instant, member: str, x: float, side: str, tendons: list[tuple[float, float]]
    ) -> None:
        """`x` is in internal units, and the `tendons` are at their y and z in the model's."""
        self._instant, self._tendons, results = instant, tendons, instant.results
        parts = instant.spec.section_at(member, x).parts
        self._parts = {n: parts[n] for n in instant.part_numbers(member) if parts[n].outline}
        records, every_step = results.reader.records, results.steps_of(None)
        cut = Cut(instant.spec, records, member, np.array([x]), side == "before", every_step)
        self._stresses = Stresses(results, cut)

    def panels(self, place: str) -> list[Panel]:
        materials = list(dict.fromkeys(part.material for part in self._parts.values()))
        groups = [[name] for name in materials] if len(materials) < 4 else [materials]
        return [partial(self._paint, group, place) for group in groups]

    def _stress(self, part: int, points: Floats) -> Floats:
        y, z = points.reshape(-1, 2).T[:, None]
        stress = self._stresses.at(part, self._parts[part].material, y, z, self._instant.steps)
        noise = 1e-7 / self._instant.spec.units.system.size(units.STRESS)
        return np.asarray((stress * (np.abs(stress) > noise)).reshape(points.shape[:-1]))

    def _paint(self, materials: list[str], place: str, axes: Axes) -> None:
        results, unit = self._instant.results, self._instant.length_unit
        fields, marks, every = [], [], [np.reshape(self._tendons, (-1, 2))]
        for index, part in self._parts.items():
            assert part.outline
            body = PathPatch(path_of(part.outline, unit), fill=False, edgecolor=INK, lw=0.8)
            axes.add_patch(body)
            corners = part.outline.outer / unit
            every.append(corners)
            bars = [place[:2] for bar in part.bars for place in part.bar_places(bar)]
            axes.plot(*np.reshape(bars, (-1, 2)).T / unit, "o", color=INK, ms=2.5, gid="bars")
            if part.material in materials:
                spans = map(np.linspace, corners.min(axis=0), corners.max(axis=0), _GRID)
                grid = np.stack(np.meshgrid(*spans), axis=-1)
                values = self._stress(index, grid)
                fields.append((body, grid, values))
                # A softening law has its peak inside the outline, and not at a corner.
                edge = shapely.segmentize(part.outline.polygon, part.outline.polygon.length / 200)
                points = np.vstack((corners, shapely.get_coordinates(edge) / unit))
                stresses = self._stress(index, points)
                leanings = (corners - corners.mean(axis=0)) / np.ptp(corners, axis=0)
                outermost = (leanings @ [[1, 1, -1, -1], [1, -1, 1, -1]]).argmax(axis=0)
                rounded = np.round(stresses / (np.abs(stresses).max() or 1.0), 6)
                chosen = dict.fromkeys((rounded.argmin(), rounded.argmax(), *outermost))
                marks += [
                    (points[i], stresses[i], points[i] - corners.mean(axis=0)) for i in chosen
                ]
        greatest = max(abs(stress) for _, stress, _ in marks) or 1.0
        levels = np.linspace(-greatest, greatest, _BANDS + 2)
        for body, grid, values in fields:
            shown = np.clip(values, -greatest, greatest)
            bands = axes.contourf(*grid.transpose(2, 0, 1), shown, levels, cmap=_COLOURS, zorder=0)
            bands.set_clip_path(body)
        axes.plot(*every[0].T, "o", color=RED, mec=INK, ms=6, gid="tendons")
        fit(axes, np.vstack(every), (0.6, 0.3))
        scale = axes.inset_axes((0.985, 0.1, 0.015, 0.8))
        ticks = [-greatest, 0.0, greatest]
        axes.figure.colorbar(bands, cax=scale, ticks=ticks, ticklocation="left")
        scale.set_yticklabels([number(tick, 3) for tick in ticks], size=TEXT_SIZE - 2)
        labels = Labels(axes)
        for point, stress, outwards in marks:
            labels.put(point, number(stress), (0, np.sign(outwards[1]) or 1))
        names = ", ".join(f"'{name}'" for name in materials)
        title = axis_name(results, f"Stress in {names}", units.STRESS)
        lengths = (axis_name(results, name, units.LENGTH) for name in "yz")
        name_panel(axes, f"{title}, tension +; {place}, looking back", *lengths)
