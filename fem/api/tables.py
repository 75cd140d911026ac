"""A class for each table of a model file, with the same keys.

A table holds its values as they are written, and gets its units from the model that it goes in.
A `Quantity` is a number in those units, or text with its own unit, such as "12 kN/m". A dict may
stand for any table, and a DataFrame for any list of tables.

Each class mirrors a table of `fem.model`, which checks the values. A key is added to both, and is
described here alone; the keys of springs are described in `fem.model.spring` and `perfobond`.
"""

import math
from collections.abc import Sequence
from os import PathLike
from typing import Literal

from ..model.input.input_table import (
    EMPTY,
    NONE,
    Array,
    InputTable,
    Keys,
    Many,
    MaterialTable,
    Named,
    Nested,
    One,
    OneOrMany,
    Rows,
)

__all__ = [
    "AreaLoad", "Bar", "Bearings", "Box", "Circle", "Combination", "Connector", "CrossBeams",
    "Deck", "Diaphragm", "Foundation", "Girder", "IShape", "Interface", "Jacking", "Joint",
    "JointFormula", "LineLoad", "Load", "LoadCase", "MaterialTable", "Member", "Mesh", "MeshGroup",
    "Perfobond", "PointLoad", "Polygon", "Probe", "Rectangle", "Seat", "Section", "SectionPlace",
    "Settlement", "Shape", "Slab", "Spring", "Springs", "Stage", "StatedProperties", "Support",
    "Tee", "TemperatureLoad", "Tendon", "TendonPoint", "TendonTemperature", "Traffic", "Units",
    "Until", "WorstPosition", "Zone",
]  # fmt: skip

Quantity = float | str
Quantities = Sequence[Quantity] | Array
Points = Sequence[Quantities] | Array
Names = Sequence[str] | Array
Motion = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
QuantityName = Literal[
    Motion, "precamber", "slip", "pressure", "opening", "sliding", "curvature", "lateral_curvature",
    "stress", "strain", "force", "eccentricity", "Rx", "Ry", "Rz", "RMx", "RMy", "RMz",
    "N", "N_primary", "N_secondary", "N_prestress", "T", "T_primary", "T_secondary", "T_prestress",
    "Vy", "Vy_primary", "Vy_secondary", "Vy_prestress",
    "Vz", "Vz_primary", "Vz_secondary", "Vz_prestress",
    "My", "My_primary", "My_secondary", "My_prestress",
    "Mz", "Mz_primary", "Mz_secondary", "Mz_prestress",
    "N_total", "Vz_total", "My_total", "T_total", "Vy_total", "Mz_total",
]  # fmt: skip


class Units(InputTable):
    """The units of a model's bare numbers and of all its output.

    Areas, moments and line loads follow from `length` and `force`. Bare angles are radians,
    temperatures are changes in kelvin, times are days, and densities are kg/m³.
    """

    length: str
    """The unit of length, such as "mm", "m" or "in"."""
    force: str
    """The unit of force, such as "N", "kN" or "kip"."""
    stress: str
    """The unit of stresses and moduli, such as "MPa" or "ksi"."""


class Bar(InputTable):
    """A reinforcing bar, or a layer of bars at one height."""

    material: str
    """The name of its material."""
    area: Quantity | None = None
    """The area of one bar. Give this or `diameter`."""
    diameter: Quantity | None = None
    """The diameter of one bar."""
    count: int = 1
    """The number of bars."""
    z: Quantity | None = None
    """The height above the soffit of its shape. Give this or `depth`."""
    depth: Quantity | None = None
    """The depth below the top of its shape."""
    y: Quantity | None = None
    """In space, the distance across the shape at which all the bars lie. By default one bar lies
    in the middle, and several are spread over the solid width."""


