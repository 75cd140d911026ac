"""Decks written out as members and supports, with the stages and loads that name them."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core import units
from ...core.errors import InputError, choices
from ...core.formats import format_in_force
from ...core.kernel import Floats
from ...core.quantities import units_in_force
from .area_loads import girder_loads
from .checks.names import missing, missing_names
from .deck import AreaLoad, CrossBeams, Deck, Diaphragm, Slab
from .section import SectionHeights
from .spec import Spec
from .writing_out import Tables, laid_over, read_as, table_of, with_each

_MOST_LINES = 2000
_CLEAR = 0.1  # of the spacing; a square member nearer than this to a bearing is left out
_PLACES = ("hinges", "x", "at")  # the keys, at any depth, that hold places along a member


class Grillage:
    """The tables that one deck makes. `groups` has the names by which a stage builds several."""

    def __init__(self, name: str, deck: Deck, tables: Tables) -> None:
        self.name, self.deck, self._tables = name, deck, tables
        self.made: dict[str, Tables] = {
            table: {} for table in ("materials", "sections", "members", "supports")
        }
        self.groups: dict[str, list[str]] = {}
        self.girders = [f"{name}_girder{number + 1}" for number in range(len(deck.y))]
        self._known: dict[str, Spec] = {}
        self.heights: list[SectionHeights] = []
        for girder in range(len(deck.y)):
            self._add_girder(girder)
        self.unit: float
        for line, stations in enumerate(deck.stations):
            at_pier = 0 < line < len(deck.spans) and deck.pier_diaphragms
            kind = deck.pier_diaphragms if at_pier else deck.diaphragms
            if kind:
                key = "pier_diaphragms" if at_pier else "diaphragms"
                self._add_beams(key, "diaphragms", f"diaphragm{line + 1}", kind, stations)
        beams = deck.cross_beams
        if beams:
            inner = (stations for stations, _, at_bearings in self._lines(beams) if not at_bearings)
            for line, stations in enumerate(inner, start=1):
                self._add_beams("cross_beams", "cross_beams", f"cross{line}", beams, stations)
        if deck.slab:
            self._add_slab(deck.slab)
        self._add_bearings()

    def _alone(self, key: str, keys: Tables) -> Spec:
        """A model of one member with these keys, which says where its axis lies."""
        if repr(keys) not in self._known:
            place = f"decks.{self.name}.{key}"
            given = self._tables
            tables = {t: table_of(given, t) | self.made[t] for t in ("materials", "sections")}
            member = {"start": [0, 0, 0], "end": [1, 0, 0]} | keys
            tables |= {"units": given["units"], "members": {place: member}}
            try:
                spec = read_as(Spec, tables | {"stages": [{"name": "any"}]})
                errors = list(missing_names(spec))
                if errors:
                    raise InputError("\n".join(errors))
            except InputError as error:
                raise InputError(str(error).replace(f"members.{place}", place)) from None
            self._known[repr(keys)] = spec
            self.unit = spec.units.system.size(units.LENGTH)
        return self._known[repr(keys)]

    def _heights(self, key: str, keys: Tables) -> SectionHeights:
        return next(iter(self._alone(key, keys).heights.values()))

    def _add(self, table: str, group: str, name: str, keys: Tables) -> None:
        self.made[table][name] = keys
        self.groups.setdefault(group, []).append(name)

    def _on_girder(self, girder: int, station: float) -> Floats:
        heights = self.heights[girder]
        return self.deck.point(station, self.deck.y[girder], heights.top - heights.axis)

    def _from_chainages(self, girder: int, given: Any, is_place: bool = False) -> Any:
        """A girder's keys, with its own x for each chainage. Errors are left for its checks."""
        if isinstance(given, dict):
            return {k: self._from_chainages(girder, v, k in _PLACES) for k, v in given.items()}
        if isinstance(given, list):
            return [self._from_chainages(girder, entry, is_place) for entry in given]
        if not is_place:
            return given
        try:
            chainage = units_in_force().read(given, units.LENGTH)
        except InputError:
            return given
        on_deck = min(max(chainage, 0.0), float(self.deck.chainages[-1]))
        x = self.deck.along_girder(girder, on_deck) + chainage - on_deck
        return given if math.isclose(x, chainage) else x / units_in_force().size(units.LENGTH)

    def _add_girder(self, girder: int) -> None:
        deck = self.deck
        name = self.girders[girder]
        key = "girder"
        keys = deck.girder.passed | {"section": deck.girder.section}
        edge = deck.edge_girder
        if edge and girder in (0, len(deck.y) - 1):
            self._alone(key, keys)
            keys = keys | edge.passed
            key = "edge_girder"
            keys["section"] = edge.section or keys["section"]
        keys = self._from_chainages(girder, keys)
        typed = table_of(self._tables, "members").get(name)
        if isinstance(typed, dict):
            keys |= {k: typed[k] for k in ("section", "axis", "varies") if k in typed}
        if keys.get("varies") and keys.setdefault("axis", "top") != "top":
            raise InputError(
                f"decks.{self.name}.{key}: a girder that varies hangs from the top of the deck; "
                "remove 'axis'"
            )
        self.heights.append(self._heights(key, keys))
        for end, station in zip(("start", "end"), deck.stations[[0, -1], girder], strict=True):
            keys[end] = (self._on_girder(girder, station) / self.unit).tolist()
        if deck.radius is not None:
            keys["radius"] = float(deck.radius - deck.y[girder]) / self.unit
        self._add("members", "girders", name, keys)
        spec = self._alone(key, {"section": keys["section"]})
        parts = spec.sections[str(keys["section"])].part_names
        if "interface" in keys:
            parts.append("interface")
        for part in parts:
            self.groups.setdefault(part, []).append(f"{name}.{part}")

    def _lines(self, kind: CrossBeams | Slab) -> Iterator[tuple[Floats, Floats, bool]]:
        """Each line's stations, NaN where it misses a girder; the chainage that it stands for at
        each; and whether it is one of bearings."""
        deck = self.deck
        if deck.chainages[-1] / kind.spacing > _MOST_LINES:
            raise InputError(
                f"decks.{self.name}: a 'spacing' gives over {_MOST_LINES} lines of members; check "
                "its unit"
            )
        counts = [math.ceil(span / kind.spacing - 1e-6) for span in deck.spans]
        gaps = np.diff(deck.stations, axis=0) / np.array(counts)[:, None]
        around = np.pad(gaps, ((1, 1), (0, 0)))
        for span, near in enumerate(deck.stations):
            yield near, (around[span] + around[span + 1]) / 2, True
            if span == len(counts):
                return
            if not kind.square:
                yield from (
                    (near + n * gaps[span], gaps[span], False) for n in range(1, counts[span])
                )
                continue
            gap = deck.spans[span] / counts[span]
            start = deck.chainages[span]
            low, high = near + _CLEAR * gap, deck.stations[span + 1] - _CLEAR * gap
            for n in range(int((low.min() - start) // gap), int((high.max() - start) // gap) + 1):
                meets = (low < start + n * gap) & (start + n * gap < high)
                if (meets[:-1] & meets[1:]).any():
                    yield np.where(meets, start + n * gap, np.nan), np.full(len(near), gap), False

    def _bays(self, stations: Floats) -> Iterator[tuple[int, Floats]]:
        for bay in np.flatnonzero(np.isfinite(np.diff(stations))).tolist():
            yield bay, np.array([self._on_girder(g, stations[g]) for g in (bay, bay + 1)])

    def _across(self, key: str, keys: Tables, ends: Floats, below: float) -> Tables:
        """It joins the girders' axes, and rigid arms take it to its own level."""
        heights = self._heights(key, keys)
        keys = dict(keys)
        level = self.deck.start[2] - below - (heights.top - heights.axis)
        for end, point in zip(("start", "end"), ends, strict=True):
            keys[end] = (point / self.unit).tolist()
            if abs(level - point[2]) > 1e-9 * self.deck.chainages[-1]:
                keys[f"{end}_offset"] = [0.0, 0.0, float(level - point[2]) / self.unit]
        return keys

    def _weightless(self, shape: Tables) -> Tables:
        if "parts" in shape:
            return shape | {"parts": [self._weightless(part) for part in shape["parts"]]}
        name = f"{shape['material']} (weightless)"
        self.made["materials"][name] = self._tables["materials"][shape["material"]] | {"density": 0}
        return shape | {"material": name}

    def _add_beams(self, key: str, group: str, stem: str, kind: Diaphragm, line: Floats) -> None:
        keys = kind.passed | {"section": kind.section}
        self._alone(key, keys)
        if kind.weightless:
            if "varies" in keys:
                raise InputError(f"decks.{self.name}.{key}: 'weightless' cannot go with 'varies'")
            keys["section"] = name = f"{kind.section} (weightless)"
            self.made["sections"][name] = self._weightless(self._tables["sections"][kind.section])
        for bay, ends in self._bays(line):
            name = f"{self.name}_{stem}_{bay + 1}"
            self._add("members", group, name, self._across(key, keys, ends, kind.below))

    def _strip_section(self, slab: Slab, width: float, weighed_width: float) -> str:
        """A plate twists both ways, so a strip has half the torsion constant of a lone one."""
        width, depth = float(f"{width:.3g}") / self.unit, slab.thickness / self.unit
        shape = {"shape": "rectangle", "material": slab.material, "width": width, "depth": depth}
        shape["torsion"] = width * depth**3 / 6
        name = f"{self.name} strip {width:.4g}"
        self.made["sections"][name] = self._weightless(shape) if slab.weightless else shape
        share = round(weighed_width / (width * self.unit), 5)
        if slab.weightless or share == 1 or format_in_force() == 1:
            return name
        density = self._alone("slab", {"section": name}).materials[slab.material].density
        material = f"{slab.material} (weight × {share})"
        self.made["materials"][material] = self._tables["materials"][slab.material] | {
            "density": share * density / units_in_force().size(units.DENSITY)
        }
        name = f"{name} (weight × {share})"
        self.made["sections"][name] = shape | {"material": material}
        return name

    def _add_slab(self, slab: Slab) -> None:
        deck = self.deck
        place = f"decks.{self.name}.slab"
        for message in missing(
            place, "material", slab.material, table_of(self._tables, "materials")
        ):
            raise InputError(message)
        lines = list(self._lines(slab))
        # Square strips are unevenly spaced beside skewed bearings, and weigh what is nearest them.
        middles = np.array([(stations[:-1] + stations[1:]) / 2 for stations, _, _ in lines])
        tributary = np.zeros_like(middles)
        for bay, column in enumerate(middles.T):
            present = np.isfinite(column)
            padded = np.pad(column[present], 1, mode="edge")
            tributary[present, bay] = (padded[2:] - padded[:-2]) / 2
        for line, (stations, gaps, _) in enumerate(lines, start=1):
            for bay, ends in self._bays(stations):
                y = deck.y[bay : bay + 2]
                length = math.dist(*ends[:, :2])
                area = (gaps[bay : bay + 2] * deck.stretch(y)).mean() * (y[1] - y[0])
                # Wet, so that it takes no share of the weight of the slab that it is cast with.
                # In its own plane a strip is a deep beam, which deforms in shear.
                keys = {"wet": True, "shear_deformation": True, "elements": 2} | slab.passed
                weighed = tributary[line - 1, bay] * deck.stretch(y.mean()) * (y[1] - y[0])
                keys["section"] = self._strip_section(slab, area / length, weighed / length)
                name = f"{self.name}_strip{line}_{bay + 1}"
                self._add("members", "slab", name, self._across("slab", keys, ends, 0.0))

    def _add_bearings(self) -> None:
        deck, bearings = self.deck, self.deck.bearings
        if bearings is None:
            return
        guided = (bearings.guided_girder or (len(deck.y) + 1) // 2) - 1
        sprung = table_of(bearings.passed, "springs")
        for line, girder in np.ndindex(deck.stations.shape):
            fixed = ["uz"]
            if girder == guided:
                fixed = ["ux", "uy", "uz"] if line + 1 == bearings.fixed_line else ["uy", "uz"]
            keys: Tables = {"member": self.girders[girder], "axes": "plan"}
            keys["x"] = deck.along_girder(girder, float(deck.chainages[line])) / self.unit
            keys["fix"] = [motion for motion in fixed if motion not in sprung]
            keys |= {"z": 0.0} if self.heights[girder].top else {}
            name = f"{self.name}_bearing{line + 1}_{girder + 1}"
            self._add("supports", "bearings", name, keys | bearings.passed)


def _names(grillage: Grillage, built_apart: set[str]) -> dict[str, list[str]]:
    """The deck's own name stands for the members that no stage builds apart from it."""
    groups = {f"{grillage.name}.{key}": names for key, names in grillage.groups.items()}
    apart = {member for name in built_apart for member in groups.get(name, [name])}
    return groups | {grillage.name: [m for m in grillage.made["members"] if m not in apart]}


def with_decks(tables: Tables) -> Tables:
    """The tables with each deck written out. The model's units must be in force."""
    decks = {
        name: Grillage(name, read_as(Deck, keys, f"decks.{name}"), tables)
        for name, keys in table_of(tables, "decks").items()
    }
    whole = {key: value for key, value in tables.items() if key != "decks"}
    for name, grillage in decks.items():
        for table in ("members", "supports", "tendons"):
            if name in table_of(tables, table):
                raise InputError(f"decks.{name}: one of the {table} has this name; rename one")
        whole |= {key: laid_over(made, whole, key) for key, made in grillage.made.items()}
    listed: set[str] = set()

    def noted(_: str, name: Any) -> list[Any]:
        listed.add(str(name))
        return [name]

    def named(place: str, name: Any) -> list[Any]:
        deck = (name.rpartition(".")[0] or name) if isinstance(name, str) else None
        if deck not in decks:
            return [name]
        groups = _names(decks[deck], listed if place.endswith("build") else set())
        if name not in groups:
            raise InputError(f"{place}: nothing is named '{name}'; {choices(name, groups)}")
        return groups[name]

    def spread(place: str, given: Any) -> list[Any]:
        if not (isinstance(given, dict) and {"deck", "pz"} & given.keys()):
            return [given]
        load = read_as(AreaLoad, given, place)
        for message in missing(place, "deck", load.deck, decks):
            raise InputError(message)
        grillage = decks[load.deck]
        girders = dict(zip(grillage.girders, grillage.heights, strict=True))
        return list(girder_loads(place, load, grillage.deck, girders))

    with_each(whole, ("build",), noted)
    return with_each(with_each(whole, ("build", "remove"), named), ("loads",), spread)
