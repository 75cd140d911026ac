"""A formula applied to a model, which is read as a simple span with its loads, section and tendon.

A model that the formulas are not made for is refused, with the item and the reason.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...core import units
from ...core.diagnostics import ModelWarning
from ...core.errors import InputError
from ...core.kernel import Floats
from ...core.units import GRAVITY
from ...design import FlexuralStrength
from ...design.checks import unmet, warn
from ...materials import Concrete, Strand
from ...materials.steel import YieldingSteel
from ..api.model import Model
from ..model.load import LineLoads, Load, PointLoad
from ..model.member import Member
from ..model.places import Locator
from ..model.route import Route
from ..model.shapes import Box, IShape, Rectangle, Tee
from ..model.spec import Spec
from ..model.stage import Stage
from ..model.support import Support
from .formulas import Capacity, capacity_in, evaluate, parameters_of

_ASKEW = 1e-3  # radians


def unfit(item: str, reason: str) -> InputError:
    """Return the error that refuses a model which the formulas do not fit."""
    return InputError(
        f"{item}: {reason}; analyse the model to failure, or give the formula its own inputs"
    )


def is_aside(spec: Spec, member: str, y: float | None) -> bool:
    """Whether a place across the section is off its centroid by more than rounded input is."""
    levels = spec.heights[member]
    return y is not None and bool(abs(y - levels.middle) > 1e-3 * levels.top)


@dataclass(frozen=True)
class Span:
    """The span. `middle` is measured along the member, which may overhang both supports equally."""

    member: str
    length: float
    middle: float

    def same(self, one: float, other: float) -> bool:
        """Whether two places or lengths along it differ by no more than rounded input does."""
        return abs(one - other) <= 1e-3 * self.length

    def is_centred(self, first: float, last: float) -> bool:
        """Whether two places are symmetrical about midspan."""
        return self.same((first + last) / 2, self.middle)


def _refuse_erection(spec: Spec) -> None:
    for stage in spec.stages:
        for key in (key for key in ("build", "remove", "traffic") if getattr(stage, key)):
            raise unfit(f"stage '{stage.name}'", f"the formulas fit a beam with no '{key}'")
    for name, member in spec.members.items():
        if member.interface:
            raise unfit(f"members.{name}", "the formulas fit a beam with no slipping 'interface'")
        if member.joints or member.foundation:
            key = "joints" if member.joints else "foundation"
            raise unfit(f"members.{name}", f"the formulas fit a beam with no '{key}'")


def _refuse_shape(name: str, member: Member) -> None:
    item = f"members.{name}"
    onwards, aside, _ = member.axes()
    if member.is_curved:
        raise unfit(item, "it is curved, and the formulas fit a straight beam")
    if member.varies:
        raise unfit(item, "its section 'varies', and the formulas check only that at midspan")
    if abs(onwards[2]) > _ASKEW:
        raise unfit(item, "it is inclined, and the formulas fit a level beam")
    if abs(aside[2]) > _ASKEW or member.axes()[2, 2] < 0:
        raise unfit(item, "its 'top' does not face up, and the formulas fit an upright section")


def _holds(support: Support, member: Member, motion: str) -> bool:
    """Whether it resists ux or ry of the beam's own axes, however its axes are turned in plan."""
    x, y, _ = member.axes()[0]
    skew = support.angle - (math.atan2(y, x) if support.axes == "global" else 0.0)
    other = {"ux": "uy", "ry": "rx"}[motion]
    shares = (motion, math.cos(skew)), (other, math.sin(skew))
    return any(support.holds(key) and abs(share) > _ASKEW for key, share in shares)