class Shape(InputTable):
    """The keys that all shapes have. A shape is a whole section, or one of a section's parts."""

    material: str
    """The name of its material."""
    bars: Many[Bar] = EMPTY
    """Its reinforcing bars."""
    layers: int | None = None
    """The number of equal strips over the depth, with one fibre each. By default a nonlinear
    shape has about 24 layers of two fibres, which are thinner at the faces."""
    columns: int | None = None
    """In space, the number of equal strips across the width. By default a nonlinear shape has 8
    fibres across, or 16 if it is solid and no wider than twice its depth."""
    net: bool = False
    """Whether bars and internal tendons displace the shape's material."""
    shear_area: Quantity | None = None
    """The area for a member's `shear_deformation`, given for every part or for none. By default
    it follows from the outline."""
    torsion: Quantity | None = None
    """The torsion constant J, a length to the fourth power. By default it follows from the
    outline."""
    name: str | None = None
    """The name of the part, which a section of several parts needs."""
    age: Quantity | None = None
    """The age in days at which it begins to act. By default it is the member's."""
    z: Quantity = 0
    """For a part, the height of its soffit above that of the section."""
    y: Quantity = 0
    """For a part, the distance by which it is shifted sideways."""


class Rectangle(Shape):
    """A solid rectangle."""

    shape: Literal["rectangle"] = "rectangle"
    """The kind of shape."""
    width: Quantity
    """The width."""
    depth: Quantity
    """The depth."""


class _Flanged(Shape):
    depth: Quantity
    """The overall depth."""
    flange_thickness: Quantity
    """The thickness of the top flange."""
    web_width: Quantity
    """The width of one web."""


class Tee(_Flanged):
    """A web under a flange."""

    shape: Literal["tee"] = "tee"
    """The kind of shape."""
    flange_width: Quantity
    """The width of the flange."""


class IShape(_Flanged):
    """A web between two flanges."""

    shape: Literal["i"] = "i"
    """The kind of shape."""
    flange_width: Quantity
    """The width of the top flange."""
    bottom_flange_width: Quantity | None = None
    """The width of the bottom flange. By default it is that of the top one."""
    bottom_flange_thickness: Quantity | None = None
    """The thickness of the bottom flange. By default it is that of the top one."""


class Box(_Flanged):
    """A box of one cell, whose top flange may overhang its webs."""

    shape: Literal["box"] = "box"
    """The kind of shape."""
    width: Quantity
    """The width over the outside of both webs."""
    flange_width: Quantity | None = None
    """The width of the top flange. By default it is `width`."""
    bottom_flange_thickness: Quantity | None = None
    """The thickness of the bottom flange. By default it is that of the top one."""


class Circle(Shape):
    """A solid circle or a tube, which is analysed as a polygon of 180 sides."""

    shape: Literal["circle"] = "circle"
    """The kind of shape."""
    diameter: Quantity
    """The outer diameter."""
    inner_diameter: Quantity | None = None
    """The inner diameter of a tube."""


class Polygon(Shape):
    """Any outline, with or without holes."""

    shape: Literal["polygon"] = "polygon"
    """The kind of shape."""
    points: Points
    """The corners [y, z] in order round the edge, with the lowest at z = 0."""
    holes: Sequence[Points] | Array = ()
    """The corners of each hole."""


class StatedProperties(Shape):
    """An area and second moments, with no outline. A beam of it needs an elastic material."""

    shape: Literal["properties"] = "properties"
    """The kind of shape."""
    area: Quantity
    """The area."""
    inertia: Quantity | None = None
    """The second moment of area about the horizontal centroidal axis, which a beam needs."""
    lateral_inertia: Quantity | None = None
    """The second moment of area for sideways bending. A beam in space needs it, and `torsion`."""
    depth: Quantity | None = None
    """The depth, which is needed wherever a height in the section is given."""
    centroid: Quantity | None = None
    """The height of the centroid above the soffit. By default it is half the depth."""


AnyShape = Rectangle | Tee | IShape | Box | Circle | Polygon | StatedProperties


class Section(InputTable):
    """A section of several parts. A single shape is a section by itself."""

    parts: Nested[tuple[AnyShape, ...], Rows[Shape]]
    """Its shapes, each with a `name`. The lowest has z = 0."""
    net: bool = False
    """Whether bars and internal tendons displace the material of every part."""


class Perfobond(InputTable):
    """One hole of a perfobond rib, as a connector."""

    hole_diameter: Quantity
    fc: Quantity
    plate_thickness: Quantity
    bar_diameter: Quantity | None = None
    bar_strength: Quantity | None = None
    edge_distance: Quantity | None = None
    level: Literal["mean", "design"] = "mean"


class _LoadSlip(InputTable):
    stiffness: Quantity | None = None
    strength: Quantity | None = None
    curve: Points | None = None
    slip_capacity: Quantity | None = None


