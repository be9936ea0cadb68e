"""The contact sheet in Chromium, from disk and served."""

import re
import shlex
import shutil
from dataclasses import replace
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from lsys_gen import sources
from lsys_gen.recipe import Recipe
from lsys_gen.runs import Run
from lsys_gen.runs.catalog import CatalogWriter
from lsys_gen.scoring import REASONS
from lsys_gen.sheet.contact import contact_sheet
from tests.web.cards import PHONE, card, curated_ids, expect_cards, pick, pick_button
from tests.web.serving import PICTURES_LOADED, browsing

MARKUP = '</script><img src=x onerror="document.title=1"><b>bold</b>'


def test_from_disk_picks_survive_a_move_and_a_reload_and_their_command_plots_them(
    run, open_page, cli, tmp_path
):
    ids = curated_ids(run)
    moved = shutil.move(run.path, tmp_path / "Ann's night")
    page = open_page(Run.open(moved).sheet_path.as_uri())
    expect_cards(page, ids)
    page.wait_for_function(PICTURES_LOADED)
    for identity in ids[:2]:
        pick_button(page, identity).click()
    page.reload()
    expect(page.locator('.pick[aria-pressed="true"]')).to_have_count(2)
    program, *arguments = shlex.split(page.locator("#plot-command").inner_text())
    assert program == "lsys-gen"
    assert cli(*arguments).status == 0
    assert {sources.recipe(path).id for path in (tmp_path / "plots").glob("*.svg")} == set(ids[:2])


def test_from_disk_it_shows_its_drawings_without_scripts(run, open_page):
    page = open_page(run.sheet_path.as_uri(), java_script_enabled=False)
    assert [one.get_attribute("data-id") for one in page.locator("[data-id]").all()] == curated_ids(run)
    expect(page.locator("[data-id] img").first).to_be_visible()


def test_a_card_names_its_kind_of_grammar_or_else_its_angle_and_keeps_its_id_whole(run, open_page):
    invented, plain = run.curated()[:2]
    rows = [invented | {"grammar": "tree_in_the_round+close"}, plain | {"grammar": None, "angle": 22.5}]
    run.sheet_path.write_text(contact_sheet("two", rows, run.page, run.summary), "utf-8")
    page = open_page(run.sheet_path.as_uri())
    expect(page.locator(".card .value")).to_have_text(["tree in the round", "22.5°"])
    name = card(page, invented["id"]).locator(".name")
    assert name.evaluate("one => one.scrollWidth <= one.clientWidth")


def test_sorting_and_filtering_survive_a_reload(run, either, open_page):
    rows = sorted(run.curated(), key=lambda row: -row["density"])
    page = open_page(either)
    page.get_by_label("Sort by").select_option("density")
    expect_cards(page, [row["id"] for row in rows])
    limit = (rows[3]["density"] + rows[4]["density"]) / 2
    page.get_by_text("Filter", exact=True).click()
    page.locator("#range-metric").select_option("density")
    page.get_by_label("At most").fill(str(limit))
    page.get_by_role("button", name="Apply").click()
    expect_cards(page, [row["id"] for row in rows[4:]])
    last = rows[-1]
    page.get_by_label("Family").select_option(last["family"])
    page.get_by_label("Parent").select_option(last["origin"])
    page.get_by_label("Reverse the order").click()
    page.reload()
    kin = [row for row in rows[4:] if (row["family"], row["origin"]) == (last["family"], last["origin"])]
    expect_cards(page, [row["id"] for row in reversed(kin)])


def test_the_keyboard_moves_picks_and_looks_closer(run, either, open_page):
    ids = curated_ids(run)
    page = open_page(either)
    expect(page.locator(".rank").first).to_have_text("1")
    for key in ("ArrowRight", "ArrowRight", "p", "ArrowDown", " ", "Enter"):
        page.keyboard.press(key)
    below = ids[1 + 4]  # four cards to a line at this width
    expect(page.locator("#view-id")).to_contain_text(below)
    page.keyboard.press("ArrowRight")
    expect(page.locator("#view-id")).to_contain_text(ids[6])
    page.keyboard.press("p")
    page.keyboard.press("Escape")
    expect(card(page, ids[6]).get_by_role("link")).to_be_focused()
    page.get_by_role("button", name=re.compile("^Picks")).click()
    expect_cards(page, [ids[1], below, ids[6]])