def read_span(spec: Spec) -> Span:
    """Find the model's simple span, or refuse the model."""
    _refuse_erection(spec)
    (name, member), *others = spec.members.items()
    if others:
        raise unfit("members", f"the formulas fit one member, and there are {len(spec.members)}")
    _refuse_shape(name, member)
    if member.hinges or any(member.start_offset + member.end_offset):
        raise unfit(f"members.{name}", "the formulas fit a beam with no hinges or offsets")
    for key, support in spec.supports.items():
        item = f"supports.{key}"
        if support.angle and not spec.is_spatial:
            raise unfit(item, "it is inclined, and the formulas fit level bearings")
        if _holds(support, member, "ry") or "uz" not in support.fix:
            raise unfit(item, "the formulas fit supports that fix uz and leave ry free")
        if is_aside(spec, name, support.y):
            raise unfit(item, "its 'y' twists the beam, and the formulas fit bending alone")
    count = len(spec.supports)
    if count != 2:
        raise unfit("supports", f"the formulas fit one span on two, and there are {count}")
    if all(_holds(support, member, "ux") for support in spec.supports.values()):
        raise unfit("supports", "both hold ux, and the formulas fit a beam that is free to shorten")
    left, right = sorted(Locator(spec).place_of(support).x for support in spec.supports.values())
    span = Span(name, right - left, (left + right) / 2)
    if not span.is_centred(0.0, member.length):
        raise unfit(f"members.{name}", "it overhangs unequally, and the formulas need symmetry")
    return span


@dataclass(frozen=True)
class Pattern:
    """The loads of the last stage, by their moment at midspan.

    `spacing` is that of two point loads, 0 for one, and None for a uniform load.
    """

    moment: float
    spacing: float | None

    def moment_shares(self, span: Span, from_middle: Floats) -> Floats:
        """Return the moment at these distances from midspan, over that at midspan."""
        if self.spacing is None:
            return np.asarray(1 - (2 * from_middle / span.length) ** 2)
        return np.minimum((span.length - 2 * from_middle) / (span.length - self.spacing), 1.0)


def _moment_of_uniform(span: Span, load: float, length: float) -> float:
    """Return the moment at midspan under a downward load on a length that is centred there."""
    return load * length * (2 * span.length - length) / 8


def _uniform(spec: Spec, span: Span, load: Load) -> float | None:
    """Return a load's moment at midspan, if it is downward and uniform, and covers the span."""
    if not isinstance(load, LineLoads) or any(load.qx) or not load.qz[0] == load.qz[1] <= 0:
        return None
    start, end = load.x or (0.0, spec.members[span.member].length)
    covers = end - start > span.length or span.same(end - start, span.length)
    if not (covers and span.is_centred(start, end)):
        return None
    return _moment_of_uniform(span, -load.qz[0], end - start)


def refuse_loads_out_of_plane(spec: Spec, span: Span) -> None:
    """Refuse loads that bend the beam sideways or twist it."""
    for stage in spec.stages:
        for load in (load for load in stage.loads if isinstance(load, PointLoad | LineLoads)):
            keys = [k for k in ("fy", "mx", "mz", "qy", "tx") if np.any(getattr(load, k, 0.0))]
            if is_aside(spec, span.member, load.y):
                keys.append("y")
            if keys:
                reason = f"a load has '{keys[0]}', and the formulas fit vertical, central loads"
                raise unfit(f"stage '{stage.name}'", reason)


def permanent_moment(spec: Spec, span: Span) -> float:
    """Return the moment at midspan from self-weight and every stage before the last."""
    (shape,) = spec.section_of(span.member).parts
    weight = GRAVITY * spec.materials[shape.material].density * shape.moments[0]
    total = _moment_of_uniform(span, weight, spec.members[span.member].length)
    for stage in spec.stages[:-1]:
        moments = [_uniform(spec, span, load) for load in stage.loads]
        if None in moments or stage.until is not None:
            reason = (
                "the formulas fit only downward uniform loads of a stated size on the whole span"
            )
            raise unfit(f"stage '{stage.name}'", f"before the last stage, {reason}")
        total += sum(filter(None, moments))
    return total


