// Getting a notebook's cells onto the page, and hearing when they arrive.
import { soon } from "./cells.js";

const SLICE = 150; // ms of drawing between two turns for the student
const WAKING_IS_OVER = 6000; // ms, as a rule

const whenIdle = (work) => requestIdleCallback(work, { timeout: SLICE });

export const isDrawn = (panel) => !panel.content.widgets.at(-1)?.isPlaceholder();

/**
 * JupyterLab draws a cell or two in each idle moment. Each cell's editor rewrites a style sheet and then asks whether
 * the fonts are ready, for which the browser styles the whole page again. So draw many at once, and ask only once.
 */
export async function drawPromptly(panel) {
  const notebook = panel.content;
  if (notebook.notebookConfig.windowingMode !== "contentVisibility") return;
  while (!panel.isDisposed && panel.isVisible && !isDrawn(panel)) {
    Object.defineProperty(document.fonts, "ready", { value: document.fonts.ready, configurable: true });
    const deadline = performance.now() + SLICE;
    try {
      notebook.widgets.forEach((cell, place) => {
        if (!cell.isPlaceholder() || performance.now() > deadline) return;
        cell.dataset.windowedListIndex = place;
        notebook.layout.insertWidget(place, cell);
      });
    } finally {
      delete document.fonts.ready;
    }
    await new Promise(whenIdle);
  }
}

/** A chapter has hundreds of formulas. Those near the view are typeset at once, and the rest when the page is awake. */
export function typesetWhenNeeded(panel, isChapter) {
  const { rendermime, outerNode } = panel.content;
  const typesetter = rendermime.latexTypesetter;
  if (!typesetter) return;
  const waiting = new Map();

  function typeset(cell) {
    for (const go of waiting.get(cell) ?? []) go();
    waiting.delete(cell);
    watcher.unobserve(cell);
  }
  function typesetTheRest() {
    if (panel.isDisposed || !waiting.size) return;
    typeset(waiting.keys().next().value);
    whenIdle(typesetTheRest);
  }
  const later = soon(typesetTheRest, WAKING_IS_OVER);
  const onNear = (entries) => entries.forEach(({ target, isIntersecting }) => isIntersecting && typeset(target));
  const watcher = new IntersectionObserver(onNear, { root: outerNode, rootMargin: "150% 0px" });
  panel.disposed.connect(() => watcher.disconnect());

  rendermime.latexTypesetter = Object.create(typesetter);
  rendermime.latexTypesetter.typeset = (node) => {
    const cell = node.closest(".jp-Cell");
    if (!cell || !isChapter()) return typesetter.typeset(node);
    if (!waiting.has(cell)) waiting.set(cell, []);
    watcher.observe(cell);
    later();
    return new Promise((go) => waiting.get(cell).push(go)).then(() => node.isConnected && typesetter.typeset(node));
  };
}

/** Call `look` with each cell that has been drawn or has gained parts, before the browser paints it. */
export function watchDrawing(panel, look) {
  // A slider's move, a typeset formula and a typed letter bring nothing new.
  const inner = ".widget-html, .widget-htmlmath, .widget-readout, mjx-container, .cm-editor";
  const watcher = new MutationObserver((changes) => {
    const parents = changes.filter(({ type, target }) =>
      // A widget gets its classes a moment after it has arrived.
      type === "attributes" ? target.matches(".jupyter-widgets[class*=' al-']") : !target.closest(inner),
    );
    const nodes = new Set(parents.flatMap(({ target, addedNodes }) => target.closest(".jp-Cell") ?? [...addedNodes]));
    for (const cell of panel.content.widgets) if (nodes.has(cell.node)) look(cell);
  });
  watcher.observe(panel.content.node, { childList: true, subtree: true, attributeFilter: ["class"] });
  panel.disposed.connect(() => watcher.disconnect());
}
