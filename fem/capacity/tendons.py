"""A model's tendons as the one tendon of the formulas."""

from collections.abc import Iterator

import numpy as np

from ...core.kernel import Floats
from ...materials import Strand
from ...materials.steel import YieldingSteel
from ..model.spec import Spec
from .loading import Pattern
from .span import Span, unfit


class Cable:
    """Tendons that share their type, material and profile."""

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
        steel, profile = self._steel, self._route.profile
        return {
            "tendon_area": sum(tendon.area for tendon in self._spec.tendons.values()),
            "tendon_depth": float(self._depths(np.zeros(1))[0]),
            "fpy": steel.yield_stress if isinstance(steel, Strand) else steel.fy,
            "tendon_modulus": steel.E,
            "loaded_fraction": min(self._span.length / (profile.end - profile.start), 1.0),
        }

    def deviator_spacing(self) -> float:
        """Without deviators it is that of the anchors, within the span."""
        if not self.is_external:
            raise unfit(self._item, "it is unbonded, and only formula 'naaman' fits that")
        x = self._route.stations
        if len(x) > 4:
            raise unfit(self._item, f"it has {len(x) - 2} deviators, and the formula fits two")
        held = x[1:-1] if len(x) > 2 else x
        return min(float(held[-1] - held[0]), self._span.length)

    def cautions(self, pattern: Pattern) -> Iterator[str]:
        for name, tendon in self._spec.tendons.items():
            if tendon.has_friction or tendon.deviators == "locked":
                yield f"tendons.{name}: the formula takes it to slide freely under load"
        distances = np.linspace(0, self._span.length / 2, 201)
        depths = self._depths(distances)
        lacking = pattern.moment_shares(self._span, distances) - depths / depths[0]
        if lacking.max() > 0.01:
            where = self._spec.show_length(distances[lacking.argmax()])
            yield (
                f"{self._item}: at {where} from midspan its depth has fallen more than the moment, "
                "so the beam may fail there at a lower load; the formula checks midspan only"
            )

    def _depths(self, from_middle: Floats) -> Floats:
        levels = self._spec.levels[self._span.member]
        return np.asarray(
            levels.top - levels.axis - self._route.profile.height(self._span.middle + from_middle)
        )

    def _refuse_mixtures(self, first: str) -> None:
        x, own = np.linspace(0, self._route.reach, 401), self._route.profile
        for name, route in self._spec.routes.items():
            tendon, profile = route.tendon, route.profile
            if tendon.type not in ("external", "unbonded"):
                raise unfit(
                    f"tendons.{name}",
                    f"it is {tendon.type}, and the formulas fit only external and unbonded tendons",
                )
            alike = (tendon.type, tendon.material) == (self._tendon.type, self._tendon.material)
            held = (route.stations, self._route.stations) if self.is_external else None
            ours, theirs = held or ((profile.start, profile.end), (own.start, own.end))
            alike &= len(ours) == len(theirs) and all(map(self._span.same, ours, theirs))
            if not (alike and self._level_with(profile.height(x), own.height(x))):
                raise unfit(
                    f"tendons.{name}",
                    f"its type, material or profile is not that of '{first}', and the formulas "
                    "fit one kind of tendon",
                )

    def _refuse_profile(self) -> None:
        span, profile = self._span, self._route.profile
        distances = np.linspace(0, span.length / 2, 201)
        depths, x = self._depths(distances), self._route.stations
        held = x if self.is_external else x[[0, -1]]
        mirrored = all(map(span.is_centred, held, held[::-1]))
        if not (mirrored and self._level_with(depths, self._depths(-distances))):
            raise unfit(self._item, "it is not symmetrical about midspan")
        reach = profile.end - profile.start
        if reach < span.length and not span.same(reach, span.length):
            raise unfit(
                self._item, "it is anchored inside the span, and the formulas need all of it"
            )
        if not self._level_with(depths[:1], depths.max(keepdims=True)):
            raise unfit(self._item, "it is not deepest at midspan, as the formulas assume")

    def _refuse_lopsided(self) -> None:
        """Tendons off the centre line must come in pairs that mirror each other."""
        x, routes = np.linspace(0, self._route.reach, 401), self._spec.routes
        asides = {name: route.offsets(x)[:, 1] for name, route in routes.items()}
        keys = {
            name: route.tendon.model_copy(update={"points": ()}) for name, route in routes.items()
        }
        for name, own in asides.items():
            alike = [asides[other] for other in routes if keys[other] == keys[name]]
            here, opposite = (sum(self._level_with(y, side) for y in alike) for side in (own, -own))
            if here != opposite:
                raise unfit(
                    f"tendons.{name}",
                    "it lies off the centre line with no twin on the other side, so the beam "
                    "bends sideways too",
                )

    def _level_with(self, heights: Floats, others: Floats) -> bool:
        depth = self._spec.levels[self._span.member].top
        return bool(np.abs(heights - others).max() <= 5e-3 * depth)
