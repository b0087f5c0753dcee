// Small things that every part of the extension asks of a notebook and its cells.

export const idOf = (cell) => cell.model.id;
export const textOf = (cell) => cell.model.sharedModel.getSource();
export const isCode = (cell) => cell.model.type === "code";
export const findCell = (panel, id) => panel.content.widgets.find((cell) => idOf(cell) === id);

/** Whether running the cell would do anything: it has a line that is no comment. */
export const hasCode = (cell) => isCode(cell) && /^\s*[^\s#]/m.test(textOf(cell));

/** Make a change that is the lab's and not the student's: it is no reason to ask about saving, and Undo skips it. */
export function quietly(panel, change) {
  const { model } = panel.context;
  const wasDirty = model.dirty;
  change();
  model.dirty = wasDirty;
}

/** Insert cells that came from the lab's server, below the cell with the id `after`, or else at the top. */
export function insertCells(panel, after, cells, { undoable }) {
  const { sharedModel } = panel.context.model;
  const place = sharedModel.cells.findIndex((cell) => cell.id === after) + 1;
  const trusted = cells.map((cell) => ({ ...cell, metadata: { ...cell.metadata, trusted: true } }));
  sharedModel.transact(() => sharedModel.insertCells(place, trusted), undoable);
}

export const unusedId = (start) => `${start}-${Math.random().toString(36).slice(2, 10)}`;

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const delay = (ms) => new Promise((resume) => setTimeout(resume, ms));

/** A function that does `work` once, `delay` ms after the first of any number of calls. */
export function soon(work, delay) {
  let timer = null;
  return () => {
    timer ??= setTimeout(() => {
      timer = null;
      work();
    }, delay);
  };
}

/** The browser's storage may be full or forbidden, and then the lab just forgets. */
export const browserMemory = {
  get(key) {
    try {
      return JSON.parse(localStorage.getItem(`actuarial-lab:${key}`));
    } catch {
      return null;
    }
  },
  set(key, value) {
    try {
      localStorage.setItem(`actuarial-lab:${key}`, JSON.stringify(value));
    } catch (error) {
      console.warn(error);
    }
  },
};
