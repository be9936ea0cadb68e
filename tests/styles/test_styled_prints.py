"""What holds for every styled print, and for the commands that make one."""

import json
import re
from typing import get_args

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import lsys_gen
from lsys_gen.document.inks import Inks
from lsys_gen.document.paths import Strokes, lengths
from lsys_gen.document.placement import arrange
from lsys_gen.document.settings import PrintSettings
from lsys_gen.document.styles.artwork import Artwork
from lsys_gen.document.styles.hatching import hatched
from lsys_gen.document.styles.kinds import Kind, kind_of
from lsys_gen.errors import InputError
from lsys_gen.printing.composition import compose
from tests.styles.inked import (
    BOARD,
    CARD,
    DRAGON,
    GOLD,
    HILBERT,
    LEAVES,
    NAVY,
    PEN,
    SNOWFLAKE,
    SQUARE,
    STAR,
    TREE,
    inked,
    lines,
    settings_for,
    step,
    width_at,
)

KINDS = {
    "leafy": LEAVES.replace("FF[+L]F[-L]FL", "F[+L]F[-L]" * 5),
    "tiling": BOARD,
    "lace": "F+F+F+F; F -> F+F-F-F+F; angle = 90; iterations = 3",
    "plant": TREE,
    "rosette": "[X]++" * 6 + "; X -> F[+X][-X]; angle = 30; iterations = 3",
    "star": "[X]++++++[X]; X -> F[+X][-X]; angle = 30; iterations = 4",
    "loop": SNOWFLAKE,
    "maze": HILBERT,
    "curve": "X; X -> [fFF]+X; angle = 20; iterations = 18",
    "engraving": "X; X -> [f(30)F(30)]+X; angle = 1.5; iterations = 120",
    "whorl": "X; X -> [f(30)F(30)]+X; angle = 2; iterations = 180",
    "panel": "X; X -> [+F(100)]fX; iterations = 100",
}
SUITED = {
    "round": DRAGON,
    "gradient": BOARD,
    "ribbon": HILBERT,
    "tiles": BOARD,
    "inside": SNOWFLAKE,
    "contours": STAR,
    "taper": TREE,
    "overlay": DRAGON,
}
CARD_OPTIONS = [word for name, value in CARD.items() for word in (f"--{name}", value)]


@pytest.mark.parametrize(("style", "source"), [*SUITED.items(), *(("auto", each) for each in KINDS.values())])
def test_a_print_is_fit_to_plot(style, source):
    page = compose([lsys_gen.draw(source)], settings_for(style)).document
    left, top, right, bottom = lines(page.strokes.segments).bounds
    assert min(left, top, page.width - right, page.height - bottom) > 5 - 1e-6
    for layer in page.layers:
        drawn = lines(layer.strokes.segments)
        assert shapely.union_all(drawn, grid_size=1e-4).length == pytest.approx(drawn.length, rel=2e-3)
    order = [layer.pen for layer in page.layers]
    assert order == sorted(order, reverse=True)  # gold, red, navy
    assert len(order) > 1 or style in ("round", "taper")


@pytest.mark.parametrize("kind", get_args(Kind))
def test_each_kind_is_told_apart(kind):
    drawing = lsys_gen.draw(KINDS[kind])
    figure = arrange([drawing], PrintSettings()).figures[0]
    assert kind_of(Artwork.of(drawing, figure.segments, figure.box, 0.3, Inks()).skeleton) == kind


def test_a_loop_too_narrow_to_fill_is_inked_as_a_maze():
    moore = "LFL+F+LFL+F; L -> -RF+LFL+FR-, R -> +LF-RFR-FL+; iterations = 4"
    layers = inked(moore, "auto", pen="0.4mm")
    dark, whole = lines(layers[NAVY]), lines(*layers.values())
    assert dark.convex_hull.area < 0.7 * whole.convex_hull.area


def test_a_halo_is_never_cut_by_the_margin():
    halo = shapely.line_merge(lines(inked(KINDS["curve"], "auto")[GOLD].round(6)))
    assert all(ring.is_closed for ring in shapely.get_parts(halo))


