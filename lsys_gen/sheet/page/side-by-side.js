// Several drawings at once, to choose between. A press on one magnifies the same place in all of them.

import { button, el, icon } from "./dom.js";
import { element, within } from "./elements.js";
import { figure, subtitle, title } from "./words.js";

/** @import { Row, Verdict } from "./marks.js" */
/** @import { SheetRun } from "./culling.js" */

const MOST_ON_PAPER = 6; // any more are too small for a true pen line, and are shown as thumbnails
const NARROW = matchMedia("(max-width: 760px)"); // and so is any on a phone
const THUMBNAIL = 320;

export class SideBySide {
  #dialog = element("compare", HTMLDialogElement);
  #list = element("compare-list");
  #run;
  /** @type {Map<Element, Row>} */
  #rows = new Map();

  /** @param {SheetRun} run */
  constructor(run) {
    this.#run = run;
    run.addEventListener("picks", () => this.#showMarks());
    element("compare-close").addEventListener("click", () => this.#dialog.close());
    this.#dialog.addEventListener("close", () => history.state?.comparing && history.back());
    addEventListener("popstate", () => this.#dialog.close());
    this.#dialog.addEventListener("keydown", (event) => this.#onKey(event));
    this.#list.addEventListener("pointermove", (event) => this.#aim(event));
    this.#list.addEventListener("click", (event) => {
      if (this.#aim(event)) this.#list.classList.toggle("magnified");
    });
  }

  get isOpen() {
    return this.#dialog.open;
  }

  /** The drawing that the keys apply to. */
  get row() {
    const item = this.#list.querySelector("li:focus-within");
    return item ? this.#rows.get(item) : undefined;
  }

  /**
   * @param {Row[]} rows
   * @param {string} heading
   */
  open(rows, heading = "Side by side") {
    const onPaper = rows.length <= MOST_ON_PAPER;
    this.#rows = new Map(rows.map((row) => [this.#item(row, onPaper), row]));
    this.#list.className = onPaper ? "compared papers" : "compared";
    this.#list.style.setProperty("--across", String(rows.length === 4 ? 2 : Math.min(rows.length, 3)));
    this.#list.replaceChildren(...this.#rows.keys());
    element("compare-name").textContent = heading;
    this.#showMarks();
    if (!this.isOpen) history.pushState({ comparing: true }, "");
    this.#dialog.showModal();
    this.#list.querySelector("li")?.focus();
  }

  /**
   * @param {Row} row
   * @param {boolean} onPaper
   * @returns {HTMLElement}
   */
  #item(row, onPaper) {
    const paper = onPaper && !NARROW.matches && this.#run.picture(row);
    const src = paper || this.#run.thumbnail(row, onPaper ? 2 * THUMBNAIL : THUMBNAIL);
    const facts = [subtitle(row), row.plot_time != null && figure("plot_time", row.plot_time)];
    const toggle = (/** @type {Verdict} */ verdict) => () => this.#run.toggle(row, verdict);
    return el(
      "li",
      { tabindex: 0, "data-compared": row.id },
      el(
        "div",
        { class: onPaper ? "window" : "window frame", style: `--zoom: ${row.zoom ?? 1}` },
        el("img", { src, alt: `${title(row)}, ${row.id}`, draggable: "false", loading: "lazy" }),
      ),
      el(
        "div",
        { class: "caption" },
        el("span", { class: "name" }, title(row), " ", el("small", {}, row.id.slice(0, 7))),
        el("span", {}, facts.filter(Boolean).join(" · ")),
        button({ class: "dislike", "aria-label": "Dislike", onclick: toggle("dislike") }, icon("dislike")),
        button({ class: "pick", "aria-label": "Pick", onclick: toggle("pick") }, icon("tick")),
      ),
    );
  }

  #showMarks() {
    for (const [item, { id }] of this.#rows) showVerdict(item, this.#run.verdict(id));
  }

  /**
   * Centre the magnifier on the pointer. Returns whether that is over a paper.
   * @param {MouseEvent} event
   */
  #aim(event) {
    const box = within(event, ".papers .window")?.getBoundingClientRect();
    if (!box) return false;
    const shares = [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
    this.#list.style.setProperty("--at", shares.map((share) => `${100 * share}%`).join(" "));
    return true;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const item = this.#list.querySelector("li:focus-within");
    const next = { ArrowLeft: item?.previousElementSibling, ArrowRight: item?.nextElementSibling }[event.key];
    if (next instanceof HTMLElement && !event.altKey) next.focus();
  }
}

/**
 * Show a verdict on a card and its two buttons.
 * @param {Element} card
 * @param {Verdict} verdict
 */
export function showVerdict(card, verdict) {
  card.classList.toggle("picked", verdict === "pick");
  card.classList.toggle("disliked", verdict === "dislike");
  for (const name of ["pick", "dislike"])
    card.querySelector(`.${name}`)?.setAttribute("aria-pressed", String(verdict === name));
}
