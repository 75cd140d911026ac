"""The tables of envelopes and influence lines."""

from collections.abc import Callable, Sequence

from ...model.probe import FORCES
from ...post.traffic.envelopes import SIDES, Envelope, Extreme, round_offs
from ...post.traffic.influence_line import InfluenceLine
from .data_table import Cell, Column, DataTable


def envelope_table(envelope: Envelope) -> DataTable:
    """Tabulate the greatest and the least at each x, with coincident forces and axles."""
    probe, system = envelope.probe, envelope.analysis.spec.units.system
    dimensions = envelope.coincident_dimensions
    # These jump under an axle on the section, so they have a column for each side of it.
    sides = {
        name: SIDES if name.removesuffix("_total") in ("N", "Vz", "T") else ("",)
        for name in dimensions
    }
    rows = []
    for kind, label in enumerate(("max", "min")):
        coincident = envelope.coincident(kind)
        for entry in range(len(envelope.x)):
            extreme = Extreme(envelope, kind, entry)
            forces = [f for n in sides for f in coincident[n][: len(sides[n]), entry].tolist()]
            axles = "; ".join(
                f"lane {lane.lane} y={lane.y:g} x=" + " ".join(f"{x:g}" for x in lane.x)
                for lane in extreme.lanes
                if lane.x
            )
            rows.append((extreme.x, extreme.side, label, extreme.value, *forces, axles))
    measures = [Column(probe.quantity, system.label(probe.dimension))]
    for name, dimension in dimensions.items():
        measures += [
            Column(f"with {name} {s}".strip(), system.label(dimension)) for s in sides[name]
        ]
    x = Column("x", system.length)
    return DataTable(
        f"Envelope of '{envelope.name}'", (x, "side", "extreme", *measures, "axles"), rows
    )


def _coincident(extreme: Extreme, number: Callable[[float], str]) -> str:
    """Describe the shear that goes with a moment, or the moment that goes with anything else."""
    force, total, _ = extreme.envelope.probe.quantity.partition("_total")
    is_total = total or (force not in FORCES and "My_total" in extreme.coincident)
    other = ("Vz" if force == "My" else "My") + ("_total" if is_total else "")
    if other not in extreme.coincident:
        return ""
    noise = 1e-7 * abs(extreme.value)
    pair = (number(value if abs(value) > noise else 0.0) for value in extreme.coincident[other])
    return f"{other} {' / '.join(dict.fromkeys(pair))}"


def extremes_table(envelopes: Sequence[Envelope], number: Callable[[float], str]) -> DataTable:
    """Tabulate the extremes of each envelope. `number` writes the coincident forces."""
    noises = round_offs(envelopes)
    rows = []
    x = Column("at x")
    for envelope in envelopes:
        probe, system = envelope.probe, envelope.analysis.spec.units.system
        x = Column("at x", system.length)
        row: list[Cell] = [Column(probe.quantity, system.label(probe.dimension)).heading]
        row.append(getattr(probe, probe.owner))
        for extreme in envelope.extremes:
            is_zero = abs(extreme.value) <= noises[probe.dimension]
            row += (
                [0.0, "", ""]
                if is_zero
                else [extreme.value, extreme.x, _coincident(extreme, number)]
            )
        rows.append(row)
    return DataTable("Extremes", ("quantity", "of", "max", x, "with", "min", x, "with"), rows)


def influence_table(line: InfluenceLine) -> DataTable:
    """Tabulate an influence line, with a column for each place of the load across the road."""
    probe, system = line.places.probe, line.analysis.spec.units.system
    lines = line.across()
    unit = f"{system.label(probe.dimension) or 1} per {system.force}"
    columns = (Column(f"{probe.quantity} for y = {y:g}", unit) for y in lines)
    rows = zip(*(values.tolist() for values in (line.x, *lines.values())), strict=True)
    return DataTable(
        f"Influence line of {probe.quantity}", (Column("x", system.length), *columns), rows
    )