def test_the_large_view_shows_the_paper_and_zooms_about_the_pointer(run, either, open_page):
    row = run.curated()[0]
    page = open_page(either)
    card(page, row["id"]).get_by_role("link").click()
    expect(page.locator("#view-recipe")).to_have_text(row["recipe"])
    expect(page.locator("#view-paper")).to_contain_text(re.compile(r"Plot time(about|at least) \d"))
    expect(page.locator("#view-ancestry")).to_contain_text(row["origin"])
    expect(page.locator("#view-metrics")).to_contain_text(f"Score{row['score']:.2f}")
    paper = page.locator("#paper")
    expect(paper).to_be_visible()
    before = paper.bounding_box()
    sides = sorted((before["width"], before["height"]))
    assert sides[0] / sides[1] == pytest.approx(210 / 297, abs=0.01)
    x, y = round(before["x"] + before["width"] / 4), round(before["y"] + before["height"] / 2)
    page.mouse.dblclick(x, y)
    page.mouse.down()
    page.mouse.move(x + 40, y)
    page.mouse.up()
    after = paper.bounding_box()
    assert after["width"] == pytest.approx(3 * before["width"], rel=0.01)
    assert after["x"] + after["width"] / 4 == pytest.approx(x + 40, abs=4)


def test_picks_are_saved_at_once_and_shared_between_tabs(run, address, open_page):
    first, second, third = curated_ids(run)[:3]
    one, other = open_page(address), open_page(address)
    pick(one, first)
    pick(other, second)
    pick(one, third)
    assert run.picks_path.read_text().split() == [first, second, third]
    expect(pick_button(other, first)).to_have_attribute("aria-pressed", "true")
    pick(other, first)
    assert run.picks() == [second, third]
    one.reload()
    expect(one.locator('.pick[aria-pressed="true"]')).to_have_count(2)


def test_a_card_can_be_picked_before_the_list_has_arrived(run, address, open_page):
    first = curated_ids(run)[0]
    page = open_page("about:blank")
    page.route(re.compile("/api/rows"), lambda held: None)
    page.goto(address)
    pick(page, first)
    assert run.picks() == [first]
    frame, picture = (card(page, first).locator(part).bounding_box() for part in (".frame", "img"))
    assert picture["width"] <= frame["width"]


def test_picks_survive_a_killed_server_and_so_do_those_made_while_it_is_down(run, open_page, complaints):
    first, second = curated_ids(run)[:2]
    with browsing(run.path, "--port", 0) as (process, address):
        page = open_page(address)
        pick(page, first)
        process.kill()
        process.wait()
    assert run.picks() == [first]
    pick_button(page, second).click()
    expect(page.locator("#toast")).to_contain_text("keeps the pick")
    with page.expect_response(re.compile("/api/pick")), browsing(run.path, "--port", urlsplit(address).port):
        page.wait_for_function("() => Object.values(localStorage).every((kept) => !kept.includes('picked'))")
        page.close()
    assert run.picks() == [first, second]
    complaints[:] = [line for line in complaints if "net::ERR_" not in line]  # from while it was down


def test_the_whole_catalog_is_reachable_with_few_cards_in_the_page(run, address, open_page):
    catalog = run.catalog().sort_values("score", ascending=False, kind="stable")
    page = open_page(f"{address}#scope=all")
    expect(page.locator("[data-id]").first).to_have_attribute("data-id", catalog["id"].iloc[0])
    page.keyboard.press("ArrowRight")
    page.keyboard.press("End")
    expect(card(page, catalog["id"].iloc[-1])).to_be_in_viewport()
    assert page.locator(".card").count() < 60 < len(catalog)

    parent = run.pick(catalog["parent"][catalog["parent"].isin(catalog["id"])].iloc[0])
    page.get_by_role("button", name=re.compile("^Picks")).click()
    expect_cards(page, [parent])
    card(page, parent).get_by_role("link").click()
    page.get_by_role("button", name="Children").click()
    expect_cards(page, catalog[catalog["parent"] == parent]["id"])

    reason = catalog["reject"].mode()[0]
    page.get_by_text("Why the rest fell out").click()
    page.locator(f'#rejections [title="{reason}"] button').click()
    rejected = catalog[catalog["reject"] == reason]["id"]
    expect(page.locator("[data-id]").first).to_have_attribute("data-id", rejected.iloc[0])
    expect(card(page, rejected.iloc[0])).to_contain_text(REASONS[reason], ignore_case=True)