def _point_loads(spec: Spec, span: Span, stage: Stage) -> Pattern | None:
    points = [load for load in stage.loads if isinstance(load, PointLoad)]
    if len(points) != len(stage.loads) or len(points) > 2:
        return None
    if any(load.fx or load.my or load.fz >= 0 for load in points):
        return None
    x = sorted(Locator(spec).place_of(load).x for load in points)
    if not (span.is_centred(x[0], x[-1]) and np.isclose(points[0].fz, points[-1].fz, rtol=1e-3)):
        raise unfit(f"stage '{stage.name}'", "its loads are not symmetrical about midspan")
    spacing, total = x[-1] - x[0], -sum(load.fz for load in points)
    return Pattern(total * (span.length - spacing) / 4, spacing)


def read_pattern(spec: Spec, span: Span) -> Pattern:
    """Read the last stage's loads, or refuse them."""
    stage = spec.stages[-1]
    if not stage.loads:
        raise unfit(f"stage '{stage.name}'", "the formulas need loads in the last stage")
    moments = [_uniform(spec, span, load) for load in stage.loads]
    if None in moments:
        pattern = _point_loads(spec, span, stage)
    else:
        pattern = Pattern(sum(filter(None, moments)), None)
    if pattern is None or pattern.moment <= 0:
        raise unfit(
            f"stage '{stage.name}'",
            "the formulas fit downward loads on the span: one at its middle, two equal ones "
            "placed symmetrically, or a uniform one on all of it",
        )
    return pattern


class _Layer(NamedTuple):
    area: float
    depth: float
    steel: YieldingSteel


class CriticalSection:
    """Bars below half the depth count as one layer in tension, the rest as one in compression."""

    def __init__(self, spec: Spec, member: str) -> None:
        self._spec, self._item = spec, f"sections.{spec.members[member].section}"
        shape, *others = spec.section_of(member).parts
        if others or not isinstance(shape, Rectangle | Tee | IShape | Box):
            raise unfit(self._item, "the formulas fit one rectangle, tee, i or box")
        concrete = spec.materials[shape.material]
        if not isinstance(concrete, Concrete):
            raise unfit(self._item, f"the formulas need concrete, and '{shape.material}' is not")
        self._shape, self._concrete = shape, concrete
        self._tension: list[_Layer] = []
        self._compression: list[_Layer] = []
        for bar in shape.bars:
            steel, depth = spec.materials[bar.material], shape.top - shape.bar_height(bar)
            if not isinstance(steel, YieldingSteel):
                reason = f"the formulas need bars with an fy, unlike '{bar.material}'"
                raise unfit(self._item, reason)
            layers = self._tension if depth > shape.top / 2 else self._compression
            layers.append(_Layer(bar.total_area, depth, steel))
        if spec.is_spatial:
            self._refuse_lopsided_bars(member)

    def _refuse_lopsided_bars(self, member: str) -> None:
        shape = self._shape
        places = np.array([place for bar in shape.bars for place in shape.bar_places(bar)])
        y, z, area = places.reshape(-1, 3).T
        for half in (z < shape.top / 2, z >= shape.top / 2):
            if half.any() and is_aside(self._spec, member, np.average(y[half], weights=area[half])):
                raise unfit(self._item, "its bars lie to one side, so it bends sideways too")

    def inputs(self) -> dict[str, float]:
        """Return the section's share of the formulas' inputs."""
        inputs = self._outline() | {"fc": self._concrete.fc}
        for prefix, layers in (("", self._tension), ("compression_", self._compression)):
            if layers:
                area = sum(layer.area for layer in layers)
                force = sum(layer.area * layer.steel.fy for layer in layers)
                moment = sum(layer.area * layer.steel.fy * layer.depth for layer in layers)
                inputs[f"{prefix}bar_area"], inputs[f"{prefix}fy"] = area, force / area
                inputs[f"{prefix}bar_depth"] = moment / force
        if self._tension or self._compression:
            inputs["bar_modulus"] = min(bars.steel.E for bars in self._tension + self._compression)
        return inputs

    def warnings(self, strength: FlexuralStrength, eps_cu: float) -> Iterator[ModelWarning]:
        """Warn of concrete that crushes early, and of layers of bars that do not yield."""
        crushing = self._concrete.limits().crushing
        if crushing < eps_cu:
            text = f"it crushes at {crushing:g}, before the {eps_cu:g} that the formula assumes"
            yield unmet(text, f"materials.{self._shape.material}")
        # The formula itself checks only the middle of a group of layers.
        for sense, layers in ((1, self._tension), (-1, self._compression)):
            for _, depth, steel in layers if len(layers) > 1 else ():
                if sense * eps_cu * (depth / strength.neutral_axis_depth - 1) < steel.fy / steel.E:
                    bars = f"the bars at a depth of {self._spec.show_length(depth)}"
                    yield unmet(f"{bars} do not yield, as the formula assumes", self._item)

    def _outline(self) -> dict[str, float]:
        shape = self._shape
        if isinstance(shape, Rectangle):
            return {"width": shape.width}
        if isinstance(shape, Box):
            width, webs = shape.flange_width or shape.width, 2 * shape.web_width
        else:
            width, webs = shape.flange_width, shape.web_width
        return {"width": width, "web_width": webs, "flange_thickness": shape.flange_thickness}


