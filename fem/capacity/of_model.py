"""A formula applied to a model: its inputs are read from it, or it is refused."""

from dataclasses import replace
from typing import Any

from ...core import units
from ...core.errors import InputError
from ...design.checks import warn
from ..api.model import Model
from .formulas import Capacity, evaluate, in_units, parameters_of
from .loading import Pattern, permanent_moment, read_pattern, refuse_loads_out_of_plane
from .section import CriticalSection
from .span import Span, read_span, unfit
from .tendons import Cable


def _tsuchida_layout(cable: Cable, pattern: Pattern, stage: str) -> dict[str, Any]:
    deviator_spacing = cable.deviator_spacing()
    if pattern.spacing is None:
        raise unfit(f"stage '{stage}'", "its load is uniform, and 'tsuchida' fits point loads only")
    return {"deviator_spacing": deviator_spacing, "load_spacing": pattern.spacing}


def _naaman_loading(cable: Cable, pattern: Pattern, span: Span, cautions: list[str]) -> str:
    if cable.is_external:
        cautions.append(
            "formula 'naaman' leaves out the depth that an external tendon loses as the beam "
            "deflects, so it may overstate the capacity"
        )
    if pattern.spacing is None:
        return "uniform"
    if span.same(pattern.spacing, span.length / 3):
        return "third_points"
    # The next shorter zone of greatest moment stretches the tendon less, which is the safe side.
    loading = "third_points" if pattern.spacing > span.length / 3 else "one_point"
    if pattern.spacing:
        cautions.append(
            f"formula 'naaman' has no coefficient for loads {pattern.spacing / span.length:.3g} "
            f"of the span apart; that of '{loading}' is taken"
        )
    return loading


def _effective_force(model: Model, span: Span, cautions: list[str]) -> float:
    """Of all the tendons at midspan, just before the last stage's loads."""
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
    cautions += results.warnings
    size = spec.units.system.size
    middle = span.middle / size(units.LENGTH)
    sides = [
        sum(results.value("force", tendon=name, x=middle, side=side) for name in spec.tendons)
        for side in ("before", "after")
    ]
    return float(min(sides) * size(units.FORCE))


def design_capacity(model: Model, formula: str | None = None) -> Capacity:
    """The moment capacity of a simple span by "tsuchida" or "naaman", and its load factor.

    The default is the formula made for the model's tendons: external, or unbonded. The last stage
    holds the loads to be factored; all that comes before is run for the effective prestress.
    Each warning is also issued as a `design.RangeWarning`.
    """
    if not isinstance(model, Model):
        raise InputError(f"{model!r:.60} is not a model; give one from fem.read_model or fem.Model")
    spec, cautions = model.definition.spec, list[str]()
    span = read_span(spec)
    cable, section = Cable(spec, span), CriticalSection(spec, span.member)
    refuse_loads_out_of_plane(spec, span)
    pattern, permanent = read_pattern(spec, span), permanent_moment(spec, span)
    formula = formula or ("tsuchida" if cable.is_external else "naaman")
    given: dict[str, Any] = {"span": span.length} | section.inputs() | cable.inputs()
    if "loading" in parameters_of(formula):
        given["loading"] = _naaman_loading(cable, pattern, span, cautions)
    else:
        given |= _tsuchida_layout(cable, pattern, spec.stages[-1].name)
    given["fpe"] = _effective_force(model, span, cautions) / given["tendon_area"]
    inputs, strength = evaluate(formula, given)
    cautions += [*section.cautions(strength, inputs["eps_cu"]), *cable.cautions(pattern)]
    if strength.moment <= permanent:
        cautions.append("the permanent loads alone exceed the capacity")
    strength = replace(strength, warnings=(*strength.warnings, *cautions))
    warn(strength.warnings)
    return in_units(
        formula,
        spec.units.system,
        inputs,
        strength,
        permanent_moment=permanent,
        load_moment=pattern.moment,
        load_factor=(strength.moment - permanent) / pattern.moment,
    )