def test_downloads_relatives_and_the_way_to_the_explorer(run, address, open_page):
    row = run.curated()[0]
    page = open_page(address)
    card(page, row["id"]).get_by_role("link").click()
    for name, mark in (("SVG", b"<svg"), ("PDF", b"%PDF"), ("HPGL", b"PD"), ("G-code", b"G1")):
        with page.expect_download() as download:
            page.get_by_role("button", name=f"Download {name}").click()
        assert download.value.suggested_filename == f"{row['id']}.{name.lower().replace('-', '')}"
        assert mark in download.value.path().read_bytes()

    expect(page.locator("#angle-strip [aria-current]")).to_have_attribute("value", row["id"])
    page.locator("#angle-strip [aria-current] + button").click()
    turned = Recipe.parse(row["recipe"]).with_setting("angle", round(row["angle"] + 1, 9))
    expect(page.locator("#view-recipe")).to_have_text(str(turned))

    page.get_by_role("button", name="More like this").click()
    page.locator("#similar-strip button").first.click()
    expect(page.locator("#view-recipe")).not_to_have_text(str(turned))
    mutant = Recipe.parse(page.locator("#view-recipe").text_content())
    with page.expect_response(re.compile("/api/pick")):
        page.locator("#view-pick").click()
    assert [run.recipe(identity) for identity in run.picks()] == [mutant]

    page.get_by_role("link", name="Open in the Explorer").click()
    expect(page.locator(".rule").first).to_be_visible()
    assert Recipe.parse(page.locator("#text").input_value()) == mutant


def test_a_growing_run_fills_in_and_a_new_run_can_be_switched_to(run, address, open_page):
    page = open_page(f"{address}#scope=all&sort=iterations")
    expect(page.locator("#summary")).to_contain_text("900 tried")
    table = run.parts.read()
    late = type(table).from_pylist(
        [table.to_pylist()[0] | {"id": "latecomer", "iterations": 9999}], table.schema
    )
    CatalogWriter(run.parts).save([late], replace(run.parts.progress(), tried=901))
    expect(page.locator("#summary")).to_contain_text("901 tried")
    expect(page.locator("[data-id]").first).to_have_attribute("data-id", "latecomer")

    shutil.copytree(run.path, run.path.with_name("later & better"))
    page.get_by_label("Run", exact=True).select_option("later & better")
    expect(page.get_by_role("heading", level=1)).to_have_text("later & better")


def test_markup_in_names_and_recipes_shows_as_text(run, open_page):
    names = ("recipe", "rules", "parent", "origin", "family")
    rows = [run.curated()[0] | dict.fromkeys(names, MARKUP)]
    summary = {"tried": 2, "passed": 1, "rejected": {MARKUP: 1}, "seconds": 1.0}
    run.sheet_path.write_text(contact_sheet(MARKUP, rows, run.page, summary), "utf-8")
    page = open_page(run.sheet_path.as_uri())
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    page.locator(".frame").click()
    expect(page.locator("#view-recipe")).to_have_text(MARKUP)
    expect(page.locator("#view-ancestry")).to_contain_text(MARKUP)
    assert page.locator("b, [onerror]").count() == 0
    assert page.title() == f"{MARKUP} · lsys-gen"


def test_on_a_phone_it_fits_and_works_by_touch(run, address, open_page):
    first = curated_ids(run)[0]
    page = open_page(address, **PHONE)
    with page.expect_response(re.compile("/api/pick")):
        pick_button(page, first).tap()
    assert run.picks() == [first]
    assert page.evaluate("() => document.documentElement.scrollWidth") == 375
    card(page, first).get_by_role("link").tap()
    expect(page.locator("#paper")).to_be_visible()
    expect(page.locator("#view-ancestry li").first).to_be_attached()
    assert page.locator("#large-view").evaluate("(view) => view.scrollWidth") == 375

    before = page.locator("#paper").bounding_box()["width"]
    touch = page.context.new_cdp_session(page)
    for kind, gap in (("touchStart", 30), ("touchMove", 60), ("touchMove", 90), ("touchEnd", 0)):
        fingers = [{"x": 187 + side * gap, "y": 280, "id": side + 1} for side in (-1, 1) if gap]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    page.wait_for_function("(width) => paper.getBoundingClientRect().width > 2.9 * width", arg=before)