def test_a_tree_whose_branches_cross_keeps_its_trunk():
    trunk = inked("windswept-oak", "auto", paper="a4")[NAVY]
    assert width_at(trunk, lines(trunk).bounds[3] - 5) > 3 * PEN


@pytest.mark.parametrize(
    "style", ["tiles", step("tiles", rings_from=0, growth=1), step("inside", inks="light", growth=1)]
)
def test_a_fill_is_one_stroke(style):
    (made,) = lsys_gen.plot(SQUARE, style=style, **CARD)
    assert made.strokes == 2 and made.ink > 5000


@given(st.lists(st.floats(2, 30), min_size=4, max_size=12), st.floats(-4, 4))
@settings(max_examples=25)
def test_hatching_covers_a_region_and_stays_in_it(radii, angle):
    outer = np.array(radii) * np.exp(2j * np.pi * np.arange(len(radii)) / len(radii))
    rings = [np.append(ring, ring[0]) for ring in (outer, outer / 2)]
    found, _ = hatched(Strokes.of(rings), np.zeros(2, int), np.full(2, angle), np.full(2, 0.05))
    shell, hole = (np.column_stack([ring.real, ring.imag]) for ring in rings)
    region, segments = shapely.Polygon(shell, [hole]), found.view(float)
    assert region.buffer(1e-6).covers(lines(segments))
    assert -0.05 * region.area < lengths(segments).sum() * 0.05 - region.area < 0.06 * region.length


@given(st.text("FFF+-f[]|", min_size=1, max_size=9), st.sampled_from([0, 30, 60, 90, 120, 137.5, 180]))
@settings(max_examples=25)
def test_auto_never_fails(word, angle):
    word = (
        word.replace("[", "[+F]").replace("]]", "]")
        if "]" not in word
        else word.replace("[", "").replace("]", "")
    )
    assert inked(f"F; F -> F{word}; angle = {angle}; iterations = 2", "auto", pen="1mm")


def test_auto_stands_a_plant_upright():
    tree = inked(f"{TREE}; heading = 200", "auto")[NAVY]
    assert tree[:, 1::2].max() > 93 and width_at(tree, 90) < 3


@pytest.mark.parametrize(
    ("style", "source", "why"),
    [
        ("tiles", HILBERT, "no closed faces"),
        ("inside", TREE, "not a closed curve"),
        ("taper", SNOWFLAKE, "no branches"),
        ("ribbon", HILBERT.replace("= 3", "= 7"), "mm apart"),
    ],
)
def test_a_style_that_cannot_apply_names_one_that_can(style, source, why):
    with pytest.raises(InputError, match=why) as refusal:
        inked(source, style)
    offered = re.match(r"Try --style (\w+)", refusal.value.hint)[1]
    assert offered not in ("line", style) and inked(source, offered)


def test_a_grid_keeps_a_drawing_that_the_style_does_not_suit():
    with pytest.warns(UserWarning, match="cell 2 is a plain line"):
        (made,) = lsys_gen.plot([SQUARE, HILBERT], style="tiles", grid="1x2", **CARD)
    assert len(made.recipes) == 2


def test_the_line_style_is_the_plain_plot():
    assert lsys_gen.plot(TREE, style="line")[0].to_svg() == lsys_gen.plot(TREE)[0].to_svg()


def test_inks_alone_colour_the_recipes_pens():
    (made,) = lsys_gen.plot("F+'F+'F; iterations = 0", inks="black,gold")
    assert re.findall(r'label="(.*?)" fill="none" stroke="(.*?)"', made.to_svg()) == [
        ("2 gold", "#ffd700"),
        ("1 black", "#000000"),
    ]


