import hashlib
import shutil
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pandas as pd
import pytest
from safetensors.numpy import save_file

import lsys_gen
from lsys_gen.critic import model
from lsys_gen.curation.likeness import NUMBERS, Likenesses, packed
from lsys_gen.runs import Run, reviewing, runner, summary
from lsys_gen.runs.curating import Curator
from lsys_gen.runs.executors import Failed, LocalExecutor
from lsys_gen.runs.reviews import REVIEWS, Reviews
from tests.critic.helpers import random_weights
from tests.runs.helpers import assert_same_run, catalog

SWEEP = ("--seed", 5, "--count", 500, "--keep", 6, "--max-segments", 4000, "--workers", 1)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("the model")
    save_file(random_weights(), made / model.FILE)
    return made


@pytest.fixture(autouse=True)
def small(monkeypatch, folder):
    """A critic that takes the random model, and to which 400 rows are a long sweep."""
    monkeypatch.setattr(model, "SHA256", hashlib.sha256((folder / model.FILE).read_bytes()).hexdigest())
    for name, value in {"SOONEST": 400, "STRETCH": 200, "NOMINEES": 8}.items():
        monkeypatch.setattr(reviewing, name, value)
    monkeypatch.setattr(summary, "SOONEST", 400)


@pytest.fixture(scope="module")
def unreviewed(tmp_path_factory):
    out = tmp_path_factory.mktemp("plain") / "run"
    return lsys_gen.sweep(seed=5, count=500, keep=6, max_segments=4000, workers=1, out=out)


@pytest.fixture
def run(unreviewed, tmp_path):
    return shutil.copytree(unreviewed, tmp_path / "run")


@pytest.fixture
def hub(monkeypatch, tmp_path, folder):
    """Stands in for Hugging Face. It has the model once `files` does, and lists the downloads."""

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            body = server.files.get(self.path)
            self.send_response(200 if body else 404)
            self.send_header("Content-Length", len(body or b""))
            self.send_header("ETag", f'"{model.SHA256}"')
            self.send_header("X-Repo-Commit", model.REVISION)
            self.end_headers()
            return body

        def do_GET(self):
            if body := self.do_HEAD():
                server.downloads.append(self.path)
                self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.downloads = {}, []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        for name in ("HF_HOME", "HF_HUB_CACHE"):
            monkeypatch.setenv(name, str(tmp_path / "hub"))
        monkeypatch.delenv("HF_HUB_OFFLINE", raising=False)
        yield server
        server.shutdown()


def shown(run):
    return [row["id"] for row in Run.open(run).curated()]


def likeness(name):
    """One that is far from that of any other name."""
    return hashlib.sha384(name.encode()).digest()


def review(run, appeals, rows=500, look=likeness):
    Reviews().extended({one: (appeal, look(one)) for one, appeal in appeals.items()}, rows).write(run)


def good_rows(run):
    return catalog(run).query("reject.isna() and pinwheel == 0 and score > 0.55")


def test_a_sweep_is_reviewed_as_it_goes_and_its_catalog_stays_the_same(
    cli, run, folder, monkeypatch, tmp_path
):
    monkeypatch.setattr(runner, "FIRST_REFRESH_SECONDS", 0.2)
    monkeypatch.setattr(runner, "LONGEST_REFRESH_SECONDS", 0.2)
    swept = cli("sweep", *SWEEP, "--critic", folder, "--out", "reviewed")
    reviews = Reviews.read(tmp_path / "reviewed")
    assert (swept.status, reviews.rows, len(reviews.table)) == (0, 500, 8 + 8 + 4)
    assert "The critic chose among the best 20." in swept.err
    assert len(set(reviews.table["appeal"].to_pylist())) > 1

    assert cli("curate", run, "--critic", folder).status == 0
    assert Reviews.read(run) == reviews
    assert_same_run(run, tmp_path / "reviewed")