class Connector(_LoadSlip):
    """One stud or the like, given by its load-slip law or as a bar that slip stretches."""

    material: str | None = None
    area: Quantity | None = None
    length: Quantity | None = None
    perfobond: One[Perfobond] = NONE


class Spring(Connector):
    """The law of one direction of a support. For a rotation it is in moments and angles."""

    one_way: Literal["negative", "positive"] | None = None
    gap: Quantity | None = None


class Foundation(_LoadSlip):
    """A Winkler bed under a member's soffit. Its figures are per length of the member."""

    compression_only: bool = False
    x: Quantities | None = None


class _Connection(InputTable):
    stiffness: Quantity | None = None
    """The force per length per slip; 0 for no connection, or "rigid". A bare number is in the
    units of force and length, and not in that of stress."""
    strength: Quantity | None = None
    """With `stiffness`, the force per length at which it yields, without hardening."""
    slip_capacity: Quantity | None = None
    """With `strength`, the slip at which it fails."""
    curve: Points | None = None
    """In place of `stiffness`, pairs of [slip, force per length]. It fails at the last."""
    connector: One[Connector] = NONE
    """In place of a law per length, the law of one connector. It needs `spacing` or `at`."""
    spacing: Quantity | None = None
    """The distance between connectors, over which they are smeared."""
    at: Quantities | None = None
    """The x of single connectors, from the member's start."""
    count: Quantity = 1
    """The number of connectors side by side at each place."""


class Zone(_Connection):
    """A stretch of an interface that has a law of its own."""

    x: Quantities
    """The stretch [from, to] along the member."""


class Interface(_Connection):
    """The connection on which one part of a section slips along the rest."""

    part: str
    """The name of the part that slips, with its bars and the tendons inside it."""
    zones: Many[Zone] = EMPTY
    """Stretches with other laws. Where there is no law, there is no connection."""
    slips: Literal["everywhere", "hogging"] = "everywhere"
    """With "hogging", the interface is rigid where the girder sags."""
    hogging_in: str | None = None
    """The stage whose moments set the hogging zones. By default it is the first loaded stage
    that has the part connected, and the final members and supports."""


class JointFormula(InputTable):
    """A joint's shear strength by the formula of Lopez-Batiz. The joint needs `bars`."""

    stirrup_ratio: Quantity
    """The area of the stirrups over the width times their spacing."""
    stirrup_fy: Quantity
    """The yield stress of the stirrups."""
    width: Quantity | None = None
    """The width of the web. By default it is that of a section of one part."""
    lever_arm: Quantity | None = None
    """The distance between the layers of bars. By default it is from the section's lowest bar to
    its highest."""
    fc: Quantity | None = None
    """The strength of the concrete. By default it is that of the section's concrete."""
    bar_area: Quantity | None = None
    """The area of both layers of bars. By default it is that of all the section's bars."""
    fy: Quantity | None = None
    """The yield stress of the bars. By default it is their mean by area."""
    friction: Quantity = 1.4
    """The formula's coefficient μ. More than 1.4 is taken as 1.4."""
    strut_angle: Quantity = math.pi / 4
    """The angle of the struts from the axis. A bare angle is in radians."""
    splitting_length: Quantity | None = None
    """The length over which the bars split the concrete. By default it is 0.4 lever arms."""
    compression: Quantity = 0
    """A constant axial force, such as prestress, which adds to the clamping force of the bars."""


class Joint(InputTable):
    """A joint between precast segments, which carries no tension.

    It slides at a shear of `shear_strength` plus `friction` times the thrust. With neither key
    it is keyed, and holds.
    """

    x: Quantity | Quantities
    """Its place along the member, or the places of several."""
    bars: bool = False
    """Whether the section's bars pass through it. Tendons always do."""
    length: Quantity | None = None
    """The length over which an opening strains the concrete, which is not the joint's width. By
    default it is half the depth."""
    friction: Quantity | None = None
    """The coefficient of friction on the thrust in the concrete and bars."""
    shear_strength: One[Quantity | JointFormula] = NONE
    """The shear force that it carries without thrust, or a formula for that."""


class SectionPlace(InputTable):
    """A place at which a member that varies has a given section."""

    x: Quantity
    """The distance from the member's start."""
    section: str
    """The name of the section there."""
    flat: bool = False
    """Whether sizes change as a parabola with its apex here, and not linearly."""


