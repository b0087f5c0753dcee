// Folding the code that only sets up, draws or calls a card, and the one switch that shows it all.
import { browserMemory, element, isCode, quietly } from "./cells.js";

const everyPage = new Set();

export class Folding {
  #foldable = new Set();
  #switch = null;

  constructor(panel, Widget) {
    Object.assign(this, { panel, Widget });
    everyPage.add(this);
    panel.disposed.connect(() => everyPage.delete(this));
  }

  /** Fold the cells that are new. One that the student has opened stays open. */
  update(judged) {
    for (const [cell, { role }] of judged) {
      if (role === "calculation" || this.#foldable.has(cell)) continue;
      this.#foldable.add(cell);
      quietly(this.panel, () => (cell.inputHidden = !browserMemory.get("show-code")));
    }
    if (this.#foldable.size) this.#switch ??= this.#addSwitch();
  }

  label(cell) {
    cell.toggleClass("al-folded", isCode(cell) && cell.inputHidden);
  }

  #addSwitch() {
    const input = element("input", { type: "checkbox", checked: !!browserMemory.get("show-code") });
    input.setAttribute("role", "switch");
    input.addEventListener("change", () => {
      browserMemory.set("show-code", input.checked);
      for (const folding of everyPage) folding.#showAll(input.checked);
    });
    const node = element("div", { className: "al-switch" }, element("label", {}, input, "Show code"));
    this.panel.toolbar.insertItem(0, "actuarial-lab-code", new this.Widget({ node }));
    return input;
  }

  #showAll(shown) {
    if (this.#switch) this.#switch.checked = shown;
    quietly(this.panel, () => {
      for (const cell of this.#foldable) if (!cell.isDisposed) cell.inputHidden = !shown;
    });
  }
}
