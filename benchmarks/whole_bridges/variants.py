"""Changes to a bridge that should hardly move its failure load."""

import json
from itertools import pairwise
from math import cos, pi, sin

from .geometry import girder_lines
from .shapes import Keys, parts


def _copy(keys: Keys) -> Keys:
    """A copy in which no two tables are one object, as they may be after `deepcopy`."""
    return json.loads(json.dumps(keys))


def _strengths(keys: Keys) -> dict[str, list[tuple[Keys, str]]]:
    """The tables and keys that hold each strength that the bridge uses."""
    shapes = [part for section in keys["sections"].values() for part in parts(section)]
    bars = [bar for shape in shapes for bar in shape.get("bars", ())]
    used = {item["material"] for item in (*shapes, *bars, *keys.get("tendons", {}).values())}
    places = {
        name: [(material, key)]
        for name, material in keys["materials"].items()
        for key in ("fc", "fy", "fpu")
        if key in material and name in used
    }
    girders = [deck["girder"] for deck in keys.get("decks", {}).values()]
    for member in (*keys.get("members", {}).values(), *girders):
        if "interface" in member:
            places.setdefault("studs", []).append((member["interface"]["connector"], "strength"))
    return places


def strengths(keys: Keys) -> list[str]:
    """The names of a bridge's strengths."""
    return [*_strengths(keys)]


def with_strength(keys: Keys, name: str, factor: float) -> Keys:
    """The bridge with one strength multiplied by a factor."""
    keys = _copy(keys)
    for table, key in _strengths(keys)[name]:
        table[key] *= factor
    return keys


def _flip(place: Keys, length: float) -> None:
    """Measure `x` from the other end, which also turns left into right."""
    for key, origin in ("x", length), ("y", 0):
        if isinstance(place.get(key), list):
            place[key] = [round(origin - value, 6) for value in reversed(place[key])]
        elif key in place:
            place[key] = round(origin - place[key], 6)


def _reverse_member(member: Keys, length: float) -> None:
    member["start"], member["end"] = member["end"], member["start"]
    if "radius" in member:
        member["radius"] *= -1
    for joints in member.get("joints", ()):
        _flip(joints, length)
    if "varies" in member:
        places = [{"x": 0, "section": member["section"]}, *member["varies"]][::-1]
        for place in places:
            _flip(place, length)
        member["section"] = places[0]["section"]
        member["varies"] = places[1:]


def _reverse_tendon(tendon: Keys, length: float) -> None:
    tendon["member"].reverse()
    for earlier, later in pairwise(tendon["points"]):
        if "inflection" in later:
            earlier["inflection"] = later.pop("inflection")
    tendon["points"].reverse()
    for point in tendon["points"]:
        _flip(point, length)
    if tendon["type"] == "pretensioned":
        tendon["debond"].reverse()
    else:
        opposite = {"start": "end", "end": "start", "both": "both"}
        tendon["jack"] = opposite[tendon.get("jack", "start")]


def _reverse_deck(deck: Keys) -> None:
    length = sum(deck["spans"])
    deck["spans"].reverse()
    deck["start"] = [length, 0, 0]
    deck["angle"] = pi
    if "radius" in deck:
        angle = length / deck["radius"]
        deck["start"] = [deck["radius"] * sin(angle), deck["radius"] * (1 - cos(angle)), 0]
        deck["angle"] += angle
        deck["radius"] *= -1
    # The same bearings as before are fixed and guided.
    guided = (deck["girders"] + 1) // 2
    deck["bearings"] = {
        "fixed_line": len(deck["spans"]) + 1,
        "guided_girder": deck["girders"] + 1 - guided,
    }


def from_the_other_end(keys: Keys) -> Keys:
    """The same bridge in the same place, with every member, deck and tendon drawn backwards."""
    lengths = {name: line.length for name, line in girder_lines(keys).items()}
    keys = _copy(keys)
    for name, member in keys.get("members", {}).items():
        _reverse_member(member, lengths[name])
    for tendon in keys.get("tendons", {}).values():
        _reverse_tendon(tendon, sum(lengths[name] for name in tendon["member"]))
    # A deck's girders change their numbers, but all have the same tendon and temperature.
    for name, deck in keys.get("decks", {}).items():
        lengths[name] = sum(deck["spans"])
        _reverse_deck(deck)
    loads = [load for stage in keys["stages"] for load in stage.get("loads", ())]
    for place in (*keys.get("supports", {}).values(), *loads):
        _flip(place, lengths[place.get("member") or place["deck"]])
    for table in {"members", "supports"} & keys.keys():
        keys[table] = dict(reversed(keys[table].items()))
    return keys