class _Beam(InputTable):
    elements: int | None = None
    """The number of elements, as nearly as the nodes at loads and supports allow. By default the
    mesh is automatic."""
    axis: Quantity = "centroid"
    """The level of the section that lies on the member's line: "centroid", "top", "bottom", or a
    height above the soffit."""
    formulation: Literal["displacement", "force"] | None = None
    """The kind of element. By default it is force-based where the section is nonlinear, varies
    or has joints."""
    shear_deformation: bool = False
    """Whether the elastic shear of the uncracked section is added."""
    hinges: Quantities = ()
    """The places of hinges: "start", "end", or distances x."""
    releases: Sequence[Literal["My", "Mz", "T"]] | Array = ("My",)
    """In space, the moments that its hinges release."""
    interface: One[Interface] = NONE
    """The connection on which one part of its section slips."""
    joints: OneOrMany[Joint] = EMPTY
    """Its joints between precast segments."""
    foundation: OneOrMany[Foundation] = EMPTY
    """The Winkler bed under it, or several."""
    age: Quantity = 28
    """The age in days at which it begins to act."""
    wet: bool = False
    """Whether older members carry its weight as it is cast."""


class Girder(_Beam):
    """The girders of a deck. Places along them are distances along the deck's centre line."""

    section: str = ""
    """The name of its section, which all but a rigid link need. If it varies, that at x = 0."""
    type: Literal["beam", "truss", "rigid"] = "beam"
    """A "truss" is one pinned bar, and "rigid" is a weightless link with no section."""
    varies: Many[SectionPlace] = EMPTY
    """Further sections along it, by rising x. They may differ only in their sizes."""


class MeshGroup(Girder):
    """The keys of the members that a group of a mesh's lines makes."""

    top: Quantities | None = None
    """In space, the direction that the section's top faces. By default it is [0, 0, 1]."""
    start_offset: Quantities = (0, 0)
    """A rigid arm in the global axes, from the joint to the member's start."""
    end_offset: Quantities = (0, 0)
    """A rigid arm in the global axes, from the joint to the member's end."""


class Member(MeshGroup):
    """A beam, a truss bar or a rigid link. It is joined to any member through one of its ends."""

    start: Quantities
    """The point [x, z] at which it starts, or [x, y, z] in space."""
    end: Quantities
    """The point at which it ends."""
    through: Quantities | Points = ()
    """One point between its ends for a circular arc, or several for a cubic spline."""
    radius: Quantity | None = None
    """In space, the radius of its curve in plan, which turns left if positive."""


class Springs(InputTable):
    """The springs of a support. Each is a stiffness, or a `Spring`."""

    ux: One[Quantity | Spring] = NONE
    """The spring along x, in force per length."""
    uy: One[Quantity | Spring] = NONE
    """In space, the spring along y, in force per length."""
    uz: One[Quantity | Spring] = NONE
    """The spring along z, in force per length."""
    rx: One[Quantity | Spring] = NONE
    """In space, the spring about x, in moment per radian."""
    ry: One[Quantity | Spring] = NONE
    """The spring about y, in moment per radian."""
    rz: One[Quantity | Spring] = NONE
    """In space, the spring about z, in moment per radian."""


class Seat(InputTable):
    """The section of another member that carries a bearing."""

    member: str
    """The name of the member below."""
    x: Quantity
    """The distance from that member's start."""


class _Restraint(InputTable):
    fix: Sequence[Motion] | Array = ()
    """The directions that are fixed. `uy`, `rx` and `rz` act only in space."""
    springs: One[Springs] = NONE
    """The directions that are on springs."""
    y: Quantity | None = None
    """In space, the bearing's distance across the section. By default it is on the axis."""
    z: Quantity | None = None
    """The bearing's height above the soffit. By default it is on the axis; a deck's is at 0."""
    axes: Literal["global", "plan", "member"] = "global"
    """In space, the axes of its directions. "plan" has x along the member in plan and z up, and
    "member" has the section's axes."""
    angle: Quantity = 0
    """The angle by which those axes are turned anticlockwise. In space it is about z, seen from
    above. In a plane model it is from x towards z: the slope on which a bearing slides."""
    compression_only: bool = False
    """Whether its `uz` only pushes, so that the member can lift off. Write `false` for a bearing
    that is tied down, so that its pull is not warned of."""


