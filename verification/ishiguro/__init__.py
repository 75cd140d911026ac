"""Prestress with friction as external loads: the components, and five methods."""

from ..case import Case, Input
from .comparisons import run

CASE = Case(
    authors="Ishiguro, Imamura and Kakuta",
    title=(
        "摩擦による減少がある場合のプレストレスの作用成分 "
        "(the components of prestress where friction reduces it)"
    ),
    inputs=[
        Input("Example 1", "a simple span with a parabolic tendon", "printed"),
        Input("Rise of the tendon to each end, h", "0 to 1.5 m", "printed"),
        Input("Span, and the section tabulated", "30 m; midspan", "reconstructed"),
        Input("Eccentricity at midspan", "0.65 m", "reconstructed"),
        Input("Jack force", "100 tf at each end, with no anchor set", "reconstructed"),
        Input("Friction", "μ = 0.3, λ = 0.004 per m", "reconstructed"),
        Input("Section", "rectangle 0.6 × 1.8 m, E = 300,000 kgf/cm², weightless", "assumed"),
        Input("Tendon", "800 mm², E = 2,000,000 kgf/cm²", "assumed"),
        Input(
            "Two spans",
            "2 × 30 m, 0.6 × 1.5 m; circular arcs from the axis to e = 0.6 m at 12 m, and to "
            "−0.6 m over the support with a radius of 20 m; otherwise as Example 1",
            "assumed",
        ),
    ],
    notes=[
        "The reconstructed inputs are round values inferred from the tables, so the tables test "
        "the method and are not a blind prediction. The manual lists the corrected misprints.",
        "The components are moments in the simply supported beam, taken about the anchor's level. "
        "The anchor's horizontal row is therefore the force at midspan, not the jack force, times "
        "the anchor's eccentricity.",
        "That row already holds most of the loss by friction, so conclusion 4 is about the two "
        "friction rows alone. Ignoring the loss itself overstates the prestress. A rise of 1 in "
        "50 is read as h over half the span.",
        "The section enters only methods B and E. It was chosen to give about the 5 mm of camber "
        "that the printed columns D and E imply.",
        "Example 2's dimensions were in a figure, and its tables do not determine them, so the "
        "two-span beam is not the paper's.",
        "A spread is the greatest difference between two methods at one section, over the greatest "
        "value of that force at the sections compared.",
    ],
    run=run,
)
