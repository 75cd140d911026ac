"""The bridges, proportioned by rules of thumb. Units are metres, kilonewtons and megapascals."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import radians
from random import Random
from typing import Any

from .layout import Layout
from .shapes import Keys, area, centroid

FORMS = "plane", "curved", "plane", "straight", "plane", "deck", *["plane"] * 4
UNIT_WEIGHT = 24.5  # of concrete, kN/m³
FINISHES = 3.0  # kN/m²
TRAFFIC = 5.0  # kN/m²
AFTER_LOSSES = 0.8  # the share of the jack force that is assumed to remain
COVER = 0.2  # from a face to the centre of a duct
DUCT = {"friction": 0.19, "wobble": 0.001, "anchor_set": 0.006}


class Dice(Random):
    def size(self, low: float, high: float, step: float) -> float:
        """A round number between two others."""
        return round(step * round(self.uniform(low, high) / step), 6)


def _materials(dice: Dice) -> Keys:
    in_time = {
        "model": dice.choice(["EN1992", "MC2010", "ACI209"]),
        "humidity": dice.size(55, 80, 5),
    }
    fc = dice.size(40, 60, 5)
    return {
        "concrete": {"type": "concrete", "fc": fc, "creep": in_time, "shrinkage": in_time},
        "rebar": {"type": "steel", "fy": 500, "hardening": 0.005, "eps_u": 0.075},
        "strand": {"type": "strand", "fpu": 1860, "relaxation": {"model": "EN1992"}},
    }


def _bars(total: float, **level: float) -> Keys:
    return {"material": "rebar", "area": round(total / 4, 7), "count": 4} | level


def _box(width: float, depth: float, bottom: float = 0.25) -> Keys:
    """A concrete box with 0.7% of bars in each flange."""
    return {
        "shape": "box",
        "material": "concrete",
        "depth": round(depth, 2),
        "width": width / 2,
        "flange_width": width,
        "flange_thickness": 0.28,
        "bottom_flange_thickness": round(bottom, 2),
        "web_width": 0.4,
        "bars": [_bars(0.007 * width * 0.28, depth=0.12), _bars(0.007 * width / 2 * 0.25, z=0.12)],
    }


def _tee(width: float, depth: float, web: float) -> Keys:
    return {
        "shape": "tee",
        "material": "concrete",
        "depth": round(depth, 2),
        "flange_width": width,
        "flange_thickness": 0.25,
        "web_width": web,
        "bars": [_bars(0.007 * width * 0.25, depth=0.08), _bars(0.003 * web * depth, z=0.08)],
    }


def _slab(width: float, level: float, ratio: float) -> Keys:
    """A slab that is cast on a girder, with a `ratio` of bars in two layers."""
    layer = ratio * width * 0.25 / 2
    return {
        "name": "slab",
        "shape": "rectangle",
        "material": "slab",
        "z": level,
        "width": width,
        "depth": 0.25,
        "age": 3,
        "bars": [_bars(layer, z=0.06), _bars(layer, depth=0.06)],
    }


def _add_slab_concrete(layout: Layout, dice: Dice) -> None:
    materials = layout.keys["materials"]
    materials["slab"] = materials["concrete"] | {"fc": dice.size(30, 40, 5)}


def _lines(dice: Dice, span: float, count: int, overhang: float = 0.5) -> list[float]:
    """The chainages of the lines of bearings. `span` is the longest span."""
    spans = [span] * count
    if count > 1:
        spans[0] = dice.size(0.75 * span, (0.85 if count > 2 else 1) * span, 0.5)
    if count > 2:
        spans[-1] = dice.size(0.75 * span, 0.85 * span, 0.5)
    return [*accumulate(spans, initial=overhang)]


def _balancing_force(dice: Dice, section: Keys, span: float, count: int) -> float:
    """The jack force of a parabolic tendon that lifts 70 to 90% of the permanent load."""
    load = UNIT_WEIGHT * area(section) + FINISHES * section["flange_width"]
    above = section["depth"] - COVER - centroid(section)
    sag = centroid(section) - COVER + above * (count - 1) / 2
    return dice.uniform(0.7, 0.9) * load * span**2 / (8 * sag) / AFTER_LOSSES


def _draped(section: Keys, lines: Sequence[float], start: float, end: float) -> list[Keys]:
    """A profile between anchors at the centroid, low in the spans and high over the piers."""
    depth = section["depth"]
    apexes = []
    for index, (left, right) in enumerate(pairwise(lines)):
        share = 0.5 - 0.1 * (index == 0) + 0.1 * (right == lines[-1])
        apexes.append({"x": round(left + share * (right - left), 2), "depth": depth - COVER})
        if right != lines[-1]:
            apexes.append({"x": right, "depth": COVER})
    apexes = [apex | {"flat": True} for apex in apexes if start < apex["x"] < end]
    for apex in apexes[1:]:
        apex["inflection"] = 0.2
    anchor = round(depth - centroid(section), 3)
    return [{"x": start, "depth": anchor}, *apexes, {"x": end, "depth": anchor}]


def _temperature(dice: Dice) -> Keys:
    uniform = dice.size(-20, 20, 1)
    return {"temperature_top": uniform + dice.size(-6, 14, 1), "temperature_bottom": uniform}


def _loaded_stretch(dice: Dice, lines: Sequence[float]) -> tuple[float, float, float]:
    """The ends of one or two loaded spans, and the place of a tandem in the first of them."""
    first = dice.randrange(len(lines) - 1)
    last = min(first + dice.choice([1, 1, 2]), len(lines) - 1)
    tandem = lines[first] + dice.uniform(0.3, 0.65) * (lines[first + 1] - lines[first])
    return lines[first], lines[last], round(tandem, 1)


def _use(layout: Layout, dice: Dice, lines: Sequence[float], width: float) -> None:
    """Add the stages that follow construction: finishes, 30 years, weather and overload."""
    whole = [{"member": name} for name in layout.stretches]
    layout.stage("finishes", loads=[on | {"qz": -FINISHES * width} for on in whole])
    layout.stage("service", days="30 years")
    temperature = _temperature(dice)
    wind = {"qy": dice.size(2, 5, 0.5)} if layout.spatial else {}
    loads = [on | temperature for on in whole]
    loads += [on | {"qx": 0.2 * width} | wind for on in whole]
    layout.stage("temperature", loads=loads)
    start, end, tandem = _loaded_stretch(dice, lines)
    across = {"y": dice.size(-0.1 * width, 0.1 * width, 0.05)} if layout.spatial else {}
    loads = [on | across | {"qz": -TRAFFIC * width} for on in layout.covered(start, end)]
    loads += [layout.place(tandem + x) | across | {"fz": -45 * width} for x in (0, 1.2)]
    layout.stage("overload", loads=loads, until="failure")


def _bearings(layout: Layout, dice: Dice, lines: Sequence[float], spacing: float) -> None:
    fixed = dice.choice(lines)
    for line in lines:
        layout.bearings(line, spacing, line == fixed)


def _cast_in_place(layout: Layout, dice: Dice) -> None:
    """A box or a spine beam on falsework, sometimes haunched, with draped bonded tendons."""
    count = dice.choice([1, 2, 2, 3])
    width = dice.size(8, 13, 0.5)
    is_box = layout.spatial or dice.random() < 0.6
    span = dice.size(32, 50, 1) if is_box else dice.size(20, 32, 1)
    depth = span / dice.uniform(18, 22) * (1.15 if count == 1 else 1)
    section = _box(width, depth) if is_box else _tee(width, depth, dice.size(1.6, 2.4, 0.1))
    lines = _lines(dice, span, count)
    length = lines[-1] + 0.5
    keys: Keys = {"age": dice.size(7, 14, 1)}
    if is_box and count > 1 and dice.random() < 0.35:
        shallow = {"section": layout.section(section), "flat": True}
        deep = {"section": layout.section(_box(width, 1.4 * depth, 0.45))}
        keys["axis"] = "top"
        keys["varies"] = []
        for pier in lines[1:-1]:
            keys["varies"] += [
                shallow | {"x": pier - span / 4},
                deep | {"x": pier},
                shallow | {"x": pier + span / 4},
            ]
        keys["varies"].append({"x": length, "section": shallow["section"]})
    layout.member(0, length, section, **keys)
    _bearings(layout, dice, lines, 0.4 * width)
    force = _balancing_force(dice, section, span, count)
    profile = _draped(section, lines, 0, length)
    jacks = dice.choice([["both"], ["start", "end"]])
    tendons = [
        layout.tendon("bonded", force / len(jacks), profile, jack=jack, **DUCT) for jack in jacks
    ]
    layout.stage("prestress", stress=[tendons], days=dice.size(20, 60, 5))
    _use(layout, dice, lines, width)


def _segmental(layout: Layout, dice: Dice) -> None:
    """Precast segments with dry joints and external tendons, and sometimes bonded ones too."""
    count = dice.choice([1, 1, 2])
    width = dice.size(8, 12, 0.5)
    segments = dice.randint(8, 11)
    span = segments * dice.size(3.5, 4, 0.25)
    section = _box(width, span / dice.uniform(15, 18))
    lines = [1 + index * span for index in range(count + 1)]
    length = lines[-1] + 1
    # A segment is centred on every bearing.
    places = [1 + (index + 0.5) * span / segments for index in range(count * segments)]
    joints: Keys = {"x": places} | dice.choice([{}, {"friction": 0.6, "shear_strength": 3000}])
    layout.member(0, length, section, age=dice.size(30, 90, 10), joints=[joints])
    _bearings(layout, dice, lines, 0.4 * width)
    # The joints must stay closed under traffic, so the whole permanent load is balanced.
    force = 1.3 * _balancing_force(dice, section, span, count)
    anchor = round(centroid(section), 3)
    reach = round(0.3 * segments) * span / segments
    points = [{"x": 0, "z": anchor}]
    for left, right in pairwise(lines):
        points += [{"x": left + reach, "z": 0.4}, {"x": right - reach, "z": 0.4}]
        points.append({"x": right, "depth": 0.45})
    points[-1] = {"x": length, "z": anchor}
    share = dice.choice([1, 1, 0.65])
    deviators = dice.choice(["sliding", "sliding", "locked"])
    keys = {"friction": 0.12, "anchor_set": 0.006, "deviators": deviators}
    tendons = [layout.tendon("external", share * force, points, **keys)]
    if share < 1:
        profile = _draped(section, lines, 0, length)
        tendons.append(layout.tendon("bonded", (1 - share) * force, profile, jack="end", **DUCT))
    layout.stage("prestress", stress=[tendons], days=dice.size(20, 60, 5))
    _use(layout, dice, lines, width)


def _span_by_span(layout: Layout, dice: Dice) -> None:
    """A box that is cast and stressed a span at a time, to a fifth of the next span."""
    count = dice.choice([2, 2, 3])
    width = dice.size(9, 13, 0.5)
    span = dice.size(32, 48, 1)
    section = _box(width, span / dice.uniform(17, 21))
    lines = _lines(dice, span, count)
    ends = [0, *(round(pier + span / 5, 1) for pier in lines[1:-1]), lines[-1] + 0.5]
    force = _balancing_force(dice, section, span, count)
    age = dice.size(5, 10, 1)
    cycle = dice.size(14, 28, 7)
    for index, (start, end) in enumerate(pairwise(ends)):
        member = layout.member(start, end, section, age=age)
        if index == 0:
            layout.bearings(lines[0], 0.4 * width, fixed=True)
        bearings = layout.bearings(lines[index + 1], 0.4 * width)
        profile = _draped(section, lines, start, end)
        tendon = layout.tendon("bonded", force, profile, jack="end", **DUCT)
        build = [member, *bearings] if index else []
        layout.stage(f"span {index + 1}", build=build, stress=[tendon], days=cycle)
    _use(layout, dice, lines, width)


def _balanced_cantilever(layout: Layout, dice: Dice) -> None:
    """A box that is built out from one or two piers. A member stands for several segments."""
    pier_count = 1 if layout.spatial else dice.choice([1, 1, 1, 2])
    pairs = dice.choice([2, 2, 3]) if pier_count == 1 and not layout.spatial else 2
    width = dice.size(9, 13, 0.5)
    segment = dice.size(6, 8, 0.5) if pairs == 3 else dice.size(9, 11, 0.5)
    reaches = [4 + index * segment for index in range(pairs + 1)]
    arm = reaches[-1]
    shallow = max(2.0, arm / 11)
    deep = shallow * dice.choice([1, dice.uniform(1.3, 1.6)])
    rises = [((arm - reach) / (arm - 4)) ** 2 * (deep - shallow) for reach in reaches]
    sections = [_box(width, shallow + rise, 0.3 + 0.2 * rise) for rise in rises]
    tails = [dice.size(0.3 * arm, 0.45 * arm, 0.5) for _ in range(2)]
    piers = [tails[0] + arm + index * (2 * arm + 2) for index in range(pier_count)]
    length = piers[-1] + arm + tails[1]
    lines = [0.5, *piers, length - 0.5]

    def add(start: float, end: float, first: Keys, last: Keys, **keys: Any) -> str:
        if first != last:
            keys["varies"] = [{"x": end - start, "section": layout.section(last)}]
        return layout.member(start, end, first, axis="top", **keys)

    tip = sections[-1]
    young = {"age": 5, "wet": True} if pairs == 3 else {"age": 28}
    closures = [add(0, tails[0], tip, tip, age=7)]
    built: list[list[str]] = [[] for _ in range(pairs)]
    for pier in piers:
        for i in reversed(range(pairs)):
            ends = pier - reaches[i + 1], pier - reaches[i]
            built[i].append(add(*ends, sections[i + 1], sections[i], **young))
        add(pier - 4, pier + 4, sections[0], sections[0])
        for i in range(pairs):
            ends = pier + reaches[i], pier + reaches[i + 1]
            built[i].append(add(*ends, sections[i], sections[i + 1], **young))
        end = length if pier == piers[-1] else pier + arm + 2
        closures.append(add(pier + arm, end, tip, tip, age=7))
    clamps = []
    for pier in piers:
        layout.bearings(pier, 0.4 * width, fixed=pier == piers[0])
        fix = ["ry", "rz"] if layout.spatial else ["ry"]
        clamps.append(layout.support(pier, fix if pier == piers[0] else [*fix, "ux"]))
    # Each pair's tendon takes the moment that the pair adds at the pier.
    for i, (inner, outer) in enumerate(pairwise(reaches)):
        weight = UNIT_WEIGHT * area(sections[i]) + FINISHES * width
        force = weight * (outer**2 - inner**2) / 2 / (0.7 * deep) / AFTER_LOSSES
        force = max(force, 0.8 * weight * arm**2 / 2 / (0.7 * deep) / pairs)
        tendons = []
        for pier in piers:
            points = [
                {"x": pier - outer, "depth": 0.6},
                {"x": pier - inner, "depth": 0.15, "flat": True},
                {"x": pier + inner, "depth": 0.15, "flat": True},
                {"x": pier + outer, "depth": 0.6},
            ]
            jack = "start" if i % 2 else "end"
            tendons.append(layout.tendon("bonded", force, points, jack=jack, **DUCT))
        layout.stage(f"pair {i + 1}", build=built[i], stress=[tendons])
        # Precast segments follow each other within days, and the last wait for the end spans.
        if pairs == 3 or outer == arm:
            layout.stage(f"after pair {i + 1}", days=14 if outer < arm else dice.size(20, 60, 10))
    abutments = [
        name for line in (0.5, length - 0.5) for name in layout.bearings(line, width / 2.5)
    ]
    # Bottom tendons take the sagging from finishes, traffic and creep.
    load = 0.4 * UNIT_WEIGHT * area(tip) + (FINISHES + TRAFFIC) * width
    inner = reaches[1]
    tendons = []
    for left, right in pairwise(lines):
        start = left + inner if left in piers else 0
        end = right - inner if right in piers else length
        force = load * (right - left) ** 2 / (20 if start and end < length else 12)
        force /= 0.7 * shallow * AFTER_LOSSES
        joints = [x for x, _ in layout.stretches.values() if start < x < end]
        points = [{"x": x, "z": 0.2} for x in joints]
        points = [{"x": start, "z": 0.7}, *points, {"x": end, "z": 0.7}]
        tendons.append(layout.tendon("bonded", force, points, **DUCT))
    layout.stage("closure", build=closures + abutments, remove=clamps, stress=[tendons])
    _use(layout, dice, lines, width)


def _steel_section(span: float, depth: float, width: float, is_box: bool, at_pier: bool) -> Keys:
    """A plate girder or a box under a slab. Its bottom flange works at about 210 MPa."""
    load = (0.25 * UNIT_WEIGHT + 1.5 + FINISHES + TRAFFIC) * width
    moment = load * span**2 / 9 + 90 * width * span / 6
    flange = moment / (depth + 0.125) / 210e3 * (1 if at_pier else 0.8)
    girder: Keys = {"name": "girder", "material": "plate", "depth": depth}
    girder["web_width"] = round(max(0.012, depth / 110), 3)
    if is_box:
        girder |= {"shape": "box", "width": 0.45 * width, "flange_width": 0.5 * width}
        bottom_width = girder["width"]
    else:
        girder |= {"shape": "i", "flange_width": 0.5, "bottom_flange_width": 0.65}
        bottom_width = 0.65
    top = flange * (0.8 if at_pier else 0.5) / girder["flange_width"]
    girder["flange_thickness"] = round(max(0.012 if is_box else 0.02, top), 3)
    girder["bottom_flange_thickness"] = round(max(0.016, flange / bottom_width), 3)
    return {"parts": [girder, _slab(width, depth, 0.018 if at_pier else 0.01)]}


def _studs(layout: Layout, dice: Dice, section: Keys, span: float) -> Keys:
    """Add the steel, and return an interface with a full shear connection, or a little more."""
    _add_slab_concrete(layout, dice)
    materials = layout.keys["materials"]
    fy = dice.choice([355, 355, 420])
    materials["plate"] = {"type": "steel", "fy": fy, "E": 210000, "hardening": 0.01}
    girder, slab = section["parts"]
    force = 1000 * min(fy * area(girder), 0.85 * materials["slab"]["fc"] * area(slab))
    count = 3 if girder["shape"] == "i" else 6
    spacing = count * 110 * 0.4 * span / force / dice.uniform(1, 1.3)
    connector = {"stiffness": 200000, "strength": 110} | dice.choice([{}, {"slip_capacity": 0.006}])
    spacing = round(min(spacing, 0.4), 3)
    return {"part": "slab", "connector": connector, "count": count, "spacing": spacing}


def _steel_composite(layout: Layout, dice: Dice) -> None:
    """An unpropped girder with studs, whose slab is poured in the spans and then over the piers."""
    count = dice.choice([1, 2, 2] if layout.spatial else [1, 2, 2, 3])
    span = dice.size(28, 48, 1)
    width = dice.size(6, 8, 0.5) if layout.spatial else dice.size(2.5, 3.5, 0.25)
    depth = round(span / dice.uniform(21, 26), 2)
    lines = _lines(dice, span, count)
    splices = [round(pier + side * span / 5, 1) for pier in lines[1:-1] for side in (-1, 1)]
    sections = [_steel_section(span, depth, width, layout.spatial, pier) for pier in (False, True)]
    interface = _studs(layout, dice, sections[0], span)
    members = [
        layout.member(start, end, sections[index % 2], axis="top", interface=interface)
        for index, (start, end) in enumerate(pairwise([0, *splices, lines[-1] + 0.5]))
    ]
    _bearings(layout, dice, lines, 0.4 * width)
    layout.stage("steel")
    for name, poured in ("spans", members[::2]), ("piers", members[1::2]):
        if poured:
            layout.stage(f"pour {name}", build=[f"{member}.slab" for member in poured], days=14)
    _use(layout, dice, lines, width)


def _precast(layout: Layout, dice: Dice) -> None:
    """Pretensioned girders on temporary bearings, made continuous by a slab and diaphragms."""
    count = 2 if layout.spatial else dice.choice([2, 2, 2, 3])
    span = dice.size(20, 34, 1)
    width = dice.size(1.8, 2.8, 0.1)
    depth = round(span / dice.uniform(17, 20), 2)
    _add_slab_concrete(layout, dice)
    girder = {
        "name": "girder",
        "shape": "i",
        "material": "concrete",
        "depth": depth,
        "flange_width": 0.9,
        "flange_thickness": 0.14,
        "web_width": 0.18,
        "bottom_flange_width": 0.7,
        "bottom_flange_thickness": 0.25,
        "bars": [_bars(0.0012, depth=0.05), _bars(dice.size(0.0008, 0.002, 0.0002), z=0.06)],
    }
    slab = _slab(width, depth, dice.size(0.012, 0.018, 0.001))
    diaphragm = {
        "name": "girder",
        "shape": "rectangle",
        "material": "slab",
        "width": 0.9,
        "depth": depth,
        "bars": [_bars(dice.size(0.0015, 0.003, 0.0005), z=0.08)],
    }
    # The soffit of the simple span is just decompressed under its weight and half the traffic.
    load = UNIT_WEIGHT * (area(girder) + area(slab)) + (FINISHES + TRAFFIC) / 2 * width
    force = load * span**2 / 8 / (0.68 * depth) / AFTER_LOSSES
    sleeve = dice.size(0.1 * span, 0.18 * span, 0.5)
    girders = []
    diaphragms = []
    temporary = []
    stops = []  # which hold each girder lengthwise until the diaphragms do
    tendons = []
    lines = [0.3]
    for index in range(count):
        start = round(index * (span + 0.6), 1)
        end = round(start + span, 1)
        girders.append(layout.member(start, end, {"parts": [girder, slab]}, axis="top", age=2))
        for x in start + 0.3, end - 0.3:
            bearings = layout.bearings(x, 0, fixed=x < 1)
            if 1 < x < count * span - 1:
                temporary += bearings
        if index:
            stops.append(layout.support(start + 0.3, ["ux"]))
        for share, z, debond in (0.55, 0.12, 0), (0.35, 0.12, sleeve), (0.1, depth - 0.1, 0):
            points = [{"x": start, "z": z}, {"x": end, "z": z}]
            keys = {"transfer_length": 0.8, "debond": [debond, debond]}
            tendons.append(layout.tendon("pretensioned", share * force, points, **keys))
        if index < count - 1:
            section = {"parts": [diaphragm, slab]}
            keys = {"axis": "top", "age": 3, "wet": True}
            diaphragms.append(layout.member(end, round(end + 0.6, 1), section, **keys))
        lines.append(round(end + (0.3 if index < count - 1 else -0.3), 1))
    permanent = [name for pier in lines[1:-1] for name in layout.bearings(pier, 0)]
    layout.stage("release", stress=[tendons], days=dice.size(30, 120, 10))
    slabs = [f"{name}.slab" for name in girders]
    layout.stage("slab", build=slabs + diaphragms, remove=stops, days=7)
    layout.stage("continuity", build=permanent, remove=temporary)
    _use(layout, dice, lines, width)


def _grillage(layout: Layout, dice: Dice, is_steel: bool) -> None:
    """A generated deck, skewed or curved, of plate girders or of post-tensioned tees."""
    count = dice.choice([1, 1, 2]) if is_steel else 1
    girders = 3 if is_steel and count == 1 else 2
    span = dice.size(22, 30, 1)
    spacing = dice.size(3, 4, 0.25)
    overhang = dice.size(1, spacing / 2, 0.25)
    edge = (girders - 1) * spacing / 2 + overhang
    lines = _lines(dice, span, count, overhang=0)
    deck: Keys = {
        "spans": [right - left for left, right in pairwise(lines)],
        "girders": girders,
        "spacing": spacing,
        "overhang": overhang,
        "slab": {"material": "strips", "thickness": 0.25, "spacing": 6},
    }
    if is_steel and dice.random() < 0.3:
        deck["radius"] = dice.choice([-1, 1]) * dice.size(400, 800, 50)
    else:
        deck["skew"] = radians(dice.choice([-1, 1]) * dice.size(10, 35, 5))
    layout.keys["decks"] = {"deck": deck}
    materials = layout.keys["materials"]
    # Across the deck the concrete is taken as cracked, at half its modulus.
    materials["strips"] = {"type": "elastic", "E": 17000, "nu": 0.2, "density": 2500}
    names = [f"deck_girder{index + 1}" for index in range(girders)]
    if is_steel:
        section = _steel_section(span, round(span / 21, 2), spacing, False, count > 1)
        interface = _studs(layout, dice, section, span)
        deck["girder"] = {"section": layout.section(section), "axis": "top", "interface": interface}
        materials["bracing"] = {"type": "elastic", "E": 210000, "nu": 0.3, "density": 7850}
        brace = {"shape": "i", "material": "bracing", "depth": 0.6, "web_width": 0.012}
        brace |= {"flange_width": 0.25, "flange_thickness": 0.02}
        brace |= {"bottom_flange_width": 0.25, "bottom_flange_thickness": 0.02}
        deck["diaphragms"] = {"section": layout.section(brace), "below": 0.5}
        deck["cross_beams"] = deck["diaphragms"] | {"spacing": 6}
        layout.stage("steel")
        layout.stage("slab", build=["deck.slab", "deck.interface"], days=28)
    else:
        section = _tee(spacing, span / dice.uniform(15, 18), 0.6)
        deck["girder"] = {"section": layout.section(section), "age": 10}
        beam = {"shape": "rectangle", "material": "strips", "width": 0.5, "depth": 1}
        deck["diaphragms"] = {"section": layout.section(beam), "below": 0.25}
        force = _balancing_force(dice, section, span, count)
        profile = _draped(section, lines, 0, lines[-1])
        tendons = [layout.tendon("bonded", force, profile, member=[name], **DUCT) for name in names]
        layout.stage("prestress", stress=[tendons])
    parapet = {"deck": "deck", "pz": -12, "y": [edge - 0.5, edge]}
    footway = {"deck": "deck", "pz": -5, "y": [-edge, 1.5 - edge]}
    layout.stage("finishes", loads=[{"deck": "deck", "pz": -2.4}, parapet, footway])
    layout.stage("service", days="30 years")
    temperature = _temperature(dice)
    layout.stage("temperature", loads=[{"member": name} | temperature for name in names])
    start, end, tandem = _loaded_stretch(dice, lines)
    lane = dice.size(0.5 - edge, edge - 3.5, 0.25)
    loads = [
        {"deck": "deck", "pz": -2.5, "x": [start, end]},
        {"deck": "deck", "pz": -6.5, "x": [start, end], "y": [lane, lane + 3]},
        {"deck": "deck", "pz": -100, "x": [tandem, tandem + 2], "y": [lane, lane + 3]},
    ]
    layout.stage("overload", loads=loads, until="failure")


DESIGNS = {
    "cast in place": _cast_in_place,
    "segmental": _segmental,
    "span by span": _span_by_span,
    "balanced cantilever": _balanced_cantilever,
    "steel composite": _steel_composite,
    "precast": _precast,
}
KINDS = tuple(DESIGNS)
# The kinds of twenty seeds in turn. Those that take long to run come less often.
TURNS = [KINDS[index] for index in (0, 1, 2, 3, 4, 5, 0, 1, 2, 1, 4, 5, 0, 1, 2, 3, 4, 5, 0, 1)]
SPATIAL_FORMS = {
    "cast in place": ("straight", "curved", "deck"),
    "segmental": ("straight", "curved"),
    "span by span": ("straight", "curved"),
    "balanced cantilever": ("curved",),
    "steel composite": ("straight", "curved", "deck"),
    "precast": ("straight",),
}


def kind_and_form(seed: int) -> tuple[str, str]:
    """The kinds take turns, and each runs through the forms that suit it."""
    cycle, index = divmod(seed, len(TURNS))
    kind = TURNS[index]
    form = FORMS[(cycle + index) % len(FORMS)]
    return kind, form if form in SPATIAL_FORMS[kind] else "plane"


def bridge(seed: int) -> Keys:
    """The keys of a model, which depend on the seed alone."""
    kind, form = kind_and_form(seed)
    dice = Dice(seed)
    radius = dice.choice([-1, 1]) * dice.size(250, 600, 50) if form == "curved" else None
    layout = Layout(_materials(dice), form != "plane", radius)
    if form == "deck":
        _grillage(layout, dice, kind == "steel composite")
    else:
        DESIGNS[kind](layout, dice)
    keys = {key: table for key, table in layout.keys.items() if table}
    return {"title": f"Bridge {seed}: {kind}, {form}"} | keys