class TendonGroup:
    """Tendons that share their type, material and profile, as the one tendon of the formulas."""

    def __init__(self, spec: Spec, span: Span) -> None:
        if not spec.tendons:
            raise unfit("tendons", "the formulas need an external or an unbonded tendon")
        self._spec, self._span = spec, span
        name, self._route = next(iter(spec.routes.items()))
        self._item, self._tendon = f"tendons.{name}", self._route.tendon
        self.is_external = self._tendon.is_external
        self._refuse_mixtures(name)
        steel = spec.materials[self._tendon.material]
        if not isinstance(steel, YieldingSteel | Strand):
            raise unfit(self._item, "the formulas need a steel or a strand, with a yield stress")
        self._steel = steel
        self._refuse_profile()
        self._refuse_lopsided()

    def inputs(self) -> dict[str, float]:
        """Return the tendons' share of the formulas' inputs."""
        steel, profile = self._steel, self._route.profile
        return {
            "tendon_area": sum(tendon.area for tendon in self._spec.tendons.values()),
            "tendon_depth": float(self._depths(np.zeros(1))[0]),
            "fpy": steel.yield_stress if isinstance(steel, Strand) else steel.fy,
            "tendon_modulus": steel.E,
            "loaded_fraction": min(self._span.length / (profile.end - profile.start), 1.0),
        }

    def deviator_spacing(self) -> float:
        """Return S_d. Without deviators it is the distance between the anchors, within the span."""
        if not self.is_external:
            raise unfit(self._item, "it is unbonded, and only formula 'naaman' fits that")
        x = self._route.stations
        if len(x) > 4:
            raise unfit(self._item, f"it has {len(x) - 2} deviators, and the formula fits two")
        ends = x[1:-1] if len(x) > 2 else x
        return min(float(ends[-1] - ends[0]), self._span.length)

    def warnings(self, pattern: Pattern) -> Iterator[ModelWarning]:
        """Warn of tendons that do not slide, and of a critical section away from midspan."""
        for name, tendon in self._spec.tendons.items():
            if tendon.has_friction or tendon.deviators == "locked":
                yield unmet("the formula takes it to slide freely under load", f"tendons.{name}")
        distances = np.linspace(0, self._span.length / 2, 201)
        depths = self._depths(distances)
        lacking = pattern.moment_shares(self._span, distances) - depths / depths[0]
        if lacking.max() > 0.01:
            where = self._spec.show_length(distances[lacking.argmax()])
            text = f"at {where} from midspan its depth has fallen more than the moment, so the "
            text += "beam may fail there at a lower load; the formula checks midspan only"
            yield unmet(text, self._item)

    def _depths(self, from_middle: Floats) -> Floats:
        levels = self._spec.heights[self._span.member]
        heights = self._route.profile.height(self._span.middle + from_middle)
        return np.asarray(levels.top - levels.axis - heights)

    def _refuse_mixtures(self, first: str) -> None:
        x = np.linspace(0, self._route.reach, 401)
        heights = self._route.profile.height(x)
        for name, route in self._spec.routes.items():
            item, tendon = f"tendons.{name}", route.tendon
            if tendon.type not in ("external", "unbonded"):
                reason = "the formulas fit only external and unbonded tendons"
                raise unfit(item, f"it is {tendon.type}, and {reason}")
            alike = (tendon.type, tendon.material) == (self._tendon.type, self._tendon.material)
            ours, theirs = self._attachments(route), self._attachments(self._route)
            alike &= len(ours) == len(theirs) and all(map(self._span.same, ours, theirs))
            if not (alike and self._level_with(route.profile.height(x), heights)):
                reason = f"its type, material or profile is not that of '{first}'"
                raise unfit(item, f"{reason}, and the formulas fit one kind of tendon")

    def _attachments(self, route: Route) -> Floats:
        """Return the x of a tendon's anchors and deviators."""
        return route.stations if self.is_external else route.stations[[0, -1]]

    def _refuse_profile(self) -> None:
        span, profile = self._span, self._route.profile
        distances = np.linspace(0, span.length / 2, 201)
        depths, x = self._depths(distances), self._attachments(self._route)
        mirrored = all(map(span.is_centred, x, x[::-1]))
        if not (mirrored and self._level_with(depths, self._depths(-distances))):
            raise unfit(self._item, "it is not symmetrical about midspan")
        reach = profile.end - profile.start
        if reach < span.length and not span.same(reach, span.length):
            reason = "it is anchored inside the span, and the formulas need all of it"
            raise unfit(self._item, reason)
        if not self._level_with(depths[:1], depths.max(keepdims=True)):
            raise unfit(self._item, "it is not deepest at midspan, as the formulas assume")

    def _refuse_lopsided(self) -> None:
        """Tendons off the centre line must come in pairs that mirror each other."""
        x, routes = np.linspace(0, self._route.reach, 401), self._spec.routes
        asides = {name: route.offsets(x)[:, 1] for name, route in routes.items()}
        keys = {name: r.tendon.model_copy(update={"points": ()}) for name, r in routes.items()}
        for name, aside in asides.items():
            alike = [asides[other] for other in routes if keys[other] == keys[name]]
            here, opposite = (sum(self._level_with(y, s * aside) for y in alike) for s in (1, -1))
            if here != opposite:
                reason = "it lies off the centre line with no twin on the other side"
                raise unfit(f"tendons.{name}", f"{reason}, so the beam bends sideways too")

    def _level_with(self, heights: Floats, others: Floats) -> bool:
        depth = self._spec.heights[self._span.member].top
        return bool(np.abs(heights - others).max() <= 5e-3 * depth)


