import re

import numpy as np
import pytest

from lsys_gen.document import Document, Layer, Strokes
from lsys_gen.formats.svg import to_svg


@pytest.mark.parametrize("size", [0.002, 0.9, 297, 50_000])
def test_a_polyline_has_its_points_to_the_micron_in_the_fewest_digits(size):
    rng = np.random.default_rng(1)
    strokes = [(rng.uniform(-size, size, (count, 2)).round(count % 5)) for count in range(2, 40)]
    text = to_svg(Document(210, 297, (Layer(1, Strokes.of([one @ (1, 1j) for one in strokes])),)))
    expected = [" ".join(f"{x:.9g},{y:.9g}" for x, y in one.round(3) + 0.0) for one in strokes]
    assert re.findall(r'points="(.*?)"', text) == expected