def test_a_prints_svg_gives_the_same_print(cli, tmp_path):
    (tmp_path / "mine.toml").write_text('description = "<&>"\n[[step]]\ndo = "tiles"\nangle = 10\n')
    more = ["--style", "mine.toml", "--rotate", "20", "--size", "4cm", "--title", "{name} {angle}"]
    assert cli("plot", BOARD, "-o", "a.svg", *CARD_OPTIONS, *more).status == 0
    (tmp_path / "mine.toml").unlink()
    assert cli("plot", "a.svg", "-o", "b.svg").status == 0
    assert (tmp_path / "a.svg").read_text() == (tmp_path / "b.svg").read_text()

    cli("plot", "a.svg", "-o", "c.svg", "--inks", "black,teal", "--step", "3mm")
    assert "#008080" in (text := (tmp_path / "c.svg").read_text()) and "#ffd700" not in text
    cli("plot", DRAGON, "-o", "d.svg", "--style", "overlay", "--angle", "80:90:5")
    cli("plot", "c.svg", "d.svg", "-o", "again/")
    again = [path.read_text() for path in sorted((tmp_path / "again").iterdir())]
    assert again == [text, (tmp_path / "d.svg").read_text()]


@pytest.mark.parametrize(
    ("saved", "why"),
    [({"vpype": "eval 1"}, "can run code"), ({"style": "mine.toml"}, "no style called"), ([1], "damaged")],
)
def test_an_svg_can_name_no_code_and_no_file(cli, tmp_path, saved, why):
    (tmp_path / "mine.toml").write_text("step = []")
    svg = lsys_gen.plot(SQUARE, style="round")[0].to_svg()
    planted = "<dc:description>" + json.dumps({"lsys-gen print": saved}) + "<"
    (tmp_path / "a.svg").write_text(re.sub("<dc:description>.*?<", planted, svg))
    refusal = cli("plot", "a.svg", "-o", "b.svg")
    assert refusal.status == 2 and why in refusal.err


@pytest.mark.parametrize("command", ["draw a.png", "draw a.gif", "sheet a.png"])
def test_pictures_show_the_inks(cli, tmp_path, command):
    name, file = command.split()
    more = ["--dpi", 150] if name == "draw" else []
    assert cli(name, BOARD, "-o", file, "--style", "tiles", *CARD_OPTIONS, *more).status == 0
    with Image.open(tmp_path / file) as picture:
        picture.seek(getattr(picture, "n_frames", 1) - 1)
        red, _, blue = np.asarray(picture.convert("RGB"), int).T
    assert (red - blue > 100).sum() > 5000


def test_a_sheet_to_plot_has_a_layer_for_each_ink(cli, tmp_path):
    done = cli("sheet", SQUARE, HILBERT, "-o", "a.svg", "--style", "tiles", *CARD_OPTIONS)
    assert "cell 2 is a plain line" in done.err
    assert re.findall('label="(.*?)"', (tmp_path / "a.svg").read_text()) == ["2 #d1495b", "1 navy"]


def test_machines_get_the_light_ink_first(cli, tmp_path):
    style = ["--style", "gradient", *CARD_OPTIONS]
    assert "2 pen changes" in cli("send", HILBERT, "--dry-run", *style).out
    assert cli("plot", HILBERT, "-o", "a.hpgl", *style).status == 0
    assert re.findall("SP([1-9])", (tmp_path / "a.hpgl").read_text()) == ["3", "2", "1"]


@pytest.mark.parametrize(
    "inks", ["#162c63", "#162c63,#cc392b,#eaaa28", "#162c63,#cc392b,#eaaa28,#12869a,#b8327f"]
)
def test_a_png_has_the_very_colours_that_were_chosen(cli, tmp_path, inks):
    options = ["--paper", "a6", "--pen", "0.8mm", "--paper-colour", "#faf6ec", "--inks", inks]
    cli("draw", DRAGON, "--style", "gradient+contours", *options, "-o", tmp_path / "a.png")
    image = Image.open(tmp_path / "a.png").convert("RGB")
    shown = {"#{:02x}{:02x}{:02x}".format(*colour) for count, colour in image.getcolors() if count > 200}
    assert image.getpixel((0, 0)) == (0xFA, 0xF6, 0xEC) and shown >= set(inks.split(","))
