// Opening a solution under its link. The cells are real ones, but are not saved unless the student changes them.
import { findCell, idOf, insertCells, quietly, textOf } from "./cells.js";

const SHOWN = "shown-"; // as in course/shipped.py
const TARGET = /\]\((?:\.\.\/)*solutions\/([^)#]+\.ipynb)#cell-id=([\w-]+)\)/;

const targetOf = (cell) => cell.model.type === "markdown" && TARGET.exec(textOf(cell));
const linkIn = (cell) => cell.node.querySelector(".jp-RenderedMarkdown a[href*='cell-id=']");

export class Solutions {
  /** For the id of each link's cell, the id and text of each cell that stands open below it. */
  #open = new Map();
  #busy = new Set();

  constructor(panel, lab, { onChange, onSeen }) {
    Object.assign(this, { panel, lab, onChange, onSeen });
    panel.node.addEventListener("click", (event) => this.#onClick(event), true);
  }

  get openIds() {
    return [...this.#open.keys()];
  }

  async reopen(ids) {
    const cells = ids.map((id) => findCell(this.panel, id)).filter((cell) => cell && targetOf(cell));
    await Promise.allSettled(cells.map((cell) => this.#show(cell)));
  }

  /** Forget solutions whose cells are gone, as after the notebook is read from disk again. */
  prune() {
    for (const [id, shown] of this.#open) {
      if (!shown.some((cell) => findCell(this.panel, cell.id))) this.#open.delete(id);
    }
  }

  /** Set a solution's cell apart, and make a link say what a press on it will do. */
  label(cell) {
    cell.toggleClass("al-shown", idOf(cell).startsWith(SHOWN));
    const link = targetOf(cell) && linkIn(cell);
    const open = this.#open.has(idOf(cell));
    if (!link || link.getAttribute("aria-expanded") === String(open)) return;
    link.dataset.alLabel ??= link.textContent;
    link.textContent = open ? link.dataset.alLabel.replace(/^open/i, "Hide") : link.dataset.alLabel;
    link.classList.add("al-solution-link");
    link.setAttribute("aria-expanded", open);
  }

  async #onClick(event) {
    const link = event.target.closest("a");
    const cell = link && this.panel.content.widgets.find(({ node }) => node.contains(link));
    if (!cell || !targetOf(cell) || link !== linkIn(cell)) return;
    event.preventDefault();
    event.stopPropagation();
    // The second half of a double click would shut what the first has opened.
    if (event.detail > 1 || this.#busy.has(cell)) return;
    this.#busy.add(cell);
    if (this.#open.has(idOf(cell))) this.#hide(cell);
    else await this.#show(cell).catch(() => this.#openFullCopy(cell));
    this.#busy.delete(cell);
    this.label(cell);
    this.onChange();
  }

  async #show(link) {
    const [, notebook, cell] = targetOf(link);
    const { cells: originals, problem } = await this.lab.askServer("solution", {
      notebook: decodeURIComponent(notebook),
      cell,
    });
    if (!originals.length) throw new Error("This release has no such solution");
    const freeId = (id) => (findCell(this.panel, id) ? freeId(`${id}-2`) : id);
    const cells = originals.map((original) => ({ ...original, id: freeId(SHOWN + original.id) }));
    this.#open.set(idOf(link), cells);
    if (problem) this.onSeen(problem);
    quietly(this.panel, () => insertCells(this.panel, idOf(link), cells, { undoable: false }));
    this.label(link);
  }

  #hide(link) {
    const { sharedModel } = this.panel.context.model;
    const unchanged = ({ id, source }) =>
      sharedModel.cells.findIndex((cell) => cell.id === id && cell.source === source);
    quietly(this.panel, () => {
      for (const cell of this.#open.get(idOf(link))) {
        const place = unchanged(cell);
        if (place >= 0) sharedModel.transact(() => sharedModel.deleteCell(place), false);
      }
    });
    this.#open.delete(idOf(link));
  }

  async #openFullCopy(link) {
    const address = /\]\(([^)#]+)(#[^)]+)\)/.exec(targetOf(link)[0]);
    const path = await this.panel.context.urlResolver.resolveUrl(address[1]);
    await this.lab.commands.execute("rendermime:handle-local-link", { path: decodeURIComponent(path), id: address[2] });
  }
}
