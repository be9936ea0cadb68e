// One drawing on its paper at true pen width, with what is known about it.

import { button, byId, copyText, data, el, isTyping } from "./dom.js";
import { PanZoom } from "./pan-zoom.js";
import { capital, decimal, distance, duration, figure, label, reason, subtitle, title, whole } from "./words.js";

const SAID_ELSEWHERE = new Set(["angle", "offset", "iterations", "width", "height"]);
const NOT_A_SHARE = new Set(["dimension", "length", "segments", "symbols", "ink", "folds"]);

/** A small picture that can be pressed. */
export function small(source, attributes, caption) {
  return button(
    { class: "small", ...attributes },
    el("span", { class: "frame" }, el("img", { src: source, alt: "" })),
    caption,
  );
}

/** Sends `shown` whenever it turns to another drawing. */
export class LargeView extends EventTarget {
  row;
  signal; // aborts when the view turns away, for requests made about `row`
  #dialog = byId("large-view");
  #run;
  #grid;
  #index = 0;
  #beside = null;
  #leaving;
  #panZoom;
  #drawnAt = 1;

  constructor(run, grid) {
    super();
    this.#run = run;
    this.#grid = grid;
    this.#panZoom = new PanZoom(byId("stage"), (view, settled) => this.#place(view, settled));
    byId("view-close").addEventListener("click", () => this.#dialog.close());
    byId("view-back").addEventListener("click", () => this.#step(-1));
    byId("view-next").addEventListener("click", () => this.#step(1));
    byId("view-pick").addEventListener("click", () => run.toggle(this.row));
    byId("copy-recipe").addEventListener("click", () => copyText(byId("view-recipe")));
    byId("paper").addEventListener("load", () => this.#onPicture());
    byId("paper").addEventListener("error", () => this.#cannotShow("Its picture could not be loaded."));
    this.#dialog.addEventListener("keydown", (event) => this.#onKey(event));
    this.#dialog.addEventListener("close", () => {
      if (this.#dialog.open) return;
      this.#leaving.abort();
      grid.focus(this.#index);
    });
    run.addEventListener("picks", () => this.#markPick());
  }

  /** Show the grid's drawing at this place. */
  async open(index) {
    if (index < 0 || index >= this.#grid.total) return;
    this.#index = index;
    this.#beside = null;
    const row = await this.#grid.row(index);
    if (!row || index !== this.#index) return;
    if (!this.#dialog.open) this.#dialog.showModal();
    byId("view-place").textContent = `${whole(index + 1)} of ${whole(this.#grid.total)}`;
    byId("view-back").disabled = index === 0;
    byId("view-next").disabled = index === this.#grid.total - 1;
    this.show(row);
  }

  /** Open on a drawing that the grid lacks. `beside(row, way)`, if given, finds the one before or after. */
  openApart(row, beside) {
    this.#beside = beside;
    if (!this.#dialog.open) this.#dialog.showModal();
    byId("view-place").textContent = "";
    byId("view-back").disabled = !beside;
    byId("view-next").disabled = false;
    return this.show(row);
  }

  async #step(way) {
    if (!this.#beside) return this.open(this.#index + way);
    const { signal } = this;
    const row = await this.#beside(this.row, way).catch(() => null);
    if (row && !signal.aborted) this.show(row);
  }

  /** Show any drawing, in the grid or not. */
  async show(row) {
    this.#leaving?.abort();
    this.#leaving = new AbortController();
    const signal = (this.signal = this.#leaving.signal);
    this.row = row;
    byId("stage").focus({ preventScroll: true }); // the control that was pressed may be about to go
    this.#dialog.scrollTop = 0;
    this.#describe(row);
    if (this.#run.estimate) this.#describePlot(row, {});
    byId("view-ancestry").replaceChildren();
    byId("view-problem").hidden = true;
    byId("paper").style.visibility = "hidden";
    const picture = this.#run.picture(row);
    if (picture) byId("paper").src = picture;
    else this.#cannotShow(`${reason(row.reject)}.`);
    this.dispatchEvent(new Event("shown"));
    const ifCurrent = (use) => (answer) => signal.aborted || use(answer);
    const failed = ifCurrent((error) => this.#run.estimate && this.#describePlot(row, { problem: error.message }));
    this.#run.ancestry(row, signal).then(
      ifCurrent((line) => this.#describeAncestry(line)),
      failed,
    );
    if (picture && this.#run.estimate)
      this.#run.estimate(row, signal).then(
        ifCurrent((plot) => this.#describePlot(row, plot)),
        failed,
      );
  }

  #describe(row) {
    const settings = [subtitle(row), row.iterations != null && `${row.iterations} iterations`];
    byId("view-name").textContent = title(row);
    byId("view-id").textContent = [row.id, ...settings].filter(Boolean).join(" · ");
    byId("view-recipe").replaceChildren(
      ...row.recipe.split(/(?<=[;,] )/).map((statement) => el("span", {}, statement)),
    );
    byId("paper").alt = `The drawing of ${row.recipe}`;
    byId("view-reject").hidden = !row.reject;
    byId("view-reject").textContent = row.reject ? rejection(row.reject) : "";
    const names = this.#run.facets.metrics.filter((name) => row[name] != null && !SAID_ELSEWHERE.has(name));
    byId("view-metrics").replaceChildren(...names.map((name) => metric(name, row[name])));
    this.#markPick();
  }

  #describePlot(row, { seconds, ink, travel, strokes, rough, problem }) {
    const { width, height, pen } = data.page;
    const scale = millimetresPerStep(row);
    const lines = [
      [
        "Plot time",
        problem ?? (seconds == null ? "…" : `${rough ? "at least" : "about"} ${duration(seconds)}`),
      ],
      [
        "Ink",
        ink == null
          ? "…"
          : distance(ink) + (strokes ? ` in ${whole(strokes)} stroke${strokes > 1 ? "s" : ""}` : ""),
      ],
      travel != null && ["Pen-up travel", distance(travel)],
      scale && ["Drawing", `${whole(row.width * scale)} × ${whole(row.height * scale)} mm`],
      ["Paper and pen", `${whole(width)} × ${whole(height)} mm, ${decimal(pen)} mm`],
    ];
    byId("view-paper").replaceChildren(
      ...lines.filter(Boolean).flatMap(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]),
    );
  }

  /** `line` runs from the parent back to the source: rows, or `{name}` where no row is at hand. */
  #describeAncestry(line) {
    const items = line.map((elder, step) => {
      const kin =
        step === 0 ? "Parent" : step === line.length - 1 ? "Source" : `${step + 1} generations back`;
      const name = elder.name === "invented" ? "Invented from nothing" : `${kin}: ${elder.name ?? elder.id}`;
      const picture =
        elder.id &&
        small(this.#run.thumbnail(elder, 56), { "aria-label": name, onclick: () => this.show(elder) });
      picture?.style.setProperty("--zoom", elder.zoom ?? 1);
      return el(
        "li",
        {},
        picture,
        el("div", {}, name, elder.rules && el("code", { title: elder.rules }, elder.rules)),
      );
    });
    byId("view-ancestry").replaceChildren(
      ...(items.length ? items : [el("li", { class: "note" }, "It has no parent.")]),
    );
  }

  #markPick() {
    byId("view-pick").setAttribute("aria-pressed", this.#run.picks.has(this.row?.id));
  }

  #cannotShow(why) {
    byId("paper").style.visibility = "hidden";
    byId("view-problem").textContent = why;
    byId("view-problem").hidden = false;
  }

  #onPicture() {
    const { naturalWidth, naturalHeight, style } = byId("paper");
    this.#panZoom.setPaper(naturalWidth, naturalHeight);
    if (style.visibility) this.#panZoom.fit();
    else this.#place(this.#panZoom.view, true); // a print of the same drawing keeps the zoom
    style.visibility = byId("view-problem").hidden ? "" : "hidden";
  }

  /** During a gesture the last rendering is stretched; it is rendered afresh when the gesture pauses. */
  #place({ x, y, width, height, scale }, settled) {
    const { style } = byId("paper");
    if (settled) {
      this.#drawnAt = scale;
      Object.assign(style, { width: `${width}px`, height: `${height}px` });
    }
    style.willChange = settled ? "" : "transform";
    style.transform = `translate(${Math.round(x)}px, ${Math.round(y)}px) scale(${scale / this.#drawnAt})`;
  }

  #onKey(event) {
    if (isTyping(event) || event.defaultPrevented) return;
    const picking = event.key.toLowerCase() === "p" || (event.key === " " && event.target === byId("stage"));
    if (event.key === "ArrowLeft") this.#step(-1);
    else if (event.key === "ArrowRight") this.#step(1);
    else if (!picking) return;
    else if (!event.repeat) this.#run.toggle(this.row);
    event.preventDefault();
  }
}

/** The scale at which a row's drawing fits the run's page, or 0 if it was never measured. */
export function millimetresPerStep({ width, height }) {
  const { margin, ...paper } = data.page;
  const room = [paper.width, paper.height].sort((a, b) => a - b).map((side) => side - 2 * margin);
  return width || height ? Math.min(room[0] / Math.min(width, height), room[1] / Math.max(width, height)) : 0;
}

function rejection(name) {
  const limit = data.limits?.[name];
  const filter = limit == null ? "" : ` The filter is ${name} = ${decimal(limit)}.`;
  return `Rejected because it ${data.reasons[name] ?? name}.${filter}`;
}

function metric(name, value) {
  const bar =
    !NOT_A_SHARE.has(name) &&
    value >= 0 &&
    value <= 1 &&
    el("dd", { class: "bar", style: `--share: ${value}` });
  const meaning = data.descriptions[name] && el("dd", { class: "note" }, capital(data.descriptions[name]));
  return el("div", {}, el("dt", {}, label(name)), el("dd", {}, figure(name, value)), meaning, bar);
}
