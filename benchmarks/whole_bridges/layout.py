"""Writes a model's keys from places that are given by chainage, the distance along the bridge."""

from collections.abc import Sequence
from math import cos, sin
from typing import Any

from .shapes import Keys


class Layout:
    """One line of members, with its bearings, tendons and stages, in metres and kilonewtons."""

    def __init__(self, materials: Keys, spatial: bool, radius: float | None) -> None:
        self.spatial = spatial
        self.radius = radius
        self.stretches: dict[str, tuple[float, float]] = {}
        self.keys: Keys = {
            "units": {"length": "m", "force": "kN", "stress": "MPa"},
            "materials": materials,
            "sections": {},
            "members": {},
            "supports": {},
            "tendons": {},
            "stages": [],
        }

    def _point(self, chainage: float) -> list[float]:
        if self.radius is None:
            return [chainage, 0, 0] if self.spatial else [chainage, 0]
        angle = chainage / self.radius
        return [self.radius * sin(angle), self.radius * (1 - cos(angle)), 0]

    def section(self, keys: Keys) -> str:
        """Add a section, unless the model has its like, and return its name."""
        sections = self.keys["sections"]
        for name, section in sections.items():
            if section == keys:
                return name
        name = f"section{len(sections) + 1}"
        sections[name] = keys
        return name

    def member(self, start: float, end: float, section: Keys, **keys: Any) -> str:
        """Add the next member along the bridge, and return its name."""
        name = f"m{len(self.stretches) + 1}"
        self.stretches[name] = start, end
        if self.radius is not None:
            keys["radius"] = self.radius
        ends = {"start": self._point(start), "end": self._point(end)}
        self.keys["members"][name] = ends | {"section": self.section(section)} | keys
        return name

    def place(self, chainage: float) -> Keys:
        """The `member` and `x` of a chainage."""
        name = next(name for name, (_, end) in self.stretches.items() if chainage <= end)
        return {"member": name, "x": round(chainage - self.stretches[name][0], 6)}

    def covered(self, start: float, end: float) -> list[Keys]:
        """The `member` and the stretch `x` of every member between two chainages."""
        return [
            {"member": name, "x": [round(max(start, a) - a, 6), round(min(end, b) - a, 6)]}
            for name, (a, b) in self.stretches.items()
            if min(end, b) - max(start, a) > 1e-6
        ]

    def support(self, chainage: float, fix: Sequence[str], **keys: Any) -> str:
        """Add a support under the soffit, and return its name."""
        name = f"b{len(self.keys['supports']) + 1}"
        if self.spatial:
            keys["axes"] = "plan"
        self.keys["supports"][name] = self.place(chainage) | {"z": 0, "fix": [*fix]} | keys
        return name

    def bearings(self, chainage: float, spacing: float, fixed: bool = False) -> list[str]:
        """Add a line of bearings: one in the plane, and a guided and a free one in space."""
        fix = ["ux", "uz"] if fixed else ["uz"]
        if not self.spatial:
            return [self.support(chainage, fix)]
        if not spacing:
            return [self.support(chainage, [*fix, "uy", "rx"])]
        return [
            self.support(chainage, [*fix, "uy"], y=spacing / 2),
            self.support(chainage, ["uz"], y=-spacing / 2),
        ]

    def tendon(self, kind: str, force: float, points: Sequence[Keys], **keys: Any) -> str:
        """Add a tendon that is jacked to 75% of 1860 MPa, whose points have chainages for `x`."""
        name = f"t{len(self.keys['tendons']) + 1}"
        if "member" not in keys:
            keys["member"] = [on["member"] for on in self.covered(points[0]["x"], points[-1]["x"])]
        origin = self.stretches.get(keys["member"][0], (0, 0))[0]
        self.keys["tendons"][name] = keys | {
            "type": kind,
            "material": "strand",
            "area": round(force / 1.395e6, 6),
            "force": round(force),
            "points": [point | {"x": round(point["x"] - origin, 6)} for point in points],
        }
        return name

    def stage(self, name: str, **keys: Any) -> None:
        """Add a stage, leaving out the keys that are empty."""
        self.keys["stages"].append({"name": name} | {key: keys[key] for key in keys if keys[key]})