class Support(_Restraint):
    """A support or a bearing. It is placed with `member` and `x`, or with `at`."""

    member: str | None = None
    """The name of the member that it holds."""
    x: Quantity | None = None
    """The distance from that member's start."""
    at: Quantities | None = None
    """The point that it holds, or the name of a group of a mesh's points."""
    on: One[Seat] = NONE
    """The member that carries it. By default it stands on the ground."""


class TendonPoint(InputTable):
    """A point of a tendon's profile. It has exactly one of `e`, `z` and `depth`."""

    x: Quantity
    """The distance from the start of the tendon's first member, and on through the others."""
    e: Quantity | None = None
    """The eccentricity below the member's axis."""
    z: Quantity | None = None
    """The height above the soffit."""
    depth: Quantity | None = None
    """The depth below the top."""
    y: Quantity | None = None
    """In space, the distance across the section. By default it is on the axis."""
    mid: Quantity | None = None
    """The `e` half-way from the previous point, which makes that stretch a parabola."""
    mid_y: Quantity | None = None
    """In space, the `y` half-way from the previous point, which makes a parabola in plan."""
    arc: bool = False
    """Whether circular arcs replace the parabolas that lead to this point."""
    flat: bool = False
    """Whether it is a high or low point. A parabola with its apex here runs to an ordinary
    neighbour, and two parabolas that reverse run to a flat one."""
    inflection: Quantity | None = None
    """On the later of two flat points, where the curve reverses, as a fraction of their distance
    from the higher one. By default it is 0.5."""
    radius: Quantity | None = None
    """The radius that rounds a corner between straight stretches. On a flat point, it is that of
    the reverse curve to each lower flat neighbour, in place of `inflection`."""


class Tendon(InputTable):
    """A prestressing tendon. Its losses and its secondary effects come out of the analysis."""

    type: Literal["external", "unbonded", "bonded", "pretensioned"]
    """How it is held: at its points alone, in a duct, in a duct that is grouted, or by bond."""
    member: Names
    """The name of its member, or a list in which each member starts where the last ends."""
    material: str
    """The name of its material."""
    area: Quantity
    """The area of its steel or FRP."""
    force: Quantity
    """The force at the jack, once the structure has shortened; if pretensioned, in the bed."""
    points: Many[TendonPoint]
    """Its profile by rising x. The first and last points are the anchors."""
    smooth: bool = False
    """Whether a spline joins the three or more points of an internal tendon."""
    jack: Literal["start", "end", "both"] = "start"
    """The end that is jacked. With "both", the start is pulled and locked, and then the end."""
    friction: Quantity = 0
    """The coefficient of friction μ."""
    wobble: Quantity = 0
    """The wobble coefficient λ of a duct. A bare number is per unit of the model's length."""
    anchor_set: Quantity = 0
    """The length that is drawn in at each jacked end."""
    service_friction: Quantity | None = None
    """The coefficient of friction once it is locked off. By default it is `friction`."""
    deviators: Literal["sliding", "locked"] = "sliding"
    """With "locked", an external tendon is clamped at its deviators once it is locked off."""
    duct: Quantity | None = None
    """The diameter of the hole to deduct from the section."""
    grout: str | None = None
    """The stage at whose end a bonded tendon is grouted; by default, the one that stresses it."""
    transfer_length: Quantity = 0
    """The length over which bond builds the force of a pretensioned tendon, linearly."""
    debond: Quantity | Quantities = (0, 0)
    """The sleeved length at each end of a pretensioned tendon, or [start, end]."""


class Load(InputTable):
    """The key that all loads have."""

    name: str | None = None
    """A name by which a later stage can remove it."""


class _Force(Load):
    part: str | None = None
    """The part that it rests on, which must stand, and takes the load with it if it is removed."""
    y: Quantity | None = None
    """In space, the distance across the section at which it acts. By default it is on the axis."""
    z: Quantity | None = None
    """The height above the soffit at which it acts. By default it is on the axis."""


