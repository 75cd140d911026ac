"""Which defaults take effect in a table, and the values of those that follow from other keys."""

from typing import Any

from .... import materials
from ....core.quantities import Table
from ....materials.ageing import Relaxation
from ....materials.ageing.concrete_model import mean_strength
from ....materials.ageing.european import STEEL_CLASSES, EN1992Relaxation
from ....materials.material import Material
from ...model import load, shapes
from ...model.interface import Connection
from ...model.member import BEAM_KEYS, Member
from ...model.stage import Stage
from ...model.support import Support
from ...model.tendon import UNUSED_KEYS, Tendon, TendonPoint
from ...model.traffic import KEYS_OF_MODEL, LoadCase, Traffic
from ...post.traffic.effects import TrafficAnalysis
from ...results.solution import Solution

_BY_CODE = "as the model's code gives"
# By the name of a table's class or of one of its bases: how the program finds these.
_IN_WORDS = {
    "EuropeanModel": {"notional_size": "from each section"},
    "ACI209Creep": {"ultimate": "from the factors", "notional_size": "from each section"},
    "ACI209Shrinkage": {"ultimate": "from the factors", "notional_size": "from each section"}
    | {"drying_from": "by the curing", "half_time": "by the curing"},
    "Hoops": {"effectiveness": "from their layout"},
    "Joint": {"length": "half the depth"},
    "JointFormula": dict.fromkeys(
        ("width", "lever_arm", "fc", "bar_area", "fy"), "from the section"
    ),
    "Stage": {"steps": "automatic"},
    "Deck": {"overhang": "automatic", "edge_girder": "as girder"},
    "Bearings": {"guided_girder": "automatic"},
}


def _of_concrete(concrete: materials.Concrete) -> dict[str, Any]:
    compression, tension = concrete.envelopes()
    values: dict[str, Any] = {
        "curve": concrete.curve_name,
        "E": compression.curve.modulus,
        "ft": tension.strength,
    }
    unconfined = concrete.model_copy(update={"hoops": None, "confining_pressure": None})
    values["eps0"] = unconfined.model_copy(update={"curve": concrete.curve_name}).strain_at_peak
    if compression.has_line:
        values["fc_residual"] = 0.0
    else:
        values["eps_cu"] = compression.crushing
    if concrete.curve_name == "parabola":
        values["peak_factor"] = 1.0
    if concrete.has_band:
        values["band_width"] = "from each member"
    if concrete.cracks_in_band:
        values["crack_spacing"] = "from each member"
    elif tension.strength:
        stress, slope = tension.line(0.0)
        values["eps_tu"] = stress / slope
    return values


def _of_material_model(table: Table, host: Material) -> dict[str, Any]:
    """Return the derived values of a model of creep, shrinkage or relaxation."""
    values: dict[str, Any] = {}
    if isinstance(host, materials.Concrete) and "fcm" in type(table).model_fields:
        values["fcm"] = mean_strength(None, host.context(None))
    if isinstance(table, Relaxation) and table.strength_key:
        values[table.strength_key] = host.relaxation_strength()
    if isinstance(table, EN1992Relaxation):
        values["rho1000"] = STEEL_CLASSES[table.steel_class][2]
    return values


def _of_shape(solution: Solution, shape: shapes.Shape) -> dict[str, Any]:
    spec = solution.spec
    if isinstance(shape, shapes.StatedProperties):
        return {"centroid": shape.depth and shape.depth / 2}
    values: dict[str, Any] = {}
    if not spec.materials[shape.material].is_linear:
        values = dict.fromkeys(
            ["layers", "columns"] if spec.is_spatial else ["layers"], "automatic"
        )
    if spec.is_spatial:
        values["torsion"] = "from the shape"
    if any(member.shear_deformation for member in spec.members.values()):
        values["shear_area"] = "from the shape"
    if isinstance(shape, shapes.IShape):
        values["bottom_flange_width"], values["bottom_flange_thickness"] = shape.bottom_flange
    if isinstance(shape, shapes.Box):
        values |= {"flange_width": shape.width, "bottom_flange_thickness": shape.floor_thickness}
    return values


def derived(solution: Solution, name: str, table: Table, host: Table | None) -> dict[str, Any]:
    """Return the values of keys that were left out, in internal units or in words."""
    spec = solution.spec
    values: dict[str, Any] = {}
    for kind in type(table).__mro__:
        values |= _IN_WORDS.get(kind.__name__, {})
    if isinstance(host, Material):
        values |= _of_material_model(table, host)
    match table:
        case materials.Concrete():
            values |= _of_concrete(table)
        case materials.Strand():
            values |= {"fpy": table.yield_stress, "K": table.curve_shape()[0] / table.yield_stress}
        case shapes.Shape():
            values |= _of_shape(solution, table)
        case Member(type="beam"):
            values["elements"] = len(solution.nodes(name)) - 1
            values["formulation"] = "force" if spec.is_force_based(name) else "displacement"
            if spec.is_spatial and not table.lacks_a_top:
                values["top"] = 0.0, 0.0, 1.0
        case Tendon():
            stressing = (s.name for s in spec.stages if name in (j.tendon for j in s.jackings))
            values |= {"service_friction": table.friction, "grout": next(stressing, None)}
        case Traffic():
            values["stage"] = solution.derived(TrafficAnalysis).stages_in(name)[0]
            has_factors = (table.model or "").startswith("HL")
            values["dynamic_allowance"] = _BY_CODE if has_factors else 0.0
            has_presence = has_factors and not table.distribution_moment
            values["multiple_presence"] = _BY_CODE if has_presence else (1.0,)
        case LoadCase(traffic=None):
            values["favourable"] = table.factor
    return values


def idle_keys(solution: Solution, table: Table) -> set[str]:
    """Return the keys whose defaults have no effect here, or only mean that a thing is absent."""
    spec, keys = solution.spec, set(type(table).model_fields)
    match table:
        case load.PointLoad() | load.LineLoads() | load.Settlement() | TendonPoint():
            return keys
        case shapes.Shape():
            return {"y", "z"}
        case Member(type="beam"):
            hinged = spec.is_spatial and table.hinges
            return {"start_offset", "end_offset"} | (set() if hinged else {"releases"})
        case Member():
            return {"start_offset", "end_offset", "wet", *BEAM_KEYS}
        case Support():
            return set() if spec.is_spatial else {"axes"}
        case Tendon():
            is_locked = table.deviators == "locked"
            return {*UNUSED_KEYS[table.type], *(["service_friction"] if is_locked else [])}
        case Traffic():
            return {key for names in KEYS_OF_MODEL.values() for key in names} - set(
                KEYS_OF_MODEL[table.model]
            )
        case Connection(connector=None):
            return {"count"}
        case Stage():
            return {"days"}
    return set()
