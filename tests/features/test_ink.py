import numpy as np
import pytest
import shapely

import lsys_gen
from lsys_gen.features import ink
from lsys_gen.page import Page
from lsys_gen.turtle import distinct

FIGURES = {
    "one square": "F+F+F+F; iterations = 0",
    "a sparse curve": "F; F -> F+F--F+F; angle = 60; iterations = 3",
    "a lattice": "F; F -> F+G, G -> F-G; iterations = 9",
    "a plant": "X; X -> F+[[X]-X]-F[-FX]+X, F -> FF; angle = 25; iterations = 5",
    "a narrow plant": "F; F -> FF+[+F-F-F]-[-F+F+F]; angle = 3; iterations = 3",
    "a hairball": "F; F -> F+G, G -> F-G; angle = 137.3; iterations = 8",
    "a ring": "F; F -> F+F; angle = 10.6; iterations = 9",
    "nearly doubled lines": "F; F -> F+F; angle = 179.8; iterations = 6",
    "partly repeated lines": "X; X -> F[+<X][-<X]|<F|X; angle = 90; iterations = 5; length_factor = 1.5",
    "lines along a scan": f"F; F -> F+f+F-f-F; iterations = 3; heading = {np.degrees(ink.SLANTS[0])}",
}


def exact(drawing, page):
    """Density and overlap by their definition."""
    xmin, ymin, xmax, ymax = drawing.bbox
    pen = page.pen / page.scale(xmax - xmin, ymax - ymin)
    lines = shapely.linestrings(distinct(drawing.segments).reshape(-1, 2, 2))
    area = shapely.union_all(shapely.buffer(lines, pen / 2, cap_style="flat")).area
    return min(area / (xmax - xmin) / (ymax - ymin), 1), 1 - area / (shapely.length(lines).sum() * pen)


@pytest.mark.parametrize(
    "options", [{}, {"paper": "a6", "pen": "1mm"}, {"paper": "a1", "pen": "0.1mm"}], ids=str
)
@pytest.mark.parametrize("name", FIGURES)
def test_density_and_overlap_are_near_the_exact_values(name, options):
    drawing = lsys_gen.draw(FIGURES[name])
    found = lsys_gen.measure(drawing, **options)
    assert (found["density"], found["overlap"]) == pytest.approx(
        exact(drawing, Page.parse(**options)), abs=0.03
    )


@pytest.mark.parametrize("seed", range(5))
def test_bits_are_set_and_counted_as_a_set_would_be(seed):
    bits, expected = np.zeros(8, np.uint64), set()
    firsts, sizes = np.random.default_rng(seed).integers((0, 0), (290, 150), (6, 2)).T.astype(np.int32, "C")
    assert ink._set_bits(bits, firsts, sizes) == sizes.sum()
    for first, size in zip(firsts, sizes, strict=True):
        expected.update(range(first, first + size))
    assert set(np.flatnonzero(np.unpackbits(bits.view(np.uint8), bitorder="little"))) == expected
    assert ink._count_bits(bits) == len(expected)


def test_extent_agrees_with_shapely():
    segments = np.random.default_rng(1).normal(size=(50, 4))
    lines = shapely.multilinestrings(segments.reshape(-1, 2, 2))
    bbox, along = ink.extent(segments)
    assert (bbox, along[0]) == (lines.bounds, 0)
    assert np.diff(along) == pytest.approx([line.length for line in lines.geoms])


@pytest.mark.parametrize(
    ("recipe", "straight"),
    [("FfF|FFFF; heading = 33", True), ("+F-+F; angle = 40", True), ("FF+F; angle = 0.01", False)],
)
def test_a_straight_line_is_known_at_any_slant(recipe, straight):
    assert (lsys_gen.measure(f"{recipe}; iterations = 0")["reject"] == "straight_line") is straight