class PointLoad(_Force):
    """Forces and moments in the global axes. It is placed with `member` and `x`, or with `at`."""

    member: str | None = None
    """The name of the member that it acts on."""
    x: Quantity | None = None
    """The distance from that member's start."""
    at: Quantities | None = None
    """The point at which it acts, or the name of a group of a mesh's points."""
    fx: Quantity = 0
    """The force along x."""
    fy: Quantity = 0
    """In space, the force along y."""
    fz: Quantity = 0
    """The force along z, which is positive upwards."""
    mx: Quantity = 0
    """In space, the moment about x."""
    my: Quantity = 0
    """The moment about y, which is positive clockwise in the plane."""
    mz: Quantity = 0
    """In space, the moment about z."""


class LineLoad(_Force):
    """A load per length of a member. Each size is one value, or [at the start, at the end]."""

    member: str
    """The name of the member that it acts on."""
    x: Quantities | None = None
    """The loaded stretch [from, to]. By default it is the whole member."""
    qx: Quantity | Quantities = (0, 0)
    """The force per length along the global x."""
    qy: Quantity | Quantities = (0, 0)
    """In space, the force per length along the global y."""
    qz: Quantity | Quantities = (0, 0)
    """The force per length along the global z, which is positive upwards."""
    tx: Quantity | Quantities = (0, 0)
    """In space, the torque per length about the member's axis."""


class TemperatureLoad(Load):
    """A change of a member's temperature. Each is one value, or [at the start, at the end]."""

    member: str
    """The name of the member, whose internal tendons are warmed with it."""
    x: Quantities | None = None
    """The warmed stretch [from, to]. By default it is the whole member."""
    temperature: Quantity | Quantities | None = None
    """The change over the whole section, in kelvin."""
    temperature_top: Quantity | Quantities | None = None
    """In place of `temperature`, the change at the top. It is linear over the depth."""
    temperature_bottom: Quantity | Quantities | None = None
    """With `temperature_top`, the change at the soffit."""


class TendonTemperature(Load):
    """A change of a tendon's temperature."""

    tendon: str
    """The name of the tendon."""
    temperature: Quantity
    """The change, in kelvin."""


class Settlement(Load):
    """A movement of a support in directions that it holds. On a spring, the foot moves."""

    support: str
    """The name of the support."""
    ux: Quantity = 0
    """The displacement along x."""
    uy: Quantity = 0
    """In space, the displacement along y."""
    uz: Quantity = 0
    """The displacement along z, which is positive upwards."""
    rx: Quantity = 0
    """In space, the rotation about x."""
    ry: Quantity = 0
    """The rotation about y."""
    rz: Quantity = 0
    """In space, the rotation about z."""


class AreaLoad(Load):
    """A pressure on a deck, which goes to the girders by the lever rule."""

    deck: str
    """The name of the deck."""
    pz: Quantity
    """The pressure, which is positive upwards. A bare number is in force per length squared, and
    not in the unit of stress."""
    x: Quantities | None = None
    """The loaded stretch [from, to] along the centre line. By default it is the whole length."""
    y: Quantities | None = None
    """The loaded width [from, to], to the left of the centre line; by default, edge to edge."""
    part: str | None = None
    """The part of the girders that it rests on."""


AnyLoad = PointLoad | LineLoad | TemperatureLoad | Settlement | TendonTemperature | AreaLoad


class Probe(InputTable):
    """A quantity and its place, which is on one of `member`, `support` and `tendon`."""

    quantity: QuantityName
    """What is read."""
    member: str | None = None
    """The name of the member."""
    support: str | None = None
    """The name of the support, for a reaction."""
    tendon: str | None = None
    """The name of the tendon."""
    x: Quantity | None = None
    """The distance along the member or the tendon."""
    y: Quantity | None = None
    """In space, the distance across the section."""
    z: Quantity | None = None
    """The height above the soffit, which a member's stress and strain need."""
    part: str | None = None
    """The name of one part of the section."""
    material: str | None = None
    """The material whose stress or strain is read, which is how bars are chosen."""
    side: Literal["before", "after"] | None = None
    """The side of x that is read, where the value jumps there."""


class WorstPosition(Probe):
    """Traffic as a stage's loads, in the position that makes a quantity greatest or least."""

    name: str
    """The name of the traffic."""
    extreme: Literal["max", "min"]
    """Whether the quantity is made greatest or least."""


class Jacking(InputTable):
    """A tendon in a stage's `stress`, with a force of its own."""

    tendon: str
    """The name of the tendon."""
    force: Quantity | None = None
    """The force at the jack. By default it is the tendon's `force`."""


