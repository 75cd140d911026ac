"""The area and centroid of a model's shapes, worked out from their keys."""

from typing import Any

Keys = dict[str, Any]


def _rectangles(shape: Keys) -> list[tuple[float, float]]:
    """The widths and thicknesses of the rectangles that make a shape, from its soffit up."""
    depth = shape["depth"]
    if shape["shape"] == "rectangle":
        return [(shape["width"], depth)]
    top = shape["flange_thickness"]
    if shape["shape"] == "tee":
        return [(shape["web_width"], depth - top), (shape["flange_width"], top)]
    bottom = shape["bottom_flange_thickness"]
    is_box = shape["shape"] == "box"
    return [
        (shape["width" if is_box else "bottom_flange_width"], bottom),
        (shape["web_width"] * (2 if is_box else 1), depth - top - bottom),
        (shape["flange_width"], top),
    ]


def area(shape: Keys) -> float:
    """The gross area of a shape."""
    return sum(width * thickness for width, thickness in _rectangles(shape))


def centroid(shape: Keys) -> float:
    """The height of a shape's centroid above the soffit of its section."""
    level = shape.get("z", 0)
    moment = 0
    for width, thickness in _rectangles(shape):
        moment += width * thickness * (level + thickness / 2)
        level += thickness
    return moment / area(shape)


def parts(section: Keys) -> list[Keys]:
    """The shapes of a section."""
    return section.get("parts", [section])


def height(section: Keys) -> float:
    """The overall depth of a section."""
    return max(part.get("z", 0) + part["depth"] for part in parts(section))
