// Keeping the reader's place: while the cells around it change their height, and from one visit to the next.
import { browserMemory, delay, findCell, idOf, soon } from "./cells.js";
import { isDrawn } from "./drawing.js";

const READER_MOVES = ["wheel", "touchstart", "pointerdown", "keydown"];

export class View {
  #place = null;
  #anchor = null;
  /** A place to get to and stay at, for as long as the page is too short or a command is scrolling it. */
  #goal = null;
  #moved = false;

  constructor(panel, workspace) {
    Object.assign(this, { panel, workspace, scroller: panel.content.outerNode });
    const readerMoves = (event) => {
      if (event?.target.closest?.(".jp-Dialog")) return;
      this.#goal = null;
      this.#moved = true;
    };
    const listening = new AbortController();
    for (const type of READER_MOVES) {
      addEventListener(type, readerMoves, { capture: true, passive: true, signal: listening.signal });
    }
    panel.disposed.connect(() => listening.abort());
    // A link to a problem outranks the place where the student left off.
    const follow = panel.content.setFragment.bind(panel.content);
    panel.content.setFragment = (fragment) => {
      if (fragment) readerMoves();
      return follow(fragment);
    };
  }

  get #key() {
    return `actuarial-lab-place:${this.panel.context.path}`;
  }

  /** The browser hears of every move at once; the workspace is slower, but outlasts a change of browser or port. */
  async lastVisit() {
    const visits = [browserMemory.get(this.#key), await this.workspace?.fetch(this.#key).catch(() => null)];
    return visits.filter(Boolean).sort((a, b) => b.time - a.time)[0] ?? {};
  }

  /** Go back to `place`, and from now on remember the place together with whatever `more` gives. */
  start(place, more) {
    const { panel, scroller } = this;
    const visit = () => ({ time: Date.now(), place: this.#place, ...more() });
    const inWorkspace = soon(() => this.#showing && this.workspace?.save(this.#key, visit()), 1000);
    this.remember = () => {
      if (!this.#showing) return;
      browserMemory.set(this.#key, visit());
      inWorkspace();
    };
    const sizes = new ResizeObserver(() => this.#steady());
    for (const node of [scroller, panel.content.viewportNode]) sizes.observe(node);
    panel.disposed.connect(() => sizes.disconnect());
    scroller.addEventListener("scroll", () => {
      this.#steady();
      this.remember();
    });
    // Pressing a card or a link makes it the thing to hold still.
    scroller.addEventListener("focusin", () => this.#steady());
    const cell = place && !this.#moved && findCell(panel, place.id);
    if (!cell) return;
    this.#goal = place;
    panel.content.activeCellIndex = panel.content.widgets.indexOf(cell); // or the next key would jump to the top
    if (this.#windowed) panel.content.scrollToItem(panel.content.widgets.indexOf(cell), "start").catch(() => {});
    this.#steady();
  }

  remember() {}

  /** Stay here until `command` is over, though it scrolls, as Run All does. */
  async stayDuring(command) {
    if (!this.#place) return;
    const goal = (this.#goal = { ...this.#place, held: true });
    await command.catch(() => {});
    await delay(1000);
    goal.held = false;
    this.#steady();
  }

  get #showing() {
    return !this.panel.isDisposed && this.panel.isVisible && this.scroller.clientHeight > 0;
  }

  /** With this setting JupyterLab attaches only the cells in sight, and keeps the place itself. */
  get #windowed() {
    return this.panel.content.notebookConfig.windowingMode === "full";
  }

  #offset(cell) {
    return cell.node.getBoundingClientRect().top - this.scroller.getBoundingClientRect().top;
  }

  #cellsInSight() {
    const view = this.scroller.getBoundingClientRect();
    return this.panel.content.widgets.filter(({ node }) => {
      const { top, bottom, height } = node.getBoundingClientRect();
      return height > 0 && bottom > view.top + 1 && top < view.bottom;
    });
  }

  /** The first cell that starts in the upper half of the view, or else the one that fills it. */
  #leading(cells) {
    const startsHigh = (cell) => this.#offset(cell) >= -1 && this.#offset(cell) < this.scroller.clientHeight / 2;
    return cells.find(startsHigh) ?? cells[0];
  }

  #steady() {
    const { scroller } = this;
    if (!this.#showing) return;
    if (this.#goal) this.#approachGoal();
    else if (this.#anchor?.cell.node.isConnected && !this.#windowed) {
      const { cell, offset, scrollTop } = this.#anchor;
      const moved = this.#offset(cell) - offset;
      const shift = moved + scroller.scrollTop - scrollTop;
      // A jump was aimed at the page as it is now, and after a link JupyterLab may have corrected the place itself.
      const jumped = Math.abs(scroller.scrollTop - scrollTop) > scroller.clientHeight;
      if (!jumped && Math.abs(moved) > 1 && Math.abs(shift) > 0.5) scroller.scrollTop += shift;
    }
    const cells = this.#cellsInSight();
    const leading = this.#leading(cells);
    const { id, offset } = this.#goal ?? (leading ? { id: idOf(leading), offset: this.#offset(leading) } : {});
    this.#place = id && { id, offset };
    const cell = cells.find(({ node }) => node.contains(document.activeElement)) ?? leading;
    this.#anchor = cell && { cell, offset: this.#offset(cell), scrollTop: scroller.scrollTop };
  }

  #approachGoal() {
    const cell = findCell(this.panel, this.#goal.id);
    if (cell && !cell.node.isConnected) return;
    if (cell) this.scroller.scrollTop += this.#offset(cell) - this.#goal.offset;
    if (!cell || (!this.#goal.held && (isDrawn(this.panel) || Math.abs(this.#offset(cell) - this.#goal.offset) < 2))) {
      this.#goal = null;
    }
  }
}
