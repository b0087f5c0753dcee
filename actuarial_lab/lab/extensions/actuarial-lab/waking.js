// Running the lab's own cells from the top, and making each card and explorer live when it is needed.
import { describeStoredPictures } from "./access.js";
import { delay, element, idOf, quietly, textOf } from "./cells.js";
import { isDrawn } from "./drawing.js";
import { NOTE, askKernel } from "./kernel.js";

const WIDGET = "application/vnd.jupyter.widget-view+json";
const [NEAR_LULL, FAR_LULL] = [200, 700];
const LIVE_ROLES = ["card", "explorer", "form"];

const outputsOf = (cell) => cell.model.outputs.toJSON();
const hasWidget = (outputs) => outputs.some((output) => output.data?.[WIDGET]);
const hasError = (outputs) => outputs.some((output) => output.output_type === "error");
const noteOf = (output) => output.data?.[NOTE];

export class Waking {
  /** For each cell that the server has called the lab's own: the text that it judged, and how far the cell has come. */
  #states = new Map();
  #byHand = new Set();
  #near = new Set();
  #watcher;
  #kernel = null;
  #kernelWasDue = false;
  #lastUrgent = 0;
  #seen = [];
  #abandonStep = () => {};
  #working = false;
  #advise = false;

  /** Why nothing can run, or "". */
  trouble = "";

