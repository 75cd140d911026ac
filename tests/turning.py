"""A plane model's keys, as the same model in space, turned to any direction."""

import numpy as np
from scipy.spatial.transform import Rotation

from fibrespan import fem


class Turned:
    """About z by `plan`, after a `roll` about x. Supports take the turned axes, which with a roll
    are those of their member; so that must then be level and drawn along x."""

    def __init__(self, plan=0.65, roll=0.0):
        self.plan, self.roll = plan, roll
        self.matrix = Rotation.from_euler("xz", [roll, plan]).as_matrix()

    def point(self, given):
        return (self.matrix @ (given[0], 0.0, given[1])).tolist()

    def _member(self, given, plane):
        keys = {k: self.point(v) for k, v in given.items() if k.startswith(("start", "end"))}
        if "through" in given:
            keys["through"] = self.point(given["through"])
        if given.get("type") != "truss":
            keys["top"] = (self.matrix @ plane.axes(plane.length / 2)[2]).tolist()
        return given | keys

    def _support(self, given):
        axes = {"axes": "member"} if self.roll else {"angle": self.plan}
        return (
            given | self._placed(given) | axes | {"fix": [*given.get("fix", ()), "uy", "rx", "rz"]}
        )

    def _placed(self, given):
        return {"at": self.point(given["at"])} if "at" in given else {}

    def _load(self, given):
        keys = {k: v for k, v in given.items() if k not in ("fx", "fz", "my", "qx", "qz")}
        for kind in ("f", "q", "m"):
            if any(kind + axis in given for axis in "xyz"):
                sizes = np.broadcast_arrays(*(given.get(kind + axis, 0.0) for axis in "xyz"))
                turned = np.tensordot(self.matrix, np.array(sizes), 1).tolist()
                keys |= dict(zip((kind + axis for axis in "xyz"), turned, strict=True))
        return keys | self._placed(given)

    def keys(self, plane):
        members = fem.Model(**plane).definition.spec.members
        return plane | {
            "members": {n: self._member(m, members[n]) for n, m in plane["members"].items()},
            "supports": {n: self._support(s) for n, s in plane["supports"].items()},
            "stages": [
                s | {"loads": [*map(self._load, s.get("loads", ()))]} for s in plane["stages"]
            ],
        }

    def motions(self, results, **place):
        """ux, uy, uz, rx, ry and rz, turned back."""
        values = [[results.value(kind + axis, **place) for axis in "xyz"] for kind in "ur"]
        return np.concatenate(np.tensordot(self.matrix.T, np.array(values), (1, 1)).swapaxes(0, 1))
