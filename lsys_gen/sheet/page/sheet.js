// The contact sheet, the same on disk and served. The two differ only in the `run` they hand to it:
//
//   scopes, counts, facets, summary, picks    what there is to show; `picks` is a Set of IDs
//   list(query, start, count)                 a promise of {total, rows}
//   thumbnail(row, pixels), picture(row)      addresses; no picture if the row cannot be drawn
//   find(id), estimate(row), ancestry(row)    promises, for the large view
//   atAngle(angle, step)                      a promise of the nearest row of an angle sweep, or of the next
//   all of Marks, plotCommand, learns         picking and disliking; `learns` if it can sort by taste
//   events                                    "picks" when they change, "grown" when the run has

import { followAngleChart } from "./angle-chart.js";
import { startCulling } from "./culling.js";
import { button, byId, closeMenusWhenLeft, copyText, data, el, remembered } from "./dom.js";
import { Grid } from "./grid.js";
import { LargeView } from "./large-view.js";
import { Listing } from "./listing.js";
import { Selection } from "./selection.js";
import { showVerdict } from "./side-by-side.js";
import { Toolbar } from "./toolbar.js";
import { followAddress, openOn } from "./view-address.js";
import { counted, duration, figure, reason, subtitle, title, whole } from "./words.js";

const SHORT_ID = 7; // enough to name a drawing in a command

/** Bring the page to life. Returns its large view, for a server to add to. */
export function startSheet(run) {
  const grid = new Grid({
    fill: (card, row, index) =>
      fillCard(card, row, index, run, { sort: toolbar.query.sort, size: grid.cardWidth, selection }),
    open: (index) => view.open(index),
    pick: (row) => run.toggle(row),
    counted: (total, reachable) => {
      const note = gridNote(total, reachable, run, toolbar);
      if (byId("grid-note").textContent !== note) byId("grid-note").textContent = note;
    },
  });
  const view = new LargeView(run, grid);
  const selection = new Selection(grid);
  const listing = new Listing(run);
  const showList = () => {
    const { query } = toolbar;
    listing.begin(query);
    showTray(run, query);
    return grid.show(async (start, count) => {
      const answer = await listing.window(start, count);
      if (query === toolbar.query) toolbar.showAnswer(answer);
      return answer;
    });
  };
  const toolbar = new Toolbar(run, showList);
  let outgrown = false; // the list holds still while the large view steps through it

  run.addEventListener("picks", (event) => {
    grid.repaint();
    toolbar.render();
    showTray(run, toolbar.query);
    // A card unpicked here stays in view, so that a slip can be taken back.
    if (event.detail?.elsewhere && ["picks", "dislikes"].includes(toolbar.query.scope)) grid.refresh();
  });
  run.addEventListener("marked", ({ detail: rows }) => {
    const last = Math.max(grid.current, ...rows.map(({ id }) => grid.indexOf(id)));
    // The large view may turn to the next drawing at once, and in the grid a line should not change by halves.
    const end = byId("large-view").open ? last + 2 : Math.ceil((last + 1) / grid.columns) * grid.columns;
    if (listing.learns && listing.hold(grid.rows.slice(0, Math.min(end, grid.total)))) grid.refresh();
  });
  run.addEventListener("grown", () => {
    showSummary(run, toolbar);
    toolbar.render();
    outgrown = byId("large-view").open;
    if (!outgrown) grid.refresh();
  });
  byId("large-view").addEventListener("close", () => {
    if (outgrown) grid.refresh();
    outgrown = false;
  });
  byId("view-children").addEventListener("click", () => {
    byId("large-view").close();
    toolbar.only({
      scope: run.scopes.includes("all") ? "all" : "curated",
      parent: view.row.name ?? view.row.id,
      unfold: "1",
    });
  });
  byId("copy-command").addEventListener("click", () => copyText(byId("plot-command")));
  for (const name of ["like", "unlike"])
    byId(`${name}-selected`)?.addEventListener("click", () => toolbar.wish(name, selection.take()));
  startCulling(run, { grid, view, selection, listing });
  if (data.angles) followAngleChart(run, (row) => openOn(run, view, grid, row));
  followSize(grid);
  closeMenusWhenLeft();
  showSummary(run, toolbar);
  grid.adopt(location.hash || data.angles ? [] : data.rows);
  followAddress(run, view, grid, showList());
  return view;
}