  constructor(panel, onChange) {
    Object.assign(this, { panel, onChange });
    const margins = { root: panel.content.outerNode, rootMargin: "50% 0px 100%" };
    this.#watcher = new IntersectionObserver((entries) => {
      for (const { target, isIntersecting } of entries) this.#near[isIntersecting ? "add" : "delete"](target);
      this.#go();
    }, margins);
    panel.disposed.connect(() => this.#watcher.disconnect());
    for (const type of ["keydown", "pointerdown"]) {
      panel.node.addEventListener(type, () => (this.#lastUrgent = performance.now()), true);
    }
    panel.sessionContext.ready.then(() => {
      this.#kernelWasDue = true;
      this.#go();
    });
  }

  /** Take the server's verdicts: `judged` maps a cell to its role and to the text that the role is for. */
  update(judged, { advise }) {
    const before = this.#states;
    this.#states = new Map();
    for (const [cell, { role, text }] of judged) {
      const known = before.get(cell);
      this.#states.set(cell, known?.text === text ? known : { role, text });
      if (known) continue;
      this.#watcher.observe(cell.node);
      cell.model.outputs.changed.connect(this.#onOutputs, this);
      if (!this.#byHand.has(cell)) this.#showStoredForms(cell);
    }
    // A cell that has come back may hold the names for want of which others failed.
    if ([...judged.keys()].some((cell) => !before.has(cell)) && this.failed.length) this.#forgetRuns();
    this.#advise ||= advise;
    this.#go();
  }

  /** Start again with a new or restarted kernel, or with none. */
  use(kernel) {
    this.#kernel = kernel && { connection: kernel };
    this.#abandonStep();
    this.trouble = "";
    this.#byHand.clear();
    this.#forgetRuns();
    for (const cell of this.panel.content.widgets) if (cell.model.type === "code") this.#showStoredForms(cell);
    this.#go();
  }

  /** This problem's solution is open, and its card must know. The word goes with the solution's own cells. */
  solutionSeen(problemId) {
    this.#seen.push(problemId);
  }

  ranByHand(cell) {
    this.#byHand.add(cell);
    this.#go();
  }

  wasRunByHand(cell) {
    return this.#byHand.has(cell);
  }

  /** Progress may have been made in another tab. */
  refreshProgress() {
    for (const state of this.#states.values()) if (state.showsProgress) state.shown = false;
    this.#go();
  }

  get hasStopped() {
    return this.#kernelWasDue && this.panel.sessionContext.hasNoKernel;
  }

  /** The lab's cells that could not run, most often for want of a name from a cell that waits. */
  get failed() {
    return this.#cells.filter((cell) => this.#states.get(cell).failure && !this.#byHand.has(cell));
  }

  /** In order, the cells whose text is still the one that the server judged. No other is ever run. */
  get #cells() {
    const cells = this.panel.isDisposed ? [] : this.panel.content.widgets;
    return cells.filter((cell) => this.#states.get(cell)?.text === textOf(cell));
  }

  #onOutputs(outputs) {
    if (!outputs.length) setTimeout(() => this.#go());
  }

  #forgetRuns() {
    for (const [cell, { role, text }] of this.#states) this.#states.set(cell, { role, text });
  }

  #showStoredForms(cell) {
    const outputs = outputsOf(cell);
    if (!hasWidget(outputs)) return;
    for (const output of outputs) delete output.data?.[WIDGET];
    this.#replace(cell, outputs);
  }

  #replace(cell, outputs, { trusted = cell.model.trusted } = {}) {
    quietly(this.panel, () => {
      cell.model.outputs.clear();
      cell.model.trusted = trusted;
      for (const output of outputs) cell.model.outputs.add(output);
    });
  }

  #needsShowing(cell) {
    const state = this.#states.get(cell);
    if (state.failure || state.outputs?.length === 0 || cell.model.executionState === "running") return false;
    const outputs = outputsOf(cell);
    if (hasError(outputs)) return !this.#byHand.has(cell);
    if (LIVE_ROLES.includes(state.role)) return !hasWidget(outputs);
    // Stored text and pictures are what the cell gives, so they stay; but not where they may be of an uploaded file.
    const mayDiffer = state.showsProgress || (state.belowForm && !this.#byHand.has(cell));
    return !outputs.length || (mayDiffer && !state.shown);
  }

  /**
   * Code runs from the top, and what is in sight is shown as soon as its cell has run. Then come what is near, the
   * rest of the code, and the cards further off; these give way to the student and to the drawing of the page.
   */
  #nextStep() {
    const cells = this.#cells;
    const unrun = cells.filter((cell) => !this.#states.get(cell).outputs);
    const isNear = (cell) => this.#near.has(cell.node);
    const ready = cells.filter((cell) => this.#states.get(cell).outputs && this.#needsShowing(cell));
    const [nearest] = ready.filter(isNear).sort((a, b) => this.#distance(a) - this.#distance(b));
    if (nearest && this.#distance(nearest) === 0) return () => this.#show(nearest);
    if (unrun.some(isNear)) return () => this.#run(unrun.slice(0, unrun.findLastIndex(isNear) + 1));
    if (nearest) return () => this.#inLull(NEAR_LULL, () => this.#show(nearest));
    if (unrun.length || (this.#advise && !this.#kernel.advised)) return () => this.#run(unrun);
    const card = this.panel.isVisible && ready.find((cell) => this.#states.get(cell).role === "card");
    return card && (() => this.#inLull(FAR_LULL, () => this.#show(card)));
  }

  /** Do `work` if nothing urgent has happened for `lull` ms; otherwise only let a moment pass. */
  #inLull(lull, work) {
    if (!isDrawn(this.panel)) this.#lastUrgent = performance.now();
    return (performance.now() - this.#lastUrgent > lull ? work() : Promise.resolve()).then(() => delay(30));
  }

  #distance(cell) {
    const [box, view] = [cell.node, this.panel.content.outerNode].map((node) => node.getBoundingClientRect());
    return Math.max(0, box.top - view.bottom, view.top - box.bottom);
  }

  async #go() {
    this.#label();
    if (this.#working) return;
    this.#working = true;
    for (let step; this.#kernel && !this.trouble && (step = this.#nextStep()); this.#label()) {
      const kernel = this.#kernel;
      try {
        // A kernel that another tab has restarted never answers.
        await new Promise((done, fail) => {
          this.#abandonStep = done;
          step().then(done, fail);
        });
      } catch (error) {
        // A request dies with its kernel, a moment before the page hears of the restart.
        await delay(500);
        if (kernel === this.#kernel) this.trouble = error.message;
      }
    }
    this.#working = false;
    this.onChange();
  }

  async #run(cells) {
    const kernel = this.#kernel;
    const states = new Map(cells.map((cell) => [cell, this.#states.get(cell)]));
    const run = [...states].map(([cell, { text }]) => ({ id: idOf(cell), text }));
    const seen = this.#seen.splice(0);
    const results = await askKernel(kernel.connection, { run, seen, advise: this.#advise });
    kernel.advised = this.#advise;
    const all = this.#cells;
    const firstForm = all.findIndex((cell) => this.#states.get(cell).role === "form");
    for (const [cell, state] of states) {
      if (cell.isDisposed || !results.has(idOf(cell))) continue;
      Object.assign(state, results.get(idOf(cell)));
      const notes = state.outputs.map(noteOf).filter(Boolean);
      state.showsProgress = notes.some((note) => note.kind === "progress");
      state.belowForm = firstForm >= 0 && all.indexOf(cell) > firstForm;
      const description = notes.find((note) => note.description)?.description;
      if (!description) continue;
      cell.node.dataset.alPicture = description;
      describeStoredPictures(cell);
    }
  }

  async #show(cell) {
    const state = this.#states.get(cell);
    const tickets = state.outputs.flatMap((output) => noteOf(output)?.ticket ?? []);
    const results = await askKernel(this.#kernel.connection, { show: tickets });
    const stillWanted = this.#states.get(cell) === state && this.#cells.includes(cell) && this.#needsShowing(cell);
    if (!stillWanted || results.size < tickets.length) return;
    state.failure = [...results.values()].find((result) => result.failure)?.failure;
    if (state.failure) return;
    const outputs = state.outputs.flatMap((output) => results.get(noteOf(output)?.ticket)?.outputs ?? output);
    // The stored picture stays beside the widget, so that the saved notebook still reads with no kernel.
    const stored = outputsOf(cell);
    outputs.forEach(({ data }, place) => {
      const picture = stored[place]?.data?.["image/png"];
      if (picture && data?.[WIDGET]) data["image/png"] ??= picture;
    });
    state.shown = true;
    if (this.#distance(cell) === 0) this.#lastUrgent = performance.now();
    this.#replace(cell, outputs, { trusted: true });
    if (this.#needsShowing(cell)) state.failure = "It gave nothing to show.";
  }

  /** Until a card or an explorer is live, it says that it is starting. */
  #label() {
    const coming = !this.trouble && !this.hasStopped;
    for (const cell of this.#cells) {
      const { role } = this.#states.get(cell);
      const wanted = role === "card" || this.#near.has(cell.node);
      const starting = coming && LIVE_ROLES.includes(role) && wanted && this.#needsShowing(cell);
      const label = cell.node.querySelector(":scope > .al-starting");
      if (!starting) label?.remove();
      else if (!label) cell.node.append(element("div", { className: "al-starting" }, "Starting…"));
    }
  }
}
