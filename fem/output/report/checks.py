"""How far the results can be trusted: equilibrium, and what the model cannot see."""

from collections.abc import Iterator

import numpy as np

from ....core import units
from ...model.spec import Spec
from ...results.solution import Solution
from ..plots.style import axis_name, number
from ..tables.data_table import Cell, DataTable
from .blocks import Block, Points, Text
from .equilibrium import Balance

_TOLERANCE = 1e-3
_NAMES = "Fx", "Fy", "Fz", "Mx", "My", "Mz"


def imbalances(results: Solution, balance: Balance) -> list[str]:
    return [
        f"stage '{stage.name}': the loads and the reactions are out of balance by {share:.2%}"
        for stage, share, is_known in zip(
            results.stages, balance.shares.max(axis=1), balance.is_known, strict=True
        )
        if is_known and not share <= _TOLERANCE
    ]


def verdict(results: Solution, balance: Balance) -> Text:
    if faults := imbalances(results, balance):
        return Text(f"The equilibrium check FAILS in {len(faults)} of the stages.", "alarm")
    if not any(balance.is_known):
        return Text("Equilibrium is not checked, since the loads did not all come on.", "alarm")
    worst = max(balance.shares[balance.is_known].max(), 1e-12)
    which = "every stage" if all(balance.is_known) else "every stage that was completed"
    return Text(f"Loads and reactions balance in {which}, to within {worst:.0e} of the loads.")


def equilibrium(results: Solution, balance: Balance) -> Iterator[Block]:
    spec, size = results.spec, results.spec.units.system.size
    origin = balance.origin[[0, 1, 2] if spec.is_spatial else [0, 2]] / size(units.LENGTH)
    where = "where they have moved to" if spec.geometry == "large" else "as drawn"
    yield Text(
        "Self-weight and the loads that stand are added up from the inputs, apart from the solver, "
        f"and set against the reactions of supports and foundations, at their places {where}. "
        f"Moments are about the point [{', '.join(number(each, 7) for each in origin)}]. "
        "Prestress, temperature and creep balance themselves. What is left is measured against "
        "the sum of the forces' sizes, for moments times the structure's extent, and "
        f"may be {_TOLERANCE:.1%}.",
        "note",
    )
    yield verdict(results, balance)
    dimensions = [(units.FORCE, units.MOMENT)[motion // 3] for motion in spec.space.kept]
    sizes, lever = np.array([size(each) for each in dimensions]), np.array([[1], [spec.extent]])
    rows: list[list[Cell]] = []
    for index, stage in enumerate(results.stages):
        if not balance.is_known[index]:
            rows.append([stage.name, "stopped on the way", *[None] * len(sizes), "not checked"])
            continue
        both = np.array([balance.loads[index], balance.reactions[index]])
        noise = max(1e-7 * np.abs(both / lever).max(), 1e-3) * lever
        loads, reactions = (spec.space.own(both * (np.abs(both) > noise)) / sizes + 0.0).tolist()
        left = max(balance.shares[index].max(), 1e-12)
        rows.append([stage.name, "loads", *loads, ""])
        rows.append(
            ["", "reactions", *reactions, f"{left:.0e}" + " FAILS" * (not left <= _TOLERANCE)]
        )
    headings = (
        axis_name(results, _NAMES[m], d) for m, d in zip(spec.space.kept, dimensions, strict=True)
    )
    yield DataTable("Totals in the global axes", ["stage", "", *headings, "left"], rows)


def limits(spec: Spec) -> Iterator[Block]:
    members = [member for member in spec.members.values() if member.type != "rigid"]
    used = {name for member in members for name in spec.sections[member.section].material_names}
    linear = [name for name, law in spec.materials.items() if name in used and law.is_linear]
    rigid_in_shear = any(m.type == "beam" and not m.shear_deformation for m in members)
    lines = {
        "Plane sections stay plane, and each fibre is in uniaxial stress. Shear failure, web "
        "crushing, punching and the interaction of shear with bending are not seen.": True,
        "Anchor zones, deviators, bearings, openings and frame joints are not resolved: near them "
        "the stresses are nominal.": True,
        "Bars, and bonded tendons, do not slip. Bond failure, crack widths, bar buckling and "
        "fatigue are not computed.": True,
        "Local buckling of plates, shear lag and distortion of the section are not seen.": True,
        "Loads are static. Strengths and loads are as given: no safety factor or code check is "
        "applied, beyond the factors in the model.": True,
        "The model is plane: it cannot twist, or buckle sideways.": not spec.is_spatial,
        "Torsion is elastic, free to warp, and never cracks or fails.": spec.is_spatial,
        "Geometry is small: there is no buckling, and no second-order effect.": spec.geometry
        == "small",
        "Members have no imperfection but what is drawn.": spec.geometry == "large",
        "Beams without 'shear_deformation' are rigid in shear.": rigid_in_shear,
        "A truss member cannot buckle between its ends.": any(m.is_truss for m in members),
        f"These materials are linear, and never crack, yield or fail: {', '.join(linear)}.": linear,
        "No days pass, so there is no creep, shrinkage or relaxation.": not any(
            s.days for s in spec.stages
        ),
        "Traffic envelopes are linear about the stage that they follow.": spec.traffic,
    }
    yield Points("", [line for line, applies in lines.items() if applies])