class Until(InputTable):
    """The value of a probe to which a stage's loads are scaled."""

    probe: str
    """The name of the probe. One of deformation lets the stage pass a peak of load."""
    value: Quantity | Quantities
    """Its total value, in the probe's unit; or a list of values to visit in turn."""


class Stage(InputTable):
    """A stage of construction or of loading. It builds, removes, stresses, loads and then waits."""

    name: str
    """Its name, which no other stage has."""
    build: Names = ()
    """The members, parts ("member.part"), interfaces, supports and tendons that come in. Whatever
    no stage builds is there from the start."""
    remove: Names = ()
    """The members, parts, interfaces, supports, tendons and named loads that go."""
    stress: Nested[
        tuple[str | Jacking | tuple[str | Jacking, ...], ...],
        Rows[str | Jacking | Rows[str | Jacking]],
    ] = EMPTY
    """The tendons to stress, in order. Those in an inner list are stressed together."""
    loads: Nested[tuple[AnyLoad, ...], Rows[Load]] = EMPTY
    """The loads that are added to those of earlier stages."""
    traffic: One[WorstPosition] = NONE
    """Traffic in its worst position, as further loads."""
    days: Quantity = 0
    """The time that passes after the loads."""
    steps: int | None = None
    """The number of equal steps of load, or with `until` of displacement, and of the `days`. By
    default the steps are automatic."""
    until: One[Literal["failure"] | Until] = NONE
    """What this stage's loads are scaled to. By default they go to a load factor of 1."""


class Traffic(InputTable):
    """Moving loads on a road, which lies on one of `member`, `girders` and `deck`."""

    stage: str | None = None
    """The stage that it follows; by default, the last before any with `until` or `traffic`."""
    member: Names | None = None
    """The name of a member, or a list of members that follow on from one another."""
    girders: Sequence[Names] | Array | None = None
    """Several girders side by side, each a member or a list of members."""
    deck: str | None = None
    """The name of a deck."""
    carriageway: Quantity | Quantities = ()
    """Its width, or the y of its edges as [from, to]. Lanes go where they do most."""
    lanes: Quantities = ()
    """The y of lanes that stay in place. The rest of a `carriageway` is then remaining area."""
    model: Literal["LM1", "HL-93", "HL-93M"] | None = None
    """The load model of EN 1991-2 or of AASHTO. Without it, give `axles` or a `lane_load`."""
    factor: Quantity = 1
    """A factor on all its loads, in addition to multiple presence and any distribution factor."""
    direction: Literal["both", "forward", "backward"] = "both"
    """The way that vehicles travel; "forward" is towards rising x."""
    alpha_Q: Quantity | Quantities = (1, 1, 1)
    """For LM1, the factors on the three tandems: one number or three."""
    alpha_q: Quantity | Quantities = (1, 1, 1)
    """For LM1, the factors on the lane loads. Four are for lane 1, lane 2, the later lanes and the
    remaining area; three are for lane 1, the other lanes and the remaining area; one is for all."""
    dynamic_allowance: Quantity | None = None
    """The share that is added to axle loads. By default it is 0.33 for HL-93, and otherwise 0."""
    multiple_presence: Quantity | Quantities | None = None
    """Factors by the number of loaded lanes, of which the last serves for more. By default they
    are [1.2, 1, 0.85, 0.65] for HL-93, and otherwise 1."""
    axles: Quantity | Quantities = ()
    """The axle loads of your own train, from the front."""
    spacings: Quantity | Sequence[Quantity | Quantities] | Array = ()
    """The distances between those axles. One may be [least, greatest]."""
    track: Quantity = 0
    """The distance between the wheels of those axles."""
    lane_load: Quantity = 0
    """The force per length of each lane, wherever it is adverse."""
    lane_width: Quantity | None = None
    """The width over which that is spread, which a `carriageway` needs."""
    distribution_moment: Quantity | None = None
    """For one girder line, its distribution factor for moment, in lanes, with multiple presence
    included. It also applies to stresses, deflections and tendon forces."""
    distribution_shear: Quantity | None = None
    """The same for shear. It also applies to slip, to reactions and to all forces in piers."""


