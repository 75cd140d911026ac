"""Finding texts in a figure that are printed over one another, or that run off its edge."""

from itertools import combinations

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

_TOUCH = 1.0  # pixels; a text's box is a little larger than its ink


def drawn_texts(figure):
    """Each text that is really drawn, with its box. A tick out of range has a text too."""
    FigureCanvasAgg(figure)
    drawn = []
    for text in figure.findobj(Text):

        def draw(renderer, text=text):
            type(text).draw(text, renderer)
            if text.get_visible() and text.get_text().strip():
                drawn.append((text, Text.get_window_extent(text, renderer).padded(-_TOUCH)))

        text.draw = draw
    figure.draw_without_rendering()
    for text in figure.findobj(Text):
        vars(text).pop("draw", None)
    return list(dict(drawn).items())


def overprints(figure):
    texts = drawn_texts(figure)
    faults = [
        (one.get_text(), other.get_text())
        for (one, box), (other, other_box) in combinations(texts, 2)
        if box.overlaps(other_box)
    ]
    return faults + [
        (text.get_text(), "the edge")
        for text, box in texts
        if not (figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max))
    ]