def test_whole_stretches_are_reviewed_by_workers_that_have_other_work(run, folder):
    opened, workers = Run.open(run), LocalExecutor(1)
    reviewer = reviewing.Reviewer(opened, opened.record.settings.updated({"critic": folder}))
    reviewer.keep_up(workers)
    workers.close()
    reviews, ids = Reviews.read(run), catalog(run)["id"]
    assert reviews.rows == 400
    places = pd.Index(ids).get_indexer(reviews.table["id"].to_pylist())
    assert (places // 200).tolist() == [0] * 8 + [1] * 8


def test_the_sheet_follows_the_critic_unless_it_is_off_or_the_score_is_not_ours(cli, run):
    before, rows = shown(run), good_rows(run)
    designed = rows["genes"].notna() & rows["recipe"].str.contains("(", regex=False)  # so not a preset's look
    liked = rows[designed & ~rows["id"].isin(before)].nsmallest(1, "score").iloc[0]
    review(run, dict.fromkeys(rows["id"], 0.6) | {before[0]: 0.2, liked["id"]: 1.2})
    assert cli("curate", run).status == 0
    assert shown(run)[0] == liked["id"]
    assert before[0] not in shown(run)
    assert Run.open(run).curated()[0]["score"] == liked["score"]

    assert cli("curate", run, "--critic", "OFF").status == 0
    assert shown(run) == before
    for other in (
        ("--score", "2 * score"),
        ("--weight", "order=1.01"),
        ("--where", f"id != '{liked['id']}'"),
    ):
        assert cli("curate", run, *other).status == 0
        assert liked["id"] not in shown(run)


@pytest.mark.parametrize(("apart", "places"), [(0.1, 1), (0.5, 3), (0.7, 6)])
def test_what_the_critic_sees_as_one_look_takes_few_places_however_it_appeals(cli, run, apart, places):
    rows = good_rows(run)["id"].tolist()
    assert cli("curate", run, "--keep", 12).status == 0
    favourites = shown(run)[:6]

    def look(one):
        return (
            packed(np.eye(NUMBERS)[favourites.index(one)] * apart / 2**0.5)
            if one in favourites
            else likeness(one)
        )

    review(run, dict.fromkeys(rows, 0.6) | dict.fromkeys(favourites, 1.2), look=look)
    assert cli("curate", run, "--keep", 12).status == 0
    assert (len(shown(run)), len(set(favourites) & set(shown(run)))) == (12, places)


def test_a_sheet_is_filled_even_if_the_critic_has_seen_only_twins(cli, run):
    review(run, dict.fromkeys(shown(run), 0.8), look=lambda _: likeness("all"))
    assert cli("curate", run).status == 0
    assert len(shown(run)) == 6


def test_no_look_of_the_critic_gets_too_many_places_in_any_order():
    for seed in range(20):
        rng = np.random.default_rng(seed)
        points = np.pad(rng.uniform(-0.9, 0.9, (200, 3)), ((0, 0), (0, NUMBERS - 3)))
        known = [packed(one) if at % 7 else None for at, one in enumerate(points)]
        sheet, chosen = Likenesses(known, [None] * len(known), 3), []
        while (left := sheet.welcome & sheet.known).any():
            chosen.append(rng.choice(np.flatnonzero(left)))
            sheet.add(chosen[-1])
        apart = np.linalg.norm(points[chosen, None] - points[chosen], axis=2)
        assert all(at % 7 for at in chosen)
        assert (apart < 0.58).sum(axis=1).max() == 3
        assert (apart < 0.34).sum(axis=1).max() == 1


def test_reviews_that_come_after_their_rows_were_read_give_the_same_sheet(run):
    curator, ids = Curator(Run.open(run)), catalog(run)["id"]
    plain = curator.refresh().table
    for rows in (400, 500):
        review(run, {one: 0.5 + at % 50 / 100 for at, one in ids[:rows:3].items()}, rows)
        assert plain != curator.refresh().table == Curator(Run.open(run)).refresh().table
    (run / REVIEWS).unlink()
    assert curator.refresh().table == plain


def test_reviews_of_a_small_part_of_a_run_have_no_say(cli, run):
    before = shown(run)
    review(run, {before[0]: 0.2}, rows=200)
    curated = cli("curate", run)
    assert shown(run) == before
    assert (
        f"by the score alone. To have the critic choose:\n  lsys-gen curate {run} --critic on" in curated.err
    )


def test_damaged_reviews_are_named_and_made_again(cli, run, folder):
    (run / REVIEWS).write_text("oops")
    assert "reviews.parquet is damaged" in cli("curate", run, "--critic", folder).err
    assert Reviews.read(run).rows == 500


def test_the_reviews_of_another_critic_are_named_and_made_again(cli, run, folder, monkeypatch):
    before = shown(run)
    with monkeypatch.context() as earlier:
        earlier.setattr("lsys_gen.critic.version", lambda: 7)
        review(run, {before[0]: 0.01})
    done = cli("curate", run)
    assert "another version of the critic" in done.err and "--critic on" in done.out + done.err
    assert shown(run) == before
    cli("curate", run, "--critic", folder)
    assert len(Reviews.read(run).table) > 1


def test_the_model_is_downloaded_once(cli, run, hub, folder):
    hub.files[f"/{model.REPOSITORY}/resolve/{model.REVISION}/{model.FILE}"] = (
        folder / model.FILE
    ).read_bytes()
    assert "Downloading the critic" in cli("sweep", run).err
    again = cli("sweep", run, "--count", 520)
    assert "Downloading" not in again.err
    assert (len(hub.downloads), Reviews.read(run).rows) == (1, 520)


def test_without_the_model_a_sweep_says_so_and_goes_by_the_score(cli, run, hub):
    before, swept = shown(run), cli("sweep", run)
    assert (swept.status, shown(run)) == (0, before)
    assert "Going on without the critic: the critic's model could not be downloaded" in swept.err
    assert "by the score alone" in swept.err
    assert cli("curate", run, "--critic", "on").status == 1


@pytest.mark.parametrize(("content", "cause"), [(None, "cannot read"), ("<html>", "not the critic's model")])
def test_a_folder_without_the_model_is_refused_before_the_sweep_starts(cli, tmp_path, content, cause):
    if content:
        (tmp_path / model.FILE).write_text(content)
    refused = cli("sweep", *SWEEP, "--critic", tmp_path, "--out", "new")
    assert (refused.status, cause in refused.err, (tmp_path / "new").exists()) == (2, True, False)


def test_a_stop_saves_no_half_of_a_stretch(run, folder):
    opened = Run.open(run)
    settings = opened.record.settings.updated({"critic": folder, "workers": 1})
    with closing(LocalExecutor(1)) as workers:
        reviewing.Reviewer(opened, settings, stop=(run / REVIEWS).exists).finish(workers)
    assert (Reviews.read(run).rows, len(Reviews.read(run).table)) == (200, 8)


def test_drawings_that_a_worker_fails_on_are_passed_over_with_a_word(cli, run, folder, monkeypatch):
    def first_fails(self, errands, stop):
        return [
            [(0.8, likeness("all"))] * len(one.args[1]) if at or len(errands) == 1 else Failed("no room")
            for at, one in enumerate(errands)
        ]

    monkeypatch.setattr(LocalExecutor, "run_errands", first_fails)
    assert "passed over 6 drawings, since it failed: no room" in cli("curate", run, "--critic", folder).err
    assert len(Reviews.read(run).table) == 2 + 2 + 4
