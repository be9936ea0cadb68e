"""`lsys-gen sheet`, its thumbnails and its plot of score against angle."""

import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import vpype
from PIL import Image
from scipy import ndimage

import lsys_gen
from lsys_gen.growth.reach import ignores_angle
from lsys_gen.page import MM_PER_PIXEL
from lsys_gen.recipe import presets
from lsys_gen.runs import Run
from lsys_gen.sheet.angle_plot import angle_plot, angle_plot_svg
from lsys_gen.sheet.thumbnails import thumbnail
from tests.tools import program

SQUARE = "F+F+F+F; n = 0"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheets") / "dragons"
    lsys_gen.sweep("dragon", angle="60:120:2", iterations=8, keep=4, paper="a5", workers=1, out=folder)
    return Run.open(folder)


def pages_of(name):
    return subprocess.check_output([program("pdftotext"), "-layout", name, "-"]).decode().split("\f")[:-1]


def test_a_run_is_labelled_best_first_under_its_angle_plot(cli, run):
    assert cli("sheet", run.path, "-o", "a.pdf").status == 0
    text = "".join(pages_of("a.pdf"))
    assert re.findall(r"([a-z][a-z0-9]{6}) +\d+°", text) == [row["id"][:7] for row in run.curated()]
    assert "from 31 candidates" in text and "score" in text and "120°" in text


def test_an_invented_drawing_is_labelled_with_its_kind_and_never_with_an_angle_that_it_ignores(cli):
    cli("sweep", "--seed", 5, "--count", 200, "--keep", 4, "--workers", 1, "--out", "run")
    run = Run.open(Path("run"))
    row = next(row for row in run.curated() if ignores_angle(lsys_gen.Recipe.parse(row["recipe"])))
    run.pick(row["id"])
    cli("sheet", "run", "-o", "all.pdf")
    cli("sheet", "run", "--picks", "-o", "picks.pdf")
    assert re.search(f"{row['id'][:7]} +{row['grammar'].replace('_', ' ')}", pages_of("all.pdf")[0])
    assert "°" not in pages_of("picks.pdf")[0]


def test_picks_are_shown_only_once_there_are_some(cli, run):
    assert "no picks" in cli("sheet", run.path, "--picks", "-o", "a.pdf").err
    pick = run.pick(run.curated()[-1]["id"])
    cli("sheet", run.path, "--picks", "-o", "a.pdf")
    assert re.findall(r"([a-z][a-z0-9]{6}) +\d+°", pages_of("a.pdf")[0]) == [pick[:7]]


def test_sixty_drawings_take_three_pages(cli):
    cli("sheet", *[SQUARE] * 60, "-o", "a.pdf")
    name = lsys_gen.Recipe.parse(SQUARE).id
    assert [page.count(name) for page in pages_of("a.pdf")] == [20, 20, 20]


def test_the_gallery_names_every_preset(cli):
    outcome = cli("sheet", "presets", "-o", "a.pdf")
    assert (outcome.status, outcome.err) == (0, "")
    assert set(presets()) <= set("".join(pages_of("a.pdf")).split())


@pytest.mark.parametrize(("options", "columns"), [([], 10), (["--columns", 15], 15)])
def test_a_png_holds_every_thumbnail_clear_of_the_others(cli, options, columns):
    cli("sheet", *[SQUARE] * 60, *options, "-o", "a.png")
    blobs, _ = ndimage.label(np.asarray(Image.open("a.png").convert("L")) < 200)
    squares = [box for box in ndimage.find_objects(blobs) if box[0].stop - box[0].start > 100]
    assert len(squares) == 60 and sum(box[0] == squares[0][0] for box in squares) == columns