def _tsuchida_layout(tendons: TendonGroup, pattern: Pattern, stage: str) -> dict[str, Any]:
    deviator_spacing = tendons.deviator_spacing()
    if pattern.spacing is None:
        raise unfit(f"stage '{stage}'", "its load is uniform, and 'tsuchida' fits point loads only")
    return {"deviator_spacing": deviator_spacing, "load_spacing": pattern.spacing}


def _naaman_loading(tendons: TendonGroup, pattern: Pattern, span: Span, warnings: list[str]) -> str:
    if tendons.is_external:
        text = "formula 'naaman' leaves out the depth that an external tendon loses as the beam"
        warnings.append(unmet(f"{text} deflects, so it may overstate the capacity"))
    if pattern.spacing is None:
        return "uniform"
    if span.same(pattern.spacing, span.length / 3):
        return "third_points"
    # The next shorter zone of greatest moment stretches the tendon less, which is the safe side.
    loading = "third_points" if pattern.spacing > span.length / 3 else "one_point"
    if pattern.spacing:
        text = f"formula 'naaman' has no coefficient for loads {pattern.spacing / span.length:.3g}"
        warnings.append(unmet(f"{text} of the span apart; that of '{loading}' is taken"))
    return loading


def _effective_force(model: Model, span: Span, warnings: list[str]) -> float:
    """Return the force in all the tendons at midspan, just before the last stage's loads."""
    spec, keys = model.definition.spec, model.to_dict()
    last = keys["stages"][-1]
    keys["stages"][-1] = {key: last[key] for key in ("name", "stress") if key in last}
    results = Model(**keys).run()
    if results.status != "completed":
        ending = results.stages[-1]
        raise InputError(
            f"stage '{ending.name}': {ending.ended}, so there is no effective prestress; "
            "check the jack forces and the permanent loads"
        )
    warnings += results.warnings
    size = spec.units.system.size
    middle = span.middle / size(units.LENGTH)
    sides = [
        sum(results.value("force", tendon=name, x=middle, side=side) for name in spec.tendons)
        for side in ("before", "after")
    ]
    return float(min(sides) * size(units.FORCE))


