"""The 45 push-out tests and the calculated columns of Tables 6, 7, 9 and 10. Forces are in kN."""

from typing import Literal, NamedTuple

from ...design import morishita_strength

BAR_STRENGTH = 490.0  # the nominal tensile strength, which the paper uses

Three = tuple[float, float, float]


class Series(NamedTuple):
    """Three specimens of one shape. `holes` counts those of all the ribs."""

    holes: int
    hole_diameter: float
    bar_diameter: float
    edge_distance: float
    fc: Three
    peak_loads: Three

    @property
    def measured(self) -> list[float]:
        """The strength of one hole in each specimen."""
        return [load / self.holes for load in self.peak_loads]

    def calculated(self, equation: Literal[1, 2, 4, 5]) -> list[float]:
        """The same by one of the paper's equations."""
        return [
            morishita_strength(
                hole_diameter=self.hole_diameter,
                fc=fc,
                bar_diameter=self.bar_diameter,
                bar_strength=BAR_STRENGTH,
                edge_distance=self.edge_distance if equation in (4, 5) else None,
                level="mean" if equation in (2, 4) else "design",
            ).strength
            / 1000
            for fc in self.fc
        ]

    def ratios(self, equation: Literal[1, 2, 4, 5]) -> list[float]:
        """The measured strength over the calculated one, for each specimen."""
        return [m / c for m, c in zip(self.measured, self.calculated(equation), strict=True)]


NARROW = {
    "50-D22-1": Series(4, 60, 22, 115, (41.8, 42.5, 42.5), (1560, 1580, 1393)),
    "60-D22-1": Series(4, 60, 22, 165, (42.5, 41.8, 41.8), (1772, 1885, 1961)),
    "50-D22-2": Series(8, 60, 22, 115, (43.3, 43.3, 42.6), (2251, 2646, 2619)),
    "60-D22-2": Series(8, 60, 22, 165, (42.6, 43.5, 43.5), (2924, 2702, 2887)),
    "50-D16-1": Series(4, 55, 16, 115, (42.1, 42.1, 42.5), (1008, 879, 986)),
}
# The earlier tests of Ebina et al., in blocks 1250 mm wide, as Morishita et al. list them.
WIDE = {
    "A1": Series(2, 55, 16, 625, (53.6, 53.6, 53.6), (746, 837, 825)),
    "A2": Series(4, 55, 16, 530, (49.6, 49.6, 49.6), (1519, 1275, 1723)),
    "A3": Series(4, 55, 16, 490, (49.6, 51.5, 51.5), (1501, 1497, 1637)),
    "A4": Series(4, 55, 16, 465, (54.2, 54.2, 54.2), (1403, 1410, 1504)),
    "A5": Series(4, 55, 16, 435, (52.6, 52.6, 53.6), (1427, 1407, 1435)),
    "A10": Series(4, 55, 16, 625, (52.9, 52.9, 52.9), (1615, 1548, 1718)),
    "A11": Series(8, 55, 16, 435, (38.4, 38.4, 38.4), (2262, 2096, 2234)),
    "A12": Series(4, 55, 16, 435, (50.3, 50.3, 50.3), (1253, 1270, 1105)),
    "A13": Series(4, 55, 16, 310, (50.3, 50.3, 50.3), (1038, 1416, 1145)),
    "A14": Series(4, 55, 16, 600, (57.2, 57.2, 57.2), (1586, 1944, 1531)),
}
SERIES = NARROW | WIDE

# The calculated columns have a value for each specimen of a series.
# Equation 1: one hole, then the whole specimen.
TABLE_6 = {
    "50-D22-1": ((427, 430, 430), (1707, 1719, 1719)),
    "50-D22-2": ((433, 433, 430), (3467, 3467, 3442)),
    "60-D22-1": ((430, 427, 427), (1719, 1707, 1707)),
    "60-D22-2": ((430, 434, 434), (3442, 3475, 3475)),
    "50-D16-1": ((245, 245, 247), (979, 979, 986)),
}

# One hole by equation 2 and by equation 4, then the series' mean of measured ÷ equation 4.
TABLES_9_AND_10 = {
    "50-D22-1": ((507, 510, 510), (353, 355, 355), 1.06),
    "60-D22-1": ((510, 507, 507), (388, 386, 386), 1.21),
    "50-D22-2": ((513, 513, 510), (358, 358, 356), 0.88),
    "60-D22-2": ((510, 514, 514), (389, 392, 392), 0.91),
    "50-D16-1": ((325, 325, 326), (226, 226, 228), 1.06),
    "A1": ((371, 371, 371), (315, 315, 315), 1.27),
    "A2": ((355, 355, 355), (302, 302, 302), 1.25),
    "A3": ((355, 363, 363), (302, 308, 308), 1.26),
    "A4": ((373, 373, 373), (317, 317, 317), 1.13),
    "A5": ((367, 367, 371), (312, 312, 315), 1.14),
    "A10": ((368, 368, 368), (313, 313, 313), 1.30),
    "A11": ((310, 310, 310), (263, 263, 263), 1.04),
    "A12": ((358, 358, 358), (304, 304, 304), 0.99),
    "A13": ((358, 358, 358), (304, 304, 304), 0.99),
    "A14": ((385, 385, 385), (328, 328, 328), 1.29),
}
