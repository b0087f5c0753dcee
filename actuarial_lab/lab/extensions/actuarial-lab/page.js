// One open notebook: asks the server which cells are the lab's own, and tells the student about the rest.
import { makeAccessible } from "./access.js";
import { findCell, hasCode, idOf, insertCells, isCode, quietly, soon, textOf, unusedId } from "./cells.js";
import { drawPromptly, typesetWhenNeeded, watchDrawing } from "./drawing.js";
import { Folding } from "./folding.js";
import { Typing, containErrors } from "./kernel.js";
import { guardChapter, guardKeys } from "./keys.js";
import { watchKernel } from "./life.js";
import { Notices } from "./notices.js";
import { Solutions } from "./solutions.js";
import { View } from "./view.js";
import { Waking } from "./waking.js";

const ROLES = ["card", "explorer", "form", "display", "calculation"];
const RUN_ALL = /^(notebook:(restart-)?run-all(-cells)?|runmenu:(restart-and-)?run-all)$/;
const LONGEST_KERNEL_START = 3000;
const NOTHING_KNOWN = { roles: [], inFolder: false, chapter: false, outdated: false, missing: [] };

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class Page {
  #survey = NOTHING_KNOWN;
  #surveys = 0;
  #judged = new Map();
  #watched = new WeakSet();
  /** The cells that were there when the kernel started. One that is being typed does not "wait". */
  #standing = new Set();
  #typing = new Typing();
  #hasHadKernel = false;
  #onKernelAtWork = () => {};

  constructor(panel, lab) {
    Object.assign(this, { panel, lab });
    this.notices = new Notices(panel);
    this.view = new View(panel, lab.workspace);
    this.folding = new Folding(panel, lab.Widget);
    this.waking = new Waking(panel, () => this.#tell());
    this.solutions = new Solutions(panel, lab, {
      onChange: () => this.view.remember(),
      onSeen: (problemId) => this.waking.solutionSeen(problemId),
    });
    watchDrawing(panel, (cell) => {
      makeAccessible(cell);
      this.folding.label(cell);
      this.solutions.label(cell);
    });
    typesetWhenNeeded(panel, () => this.#survey.chapter);
    guardKeys(panel, lab.commands, this.#typing);
    this.surveySoon = soon(() => this.#takeSurvey(), 50);
  }

  async open() {
    const { panel, lab } = this;
    await panel.context.ready;
    this.#watchKernel();
    panel.context.model.cells.changed.connect(this.surveySoon);
    const [visit] = await Promise.all([this.view.lastVisit(), this.#takeSurvey()]);
    if (panel.isDisposed || !(this.#survey.chapter || this.#usesTheLab)) return;
    panel.addClass("al-page");
    await this.solutions.reopen(visit.solutions ?? []);
    this.view.start(visit.place, () => ({ solutions: this.solutions.openIds }));
    this.#watchReader();
    if (this.#survey.chapter) {
      guardChapter(panel);
      lab.showContents();
    }
    // Drawing would slow each step of starting the kernel; once that is at work, the two go on side by side.
    await new Promise((resume) => {
      this.#onKernelAtWork = resume;
      setTimeout(resume, this.#hasHadKernel ? 0 : LONGEST_KERNEL_START);
    });
    await drawPromptly(panel);
  }

  get #cells() {
    return this.panel.isDisposed ? [] : this.panel.content.widgets;
  }

  #mentions(pattern) {
    return this.#cells.some((cell) => isCode(cell) && pattern.test(textOf(cell)));
  }

  get #usesTheLab() {
    return this.#survey.inFolder || this.#judged.size > 0 || this.#mentions(/\bactuarial_lab\b/);
  }

  /** A programmer's own notebook keeps Jupyter's ways with errors. */
  get #isForStudents() {
    return this.#survey.chapter || this.#isHomework;
  }

  get #isHomework() {
    return this.#mentions(/\bal\.Homework\(/);
  }

  #isTheLabs(cell) {
    return this.#judged.get(cell)?.text === textOf(cell);
  }

  async #takeSurvey() {
    const { panel } = this;
    if (panel.isDisposed) return;
    const number = ++this.#surveys;
    const sent = new Map(
      this.#cells.map((cell) => [cell, { id: idOf(cell), type: cell.model.type, text: textOf(cell) }]),
    );
    for (const cell of sent.keys()) this.#watchCell(cell);
    const question = { path: panel.context.path, cells: [...sent.values()] };
    const survey = await this.lab.askServer("survey", question).catch(() => null);
    if (panel.isDisposed) return;
    // The last answer names cells by places that may have changed, so with no new one each cell keeps its verdict.
    if (!survey) return this.#tell();
    if (number < this.#surveys && this.#survey !== NOTHING_KNOWN) return;
    this.#survey = survey;
    // The server names each cell by its place, since a file may give two cells one id.
    const roles = [...sent].map(([cell, { text }], place) => [cell, { text, role: survey.roles[place] }]);
    this.#judged = new Map(roles.filter(([cell, { role }]) => role && !cell.isDisposed));
    for (const cell of this.#cells) {
      for (const role of ROLES) cell.toggleClass(`al-role-${role}`, this.#judged.get(cell)?.role === role);
    }
    this.solutions.prune();
    this.folding.update(this.#judged);
    this.waking.update(this.#judged, { advise: this.#isForStudents });
    this.#tell();
  }

  #watchCell(cell) {
    if (!isCode(cell) || this.#watched.has(cell)) return;
    this.#watched.add(cell);
    cell.model.stateChanged.connect((_, { name, newValue }) => {
      if (name !== "executionState") return;
      if (newValue === "running") this.waking.ranByHand(cell);
      // A stray key may have spoilt one of the lab's cells, or the student may have mended it.
      else if (this.#survey.chapter && !this.#isTheLabs(cell)) this.surveySoon();
    });
  }

  #watchKernel() {
    const { context } = this.panel;
    const isStudents = (code) => ![...this.#judged.values()].some(({ text }) => text === code);
    watchKernel(this.panel, {
      onConnection: (kernel) => {
        containErrors(kernel, (code) => this.#isForStudents && isStudents(code));
        this.#typing.watch(kernel);
      },
      onGone: () => this.waking.use(null),
      onFresh: (kernel) => {
        this.#standing = new Set(this.#cells.filter(hasCode));
        this.waking.use(kernel);
        this.#hasHadKernel = true;
        this.#onKernelAtWork();
      },
      onStuck: (stuck) => this.notices.set("busy", stuck && this.#judged.size ? this.#busyNotice() : null),
    });

    // JupyterLab writes the kernel's version into the notebook, and would then ask about saving it.
    const write = context.model.setMetadata.bind(context.model);
    context.model.setMetadata = (key, value) =>
      this.#usesTheLab && ["kernelspec", "language_info"].includes(key)
        ? quietly(this.panel, () => write(key, value))
        : write(key, value);
  }

  #watchReader() {
    const { panel, lab } = this;
    const onCommand = (_, { id, result }) => RUN_ALL.test(id) && panel.isVisible && this.view.stayDuring(result);
    lab.commands.commandExecuted.connect(onCommand);
    panel.disposed.connect(() => lab.commands.commandExecuted.disconnect(onCommand));

    const inSight = new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && this.waking.refreshProgress());
    inSight.observe(panel.content.node);
    panel.node.addEventListener("focusin", ({ relatedTarget }) => {
      if (!panel.node.contains(relatedTarget)) this.waking.refreshProgress();
    });
    panel.disposed.connect(() => inSight.disconnect());

    // A double click turns a paragraph into its source, and a click elsewhere turns it back.
    let last = panel.content.activeCell;
    panel.content.activeCellChanged.connect((_, cell) => {
      if (this.#survey.chapter && last && !last.isDisposed && last.model.type === "markdown" && !last.rendered) {
        last.rendered = true;
        this.surveySoon();
      }
      last = cell;
    });

    panel.node.addEventListener(
      "change",
      ({ target }) => target.closest(".al-upload") && this.#offerToRunBelow(target),
    );
    panel.node.addEventListener(
      "click",
      ({ target }) => target.closest(".al-upload .widget-upload") && this.#offerToRunBelow(target),
    );
  }

  #offerToRunBelow(form) {
    const below = this.#cells.slice(this.#cells.findIndex(({ node }) => node.contains(form)) + 1);
    const cells = below.filter((cell) => hasCode(cell) && this.#judged.get(cell)?.role !== "form");
    this.notices.set("upload", {
      text: "The results below the form are not yet for this file. When the form shows what it has read:",
      button: "Update the results",
      action: async () => {
        await this.#run(cells);
        this.notices.set("upload", null);
      },
    });
  }

  /** Run All would scroll, so each cell is run where it stands. */
  async #run(cells) {
    const { sessionContext } = this.panel;
    await (this.waking.hasStopped ? this.#startKernel() : sessionContext.ready);
    await Promise.allSettled(cells.map((cell) => cell.constructor.execute(cell, sessionContext)));
  }

  #startKernel() {
    const { sessionContext } = this.panel;
    return sessionContext.changeKernel({ name: sessionContext.specsManager.specs.default });
  }

  #tell() {
    if (this.panel.isDisposed) return;
    this.notices.set("kernel", this.#kernelNotice());
    this.notices.set("waiting", this.#waitingNotice());
    this.notices.set("missing", this.#missingNotice());
    this.notices.set("outdated", this.#outdatedNotice());
  }

  #busyNotice() {
    return {
      text: "Python is busy with a cell, so the cards and sliders must wait. If that cell will never end:",
      button: "Stop it",
      // A page that was loaded while the kernel was stuck would choke on the widgets of the page before it.
      action: () => this.panel.sessionContext.session.kernel[this.#hasHadKernel ? "interrupt" : "restart"](),
    };
  }

  #kernelNotice() {
    if (!this.#judged.size) return null;
    if (this.waking.trouble) {
      return {
        text: `The cards and sliders could not start (${this.waking.trouble}).`,
        button: "Restart Python",
        action: () => this.panel.sessionContext.restartKernel(),
      };
    }
    if (!this.waking.hasStopped) return null;
    return {
      text: "The Python behind this page has stopped, so its cards and sliders are not live. Your answers are kept.",
      button: "Start it again",
      action: () => this.#startKernel(),
    };
  }

  #waitingNotice() {
    const foreign = (cell) => this.#standing.has(cell) && hasCode(cell) && !this.#isTheLabs(cell);
    const others = this.#cells.filter((cell) => foreign(cell) && !this.waking.wasRunByHand(cell));
    const failed = this.waking.failed;
    if (!this.#surveys || !this.#usesTheLab || !(others.length || failed.length)) return null;
    const cells = counted(others.length, "cell");
    let why = `This notebook is not one of the lab's own: it has ${cells} of other code. Run it only if you trust its source.`;
    if (this.#isHomework) why = `This homework has ${cells} from your teacher or from you.`;
    else if (this.#survey.outdated)
      why = `This copy holds ${cells} that you wrote, or that a newer release has changed.`;
    else if (this.#survey.chapter) why = `This page has ${cells} that you wrote or changed.`;
    const rule = `${why} Only the lab's own code runs without asking, so ${others.length === 1 ? "it waits" : "they wait"}.`;
    const needing = failed.length
      ? ` So ${failed.length === 1 ? "does" : "do"} ${counted(failed.length, "cell")} of the lab's that could not run alone.`
      : "";
    return {
      text: others.length
        ? rule + needing
        : `${counted(failed.length, "cell")} could not run, and may need a cell that is gone.`,
      // A student who has shut this about their own cells need not hear it at every visit.
      about: failed.length ? "failed" : "own",
      forGood: !this.#isHomework && !this.#survey.outdated && !failed.length,
      button: "Run the waiting cells",
      action: () => this.#run(this.#cells.filter((cell) => others.includes(cell) || failed.includes(cell))),
    };
  }

  #missingNotice() {
    const { missing } = this.#survey;
    if (!missing.length) return null;
    const [{ role, section }] = missing;
    const what = { card: "The card", explorer: "The picture", prose: "Some text" }[role] ?? "A cell";
    return {
      text:
        missing.length === 1
          ? `${what} of “${section}” was deleted or changed.`
          : `${missing.length} of the lab's cells were deleted or changed, the first in “${section}”.`,
      about: missing.map(({ cell }) => cell.id).join(),
      forGood: true,
      button: missing.length === 1 ? "Bring it back" : "Bring them back",
      action: () => this.#bringBack(),
    };
  }

  /** The lab's cell goes below a changed one, which stays: nothing of the student's is removed. */
  async #bringBack() {
    await this.#takeSurvey();
    let first;
    for (const { cell, after } of this.#survey.missing.toReversed()) {
      first = findCell(this.panel, cell.id) ? unusedId(cell.id) : cell.id;
      insertCells(this.panel, after, [{ ...cell, id: first }], { undoable: true });
    }
    await this.#takeSurvey();
    const cell = findCell(this.panel, first);
    if (cell) await this.panel.content.scrollToCell(cell);
  }

  #outdatedNotice() {
    if (!this.#survey.outdated) return null;
    return {
      text: "The lab has a corrected version of this notebook. Your own cells come along, and this copy is kept beside it.",
      button: "Take the corrected notebook",
      action: async () => {
        const { context } = this.panel;
        if (context.model.dirty) await context.save();
        const sentences = await this.lab.askServer("renew", { path: context.path });
        const redrawn = context.revert().then(() => drawPromptly(this.panel));
        this.view.stayDuring(redrawn);
        await redrawn;
        this.#standing = new Set(this.#cells.filter(hasCode));
        this.notices.set("renewed", { text: sentences.join(" ") });
      },
    };
  }
}