def design_capacity(model: Model, formula: str | None = None) -> Capacity:
    """Apply a design formula to a model of a simple span with external or unbonded tendons.

    The last stage holds the loads to be factored. All that comes before is run, to find the
    effective prestress. The formulas and their sources are those of `design.tsuchida_strength` and
    `design.naaman_strength`, with their default `eps_cu` and `beta1`.

    Args:
        model: One straight, level concrete member on a pin and a roller. Its tendons and the
            loads of its last stage must be symmetrical about midspan.
        formula: "tsuchida" or "naaman". The default is the first for external tendons, and the
            second for unbonded ones.

    Returns:
        The nominal moment capacity and the load factor that reaches it, with every input that
        the formula took, in the model's units.

    Raises:
        InputError: The formula does not fit the model. The message names the item and the reason.

    Warns:
        RangeWarning: The formula is outside its range, or one of its assumptions does not hold.
    """
    if not isinstance(model, Model):
        raise InputError(f"{model!r:.60} is not a model; give one from fem.read_model or fem.Model")
    spec, warnings = model.definition.spec, list[str]()
    span = read_span(spec)
    tendons, section = TendonGroup(spec, span), CriticalSection(spec, span.member)
    refuse_loads_out_of_plane(spec, span)
    pattern, permanent = read_pattern(spec, span), permanent_moment(spec, span)
    formula = formula or ("tsuchida" if tendons.is_external else "naaman")
    given: dict[str, Any] = {"span": span.length} | section.inputs() | tendons.inputs()
    if "loading" in parameters_of(formula):
        given["loading"] = _naaman_loading(tendons, pattern, span, warnings)
    else:
        given |= _tsuchida_layout(tendons, pattern, spec.stages[-1].name)
    given["fpe"] = _effective_force(model, span, warnings) / given["tendon_area"]
    inputs, strength = evaluate(formula, given)
    warnings += [*section.warnings(strength, inputs["eps_cu"]), *tendons.warnings(pattern)]
    if strength.moment <= permanent:
        warnings.append(
            ModelWarning("overloaded", "", "the permanent loads alone exceed the capacity")
        )
    warn([*strength.warnings, *warnings])
    values = vars(strength) | {"permanent_moment": permanent, "load_moment": pattern.moment}
    values["load_factor"] = (strength.moment - permanent) / pattern.moment
    values["warnings"] = (*strength.warnings, *warnings)
    return capacity_in(spec.units.system, formula, inputs, values)
