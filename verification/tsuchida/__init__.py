"""Five T-beams with external, unbonded and bonded tendons, and a parameter study."""

from ..case import Case, Input
from .beams import run_beams
from .study import run_study

CASE = Case(
    authors="Tsuchida, Mutsuyoshi, Matupayont and Yamaguchi",
    title="外ケーブルPC部材の曲げ耐力算定法に関する研究 "
    "(on the flexural strength of externally prestressed members)",
    inputs=(
        Input("Beam", "T-section, 5.6 m long, with two loads 0.9 m apart", "printed"),
        Input("Deviators", "1.8 m apart in beam 1; 3.0 m in beams 2 and 5", "printed"),
        Input("Strands", "1, 2: two of 15.2 mm; 3, 4: one of 19.3; 5: three of 12.4", "printed"),
        Input("Laws", "parabola and line to a strain of 0.0035; bilinear steel", "printed"),
        Input("Span", "5200 mm, without the overhangs", "assumed"),
        Input("Section", "325 deep, flange 300 × 60, web 150 mm; 24 kN/m³", "assumed"),
        Input("Concrete", "40 MPa, reached at a strain of 0.002; no tension", "assumed"),
        Input("Bars", "214 mm² at a depth of 295 mm, 127 mm² at 30 mm", "assumed"),
        Input("Bar steel", "360 MPa, 200 GPa, hardening 1%", "assumed"),
        Input("Profile", "centroid at the supports, 250 mm deep at the deviators", "assumed"),
        Input("Prestress", "265 kN in all, with self-weight acting; no friction", "assumed"),
        Input("Strand steel", "195 GPa, hardening 1%", "assumed"),
        Input("Beams 1, 2", "277.4 mm², yielding at 1470 MPa", "assumed"),
        Input("Beams 3, 4", "243.7 mm², yielding at 1588 MPa; profile of beam 1", "assumed"),
        Input("Beam 5", "92.9 mm² a strand, yielding at 1464 MPa; two external", "assumed"),
        Input("Beam 5, bonded strand", "same profile and stress as the other two", "assumed"),
        Input("Study", "the tested section; L/d from 8 to 24; M_d/L from 0 to 1/3", "printed"),
        Input("Study, tendon", "that of beam 1; S_d/L from 0.2 to 0.6", "assumed"),
        Input("Study, loads", "varied at L/d = 20", "assumed"),
        Input("Study, bars", "100 to 1600 mm², varied at S_d/L = 0.5", "assumed"),
    ),
    notes=(
        "The drawing of the specimens was not available. The assumed inputs are typical of the "
        "test series; they were chosen once and not fitted.",
        "'Other program' is an independent section-by-section calculation on the same inputs.",
        "Table 2 is corrected for the misprints that the manual lists.",
        "Equation 6 can exceed 1, and is capped there.",
    ),
    run=lambda: run_beams() + run_study(),
)
