"""How far the results can be trusted: equilibrium, and what the model cannot see."""

from collections.abc import Iterator

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ...model.spec import Spec
from ...results.solution import Solution
from ..plots.style import number
from ..tables.data_table import Cell, Column, DataTable
from ..tables.summary import has_days
from .blocks import Block, Points, Text
from .equilibrium import Balance

_TOLERANCE = 1e-3
_NAMES = "Fx", "Fy", "Fz", "Mx", "My", "Mz"


def imbalances(solution: Solution, balance: Balance) -> list[ModelWarning]:
    """Warn of each stage at whose end the loads and the reactions do not balance."""
    text = "the loads and the reactions are out of balance by {:.2%}"
    shares = zip(solution.stages, balance.shares.max(axis=1), balance.is_known, strict=True)
    return [
        ModelWarning("out-of-balance", f"stage '{stage.name}'", text.format(share))
        for stage, share, is_known in shares
        if is_known and not share <= _TOLERANCE
    ]


def verdict(solution: Solution, balance: Balance) -> Text:
    """Say in one sentence whether equilibrium holds."""
    failures = len(imbalances(solution, balance))
    if failures:
        return Text(f"The equilibrium check FAILS in {failures} of the stages.", "alarm")
    if not any(balance.is_known):
        return Text("Equilibrium is not checked, since the loads did not all come on.", "alarm")
    worst = max(balance.shares[balance.is_known].max(), 1e-12)
    which = "every stage" if all(balance.is_known) else "every stage that was completed"
    return Text(f"Loads and reactions balance in {which}, to within {worst:.0e} of the loads.")


def equilibrium(solution: Solution, balance: Balance) -> Iterator[Block]:
    """Yield the chapter on equilibrium."""
    spec, size = solution.spec, solution.spec.units.system.size
    origin = balance.origin[[0, 1, 2] if spec.is_spatial else [0, 2]] / size(units.LENGTH)
    where = "where they have moved to" if spec.geometry == "large" else "as drawn"
    yield Text(
        "Self-weight and the active loads are added up from the inputs, apart from the solver, "
        f"and set against the reactions of supports and foundations, at their places {where}. "
        f"Moments are about the point [{', '.join(number(x, 7) for x in origin)}]. "
        "Prestress, temperature and creep balance themselves. What is left is measured against "
        "the sum of the forces' sizes, for moments times the structure's extent, and "
        f"may be {_TOLERANCE:.1%}.",
        "note",
    )
    yield verdict(solution, balance)
    dimensions = [(units.FORCE, units.MOMENT)[motion // 3] for motion in spec.space.kept]
    sizes = np.array([size(dimension) for dimension in dimensions])
    lever = np.array([[1], [spec.extent]])
    rows: list[list[Cell]] = []
    for index, stage in enumerate(solution.stages):
        if not balance.is_known[index]:
            rows.append([stage.name, "stopped on the way", *[None] * len(sizes), "not checked"])
            continue
        both = np.array([balance.loads[index], balance.reactions[index]])
        noise = max(1e-7 * np.abs(both / lever).max(), 1e-3) * lever
        loads, reactions = (
            spec.space.to_dofs(both * (np.abs(both) > noise)) / sizes + 0.0
        ).tolist()
        left = max(balance.shares[index].max(), 1e-12)
        rows.append([stage.name, "loads", *loads, ""])
        fails = "" if left <= _TOLERANCE else " FAILS"
        rows.append(["", "reactions", *reactions, f"{left:.0e}{fails}"])
    headings = map(
        Column, (_NAMES[dof] for dof in spec.space.kept), map(spec.units.system.label, dimensions)
    )
    yield DataTable("Totals in the global axes", ["stage", "", *headings, "left"], rows)


def limits(spec: Spec) -> Iterator[Block]:
    """Yield the limits of a beam model that apply to this one."""
    members = [member for member in spec.members.values() if member.type != "rigid"]
    used = {name for member in members for name in spec.sections[member.section].material_names}
    linear = [name for name, law in spec.materials.items() if name in used and law.is_linear]
    rigid_in_shear = any(m.type == "beam" and not m.shear_deformation for m in members)
    is_small = spec.geometry == "small"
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
        "Geometry is small: there is no buckling, and no second-order effect.": is_small,
        "Members have no imperfection but what is drawn.": not is_small,
        "Beams without 'shear_deformation' are rigid in shear.": rigid_in_shear,
        "A truss member cannot buckle between its ends.": any(m.is_truss for m in members),
        f"These materials are linear, and never crack, yield or fail: {', '.join(linear)}.": linear,
        "No days pass, so there is no creep, shrinkage or relaxation.": not has_days(spec),
        "Traffic envelopes are linear about the stage that they follow.": spec.traffic,
    }
    yield Points("", [line for line, applies in lines.items() if applies])