class LoadCase(InputTable):
    """One term of a combination. It has exactly one of `after`, `stage` and `traffic`."""

    after: str | None = None
    """Everything as this stage leaves it, prestress and creep included."""
    stage: str | None = None
    """The change during this stage."""
    traffic: str | None = None
    """The envelope of this traffic, which is left off where it would relieve."""
    factor: Quantity = 1
    """The factor where the case is adverse."""
    favourable: Quantity | None = None
    """The factor where it relieves. By default it is `factor`."""


class Combination(InputTable):
    """A factored sum of stages and traffic."""

    cases: Many[LoadCase]
    """The terms of the sum."""


class Diaphragm(Girder):
    """The members across a deck on its lines of bearings."""

    section: str
    """The name of their section."""
    below: Quantity = 0
    """The distance from the top of the deck down to their top."""
    weightless: bool = False
    """Whether their weight is already in the girders' sections."""


class CrossBeams(Diaphragm):
    """The members across a deck between its lines of bearings."""

    spacing: Quantity
    """The greatest distance between them. Each span is divided equally."""
    square: bool = False
    """Whether they are square to the girders, and not parallel to the lines of bearings."""


class Slab(_Beam):
    """A deck's slab, as strips across the girders."""

    material: str
    """The name of its material."""
    thickness: Quantity
    """Its thickness."""
    spacing: Quantity
    """The greatest distance between strips. Each span is divided equally."""
    square: bool = False
    """Whether strips are square to the girders, and not parallel to the lines of bearings."""
    weightless: bool = True
    """Whether its weight is already in the girders' sections."""
    elements: int | None = 2
    shear_deformation: bool = True
    wet: bool = True


class Bearings(_Restraint):
    """The bearings under every girder of a deck. All fix `uz`, unless it is on a spring."""

    fixed_line: int = 1
    """The line, counted from 1 at the start, on which the guided girder is fixed in `ux`."""
    guided_girder: int | None = None
    """The girder, counted from 1 on the right, whose bearings fix `uy`. By default it is the
    middle one, or that to the right of the middle."""
    axes: Literal["global", "plan", "member"] = "plan"


class Deck(InputTable):
    """A level grillage, which makes its own members and bearings."""

    spans: Quantity | Quantities
    """The lengths of the spans along the centre line."""
    girder: Nested[Girder, Girder | Keys]
    """The `section` of the girders, and any other keys of members."""
    girders: int | None = None
    """The number of girders. Give this and `spacing`, or `offsets`."""
    spacing: Quantity | None = None
    """The distance between girders."""
    offsets: Quantities | None = None
    """The distance of each girder to the left of the centre line, rising."""
    overhang: Quantity | None = None
    """The distance from each edge girder to the deck's edge, for area loads."""
    start: Quantities = (0, 0, 0)
    """The point at which the centre line starts, at the top of the deck."""
    angle: Quantity = 0
    """The heading of the centre line at its start, from x."""
    radius: Quantity | None = None
    """The radius of the centre line, which turns left if positive. By default it is straight."""
    skew: Quantity | Quantities = (0,)
    """The angle of the lines of bearings, anticlockwise from square and up to 75°: one for all,
    or one for each line."""
    edge_girder: One[Girder] = NONE
    """The keys that differ for the two outer girders."""
    cross_beams: One[CrossBeams] = NONE
    """The members across it between the lines of bearings."""
    diaphragms: One[Diaphragm] = NONE
    """The members across it on the lines of bearings."""
    pier_diaphragms: One[Diaphragm] = NONE
    """Those on the inner lines of bearings. By default they are as `diaphragms`."""
    slab: One[Slab] = NONE
    """Its slab, as strips across the girders."""
    bearings: One[Literal[False] | Bearings] = NONE
    """The keys of its bearings, or false for none. By default every girder has them."""


class Mesh(InputTable):
    """A file of lines whose groups make members. The model keeps those members, and no `mesh`."""

    file: str | PathLike[str]
    """A Gmsh, Abaqus, VTK or MED file, beside the model file or in Python's working folder."""
    length: str
    """The unit of its coordinates."""
    groups: Named[MeshGroup]
    """For each group of lines, its `section` and other keys of members."""
    axes: Literal["xyz", "zxy", "yzx", "xy", "xz", "yz"] = "xyz"
    """The file's axes that become [x, y, z], or [x, z] of a plane model."""
    ignore: Names = ()
    """The groups of lines that make no members."""
