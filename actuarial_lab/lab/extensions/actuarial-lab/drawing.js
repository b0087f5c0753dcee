// Getting a notebook's cells onto the page, and hearing when they arrive.

const SLICE = 150; // ms of drawing between two turns for the student

export const isDrawn = (panel) => !panel.content.widgets.at(-1)?.isPlaceholder();

/**
 * JupyterLab draws a cell or two in each idle moment, and each cell's editor makes the browser style the whole page
 * again. Drawing many at once, while the page's contents are skipped, takes a third of the work.
 */
export async function drawPromptly(panel) {
  const notebook = panel.content;
  if (notebook.notebookConfig.windowingMode !== "contentVisibility") return;
  const { style } = notebook.viewportNode;
  while (!panel.isDisposed && panel.isVisible && !isDrawn(panel)) {
    const deadline = performance.now() + SLICE;
    Object.assign(style, {
      containIntrinsicHeight: `${notebook.viewportNode.offsetHeight}px`,
      contentVisibility: "hidden",
    });
    try {
      notebook.widgets.forEach((cell, place) => {
        if (!cell.isPlaceholder() || performance.now() > deadline) return;
        cell.dataset.windowedListIndex = place;
        notebook.layout.insertWidget(place, cell);
      });
    } finally {
      Object.assign(style, { containIntrinsicHeight: "", contentVisibility: "" });
    }
    await new Promise((resume) => setTimeout(resume));
  }
}

/** Call `look` with each cell that has been drawn or has gained parts, before the browser paints it. */
export function watchDrawing(panel, look) {
  // A slider's move, a typeset formula and a typed letter bring nothing new.
  const inner = ".widget-html, .widget-htmlmath, .widget-readout, mjx-container, .cm-editor";
  const watcher = new MutationObserver((changes) => {
    const parents = changes.filter(({ target }) => !target.closest(inner));
    const nodes = new Set(parents.flatMap(({ target, addedNodes }) => target.closest(".jp-Cell") ?? [...addedNodes]));
    for (const cell of panel.content.widgets) if (nodes.has(cell.node)) look(cell);
  });
  watcher.observe(panel.content.node, { childList: true, subtree: true });
  panel.disposed.connect(() => watcher.disconnect());
}