function fillCard(card, row, index, run, { sort, size, selection }) {
  const part = (name) => card.querySelector(name);
  showVerdict(card, run.verdict(row?.id));
  card.classList.toggle("selected", selection.has(row?.id));
  card.classList.toggle("stacked", Boolean(row?.twins));
  card.classList.toggle("blank", !row);
  card.classList.toggle("unfit", Boolean(row?.reject));
  part(".select").setAttribute("aria-pressed", selection.has(row?.id));
  part(".twins").hidden = !row?.twins;
  part(".twins span").textContent = `+${whole(row?.twins ?? 0)}`;
  part(".twins").title = part(".twins").ariaLabel = `Show its ${counted(row?.twins ?? 0, "twin")}`;
  run.dispatchEvent(new CustomEvent("card", { detail: { card, row } }));
  const filling = row && [row.id, sort, size].join();
  if (card.filling === filling) return;
  card.filling = filling;
  if (card.dataset.id !== row?.id) part("img").removeAttribute("src"); // or the last picture would linger
  if (!row) return void delete card.dataset.id;
  card.dataset.id = row.id;
  card.style.setProperty("--zoom", row.zoom ?? 1);
  part(".frame").href = run.picture(row) ?? run.thumbnail(row);
  part(".frame").title = row.rules ?? "";
  part("img").src = run.thumbnail(row, size);
  part("img").alt = `${title(row)}, ${row.id}`;
  part(".reason").textContent = row.reject ? reason(row.reject) : "";
  part(".rank").textContent = whole(index + 1);
  part(".name").replaceChildren(title(row), " ", el("small", {}, row.id.slice(0, SHORT_ID)));
  const isUnsorted = !sort || sort === "taste";
  part(".value").classList.toggle("kind", isUnsorted && Boolean(row.grammar));
  if (isUnsorted) part(".value").textContent = subtitle(row);
  else part(".value").textContent = typeof row[sort] === "string" ? row[sort].slice(0, 12) : figure(sort, row[sort]);
}

function gridNote(total, reachable, run, { query, filtered }) {
  if (reachable < total)
    return `These are the first ${whole(reachable)} of ${whole(total)}. Filter or reverse the order to reach the rest.`;
  if (total) return "";
  if (filtered) return "Nothing here matches these filters.";
  if (query.scope === "picks") return "No picks yet. Press the ring under a drawing you would plot.";
  if (query.scope === "dislikes") return "No dislikes yet. Press X, or the thumb under a drawing you would not plot.";
  if (run.summary.running) return "The sweep is at work. Drawings appear here as it finds them.";
  if (query.scope === "rejected") return "Nothing was rejected.";
  return run.summary.passed
    ? "This run has no curated drawings."
    : "Nothing passed the filters. See above why they fell out.";
}

function showSummary(run, toolbar) {
  const { tried = 0, passed = 0, seconds, running, rejected = {} } = run.summary;
  const parts = [
    running && "Sweeping",
    `${whole(tried)} tried${seconds ? ` in ${duration(seconds)}` : ""}`,
    `${whole(passed)} passed`,
  ];
  byId("summary").textContent = parts.filter(Boolean).join(" · ");
  byId("summary").classList.toggle("running", Boolean(running));
  const reasons = Object.entries(rejected)
    .filter(([, count]) => count)
    .sort((a, b) => b[1] - a[1]);
  const showThem = (reject) => {
    byId("rejections").open = false;
    toolbar.only({ scope: "rejected", reject });
  };
  byId("rejections").hidden = !reasons.length;
  byId("rejections")
    .querySelector("ul")
    .replaceChildren(
      ...reasons.map(([name, count]) =>
        el(
          "li",
          { title: name },
          run.scopes.includes("rejected")
            ? button({ class: "link", onclick: () => showThem(name) }, reason(name))
            : el("span", {}, reason(name)),
          el("span", {}, whole(count)),
          el("span", { class: "bar", style: `--share: ${count / reasons[0][1]}` }),
        ),
      ),
    );
}

function showTray(run, { scope }) {
  const [marks, noun, command] =
    scope === "dislikes" && run.dislikeCommand
      ? [run.dislikes, "dislike", run.dislikeCommand]
      : [run.picks, "pick", run.plotCommand];
  byId("tray").hidden = !marks.size && !run.canUndo;
  byId("plot-command").hidden = byId("copy-command").hidden = !marks.size;
  byId("tray-count").textContent = counted(marks.size, noun);
  byId("plot-command").textContent = command;
}

function followSize(grid) {
  const slider = byId("size");
  const kept = remembered("card-size", slider.value);
  const apply = () => byId("grid").style.setProperty("--size", `${slider.value}px`);
  slider.value = kept.get();
  apply();
  slider.addEventListener("input", () => {
    kept.set(slider.value);
    apply();
    grid.layOut();
  });
  slider.addEventListener("change", () => grid.repaint());
}
