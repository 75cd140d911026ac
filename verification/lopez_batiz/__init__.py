"""The shear strength of a precast beam's joint, by the upper-bound theorem."""

from ..case import Case, Input
from .comparisons import run

CASE = Case(
    authors="Lopez-Batiz",
    title="プレキャスト鉄筋コンクリート部材の剪断耐力に関する研究 "
    "(on the shear strength of precast reinforced concrete members)",
    inputs=[
        Input("Section", "b = 300 mm, H′ = 320 mm, F_c = 35.3 MPa; χ depends on none", "printed"),
        Input("Concrete", "ν₀ = 0.7, times μ/1.4 in the joint; no tension", "printed"),
        Input("Bars", "at half their yield stress", "printed"),
        Input("Least χ", "φ = 26.6° and 45°; μ = 0.7 and 1.4; L_cr/H′ = 0.4", "printed"),
        Input("Table 1", "Q_e, Q_c and χ of five tests", "printed"),
        Input("Equations 11, 18 and 19", "derived again from the work equations", "reconstructed"),
        Input("Range of Fig. 8", "ρ_t σ_y/F_c and Ψ each from 0.1 to 0.5", "assumed"),
        Input("ρ_t", "all the bars through the joint, over bH′", "assumed"),
        Input("Yield stresses", "400 MPa; only their products with areas matter", "assumed"),
        Input("Dowel", "under A_s σ_y/2; pushed 3 mm; split where y > 0.05 d_b", "printed"),
        Input("Dowel study", "d_b, σ_y, ρ_w σ_wy and S over the paper's ranges", "printed"),
        Input("Dowel: bars", "three a layer; 200 GPa, 1% hardening; 3 mm on one side", "assumed"),
        Input("Dowel: bed", "Soroushian's modulus; splits at f_t, spent at 0.05 d_b", "assumed"),
        Input("Dowel: stirrups", "295 MPa, 100 mm apart, stretching over H′", "assumed"),
    ],
    notes=[
        "The equations are corrected for the misprints that the manual lists.",
        "The dowel's assumed inputs were chosen before its first run, and were not changed. Its "
        "bed's constants are recalled. The paper's own bed, from Jones (1956), is not printed.",
        "The specimens' dimensions are not printed, so Table 1's χ cannot be calculated again. "
        "Only its arithmetic is checked, and the closed forms meet no experiment here.",
    ],
    run=run,
)
