"""The strength of perfobond connectors near an edge: five equations and 45 push-out tests."""

from ..case import Case, Input
from .comparisons import run

CASE = Case(
    authors="Morishita, Sakurada, Shimizu and Kumagai",
    title="Twin-PBL 接合部の押抜きせん断実験 (push-out tests of Twin-PBL joints), "
    "P.S. Mitsubishi technical report 3, 2005",
    inputs=[
        Input("Holes and bars", "60 mm with 22 mm, or 55 mm with 16 mm; 2 to 8 holes", "printed"),
        Input("Concrete", "38.4 to 57.2 MPa, for each specimen", "printed"),
        Input("Bars' tensile strength", "the nominal 490 MPa", "printed"),
        Input("Edge distance", "115 to 625 mm", "printed"),
        Input("Peak loads", "those of Tables 7 and 10", "printed"),
        Input("Concrete T2, C2, C3", "42.3 MPa, 20 mm aggregate, a band of 25 mm", "printed"),
        Input("Concrete T1", "40 MPa, for the printed G_F and band", "reconstructed"),
        Input("Push-out: moduli", "200 GPa and 28,700 MPa", "printed"),
        Input("Push-out: steel", "a rib of 130 × 16 mm, on 200 × 16 mm of flange", "assumed"),
        Input("Push-out: block", "250 × 250 mm a rib, elastic; holes 150 mm apart", "assumed"),
        Input("Push-out: load-slip", "the shape of the JSCE, with recalled constants", "assumed"),
    ],
    notes=[
        "The paper's 3D solid analysis with smeared cracks (its section 5 and Table 12) is not "
        "reproduced. This is a frame program, and the specimens' drawings were not available.",
        "The push-out model's sizes were chosen before its first run, and were not changed. Its "
        "peak is that of equation 4, and the paper prints no slip or share to check the rest by.",
        "The edge factor was fitted to these same tests, so their ratios are not a prediction.",
    ],
    run=run,
)