def test_an_svg_is_only_strokes_inside_the_margins_of_the_runs_paper(cli, run):
    assert cli("sheet", run.path, "-o", "a.svg").status == 0
    assert "<text" not in Path("a.svg").read_text()
    document = vpype.read_multilayer_svg("a.svg", 1, crop=False)
    width, height = np.array(document.page_size) * MM_PER_PIXEL
    left, top, right, bottom = np.array(document.bounds()) * MM_PER_PIXEL
    assert sorted((width, height)) == pytest.approx([148, 210], abs=0.01)
    assert min(left, top, width - right, height - bottom) > 15 - 0.01
    assert document.pen_up_length() < document.length()
    assert cli("send", "a.svg", "--dry-run").status == 0


def test_long_names_stay_inside_the_margins(cli):
    Path("W" * 40 + ".txt").write_text(SQUARE)
    cli("sheet", *["W" * 40 + ".txt"] * 30, "-o", "a.svg")
    document = vpype.read_multilayer_svg("a.svg", 1, crop=False)
    left, _, right, _ = np.array(document.bounds()) * MM_PER_PIXEL
    assert min(left, document.page_size[0] * MM_PER_PIXEL - right) > 15 - 0.01


def test_a_plotted_thumbnail_loses_iterations_rather_than_flood(cli):
    outcome = cli("sheet", *["hilbert"] * 12, "--iterations", 7, "--paper", "a5", "-o", "a.svg")
    assert "lowered for 12 of the drawings" in outcome.err
    longest = max(vpype.read_multilayer_svg("a.svg", 1).layers[1], key=len) * MM_PER_PIXEL
    line = shapely.LineString(np.column_stack([longest.real, longest.imag]))
    assert 0.2 < line.buffer(0.15).area / line.envelope.area < 0.6


def test_an_entry_that_cannot_be_drawn_costs_only_a_note(cli):
    Path("two.l").write_text("Good {\nAngle 4\nAxiom F\nF=F+F-F\n}\nBlank {\nAngle 4\nAxiom X\nX=XX\n}\n")
    outcome = cli("sheet", "two.l", "-o", "a.png")
    assert outcome.status == 0 and "Blank is left out" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([".", "-o", "a.png"], "not a run folder"),
        (["outputs/none", "-o", "a.png"], "outputs/none"),
        (["fern", "-o", "a.gif"], ".png, .pdf, .svg"),
        ([*[SQUARE] * 60, "--pen", "2mm", "-o", "a.svg"], "too small for a 2mm pen"),
    ],
)
def test_a_refusal_leaves_no_file(cli, arguments, words):
    outcome = cli("sheet", *arguments)
    assert outcome.status == 2 and words in outcome.err and not list(Path().iterdir())


def test_a_thumbnail_is_neither_faint_nor_black_and_ignores_retracing():
    def tone(source, **options):
        return 1 - np.asarray(thumbnail(lsys_gen.draw(source, **options), 200).convert("L")).mean() / 255

    assert all(0.1 < tone("hilbert", iterations=count) < 0.45 for count in (5, 6, 7, 8))
    assert tone("FFFFFFFF+F|F|F|F; n = 0") == pytest.approx(tone("FFFFFFFF+F; n = 0"))


def test_a_peak_one_angle_wide_survives_among_a_million():
    angles, scores = np.linspace(0, 180, 1_000_001), np.full(1_000_001, 0.1)
    scores[500_007] = 1
    (axes, curve, _), _ = angle_plot(angles[::-1], scores[::-1], [], (0, 0, 1000, 200), 10)
    peak = curve.strokes.segments[curve.strokes.segments[:, 1].argmin()]
    assert len(curve.strokes.segments) < 3000 and peak[1] == pytest.approx(axes.strokes.segments[:, 1].min())
    assert peak[0] == pytest.approx(
        (curve.strokes.segments[0, 0] + curve.strokes.segments[-1, 2]) / 2, abs=0.1
    )


@pytest.mark.parametrize(
    ("angles", "scores"), [([60], [0]), ([90, 60, 60, np.nan], [0.2, np.nan, 0.7, 1]), ([-720, 60], [1, 1])]
)
def test_the_inline_plot_is_sound_for_awkward_sweeps(angles, scores):
    text = angle_plot_svg(angles, scores, [60])
    assert "nan" not in text and "60°" in "".join(ElementTree.fromstring(text).itertext())
