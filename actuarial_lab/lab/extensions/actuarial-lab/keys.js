// Inside a card or an explorer, keys belong to it: the notebook's shortcuts would cut the cell or restart the kernel.
import { textOf } from "./cells.js";

const WORK_CELL = "# Your work"; // as in course/outline.py
const LIVE = ".al-card, .al-explorer, .al-numbers, .al-upload";
const BOXES = ".al-entry :is(input, select)";

/** The output area of a card or an explorer, live or not, that holds this node. */
function zoneOf(node) {
  const area = node.closest?.(".jp-OutputArea");
  const waking = area?.closest(".jp-Cell")?.matches(".al-role-card, .al-role-explorer");
  return waking || area?.querySelector(LIVE) ? area : null;
}

function boxOf(card) {
  const boxes = [...card.querySelectorAll(BOXES)];
  return boxes.find((box) => box.dataset.alLast) ?? boxes[0];
}

// Step by step has a box and a Check of its own, inside the card.
const FORMS = ".al-step-by-step, .al-card";
const CHECKS = ".al-check, .al-check-step";
const checkOf = (form) => form.querySelector(`.al-buttons :is(${CHECKS})`);

export function guardKeys(panel, commands, typing) {
  const listen = (type, listener) => panel.node.addEventListener(type, listener, true);

  // An answer box lets no key out, so those that must work are taken on their way in.
  listen("keydown", (event) => {
    const { key, target } = event;
    if (!zoneOf(target) || event.isComposing) return;
    const card = target.closest(FORMS);
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (key === "Escape") target.closest(".jp-Cell").focus({ preventScroll: true });
    else if (key === "Enter" && event.shiftKey) {
      if (card && target.matches("input") && target.value) checkOf(card)?.click();
      target.closest(".jp-Cell").focus({ preventScroll: true });
      typing.delivery().then(() => commands.execute("notebook:run-cell-and-select-next"));
    } else if (event.code === "KeyS" && (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey) {
      commands.execute("docmanager:save");
    } else if (key === "Enter" && card && target.matches("input")) checkOf(card)?.click();
    else {
      // After a click on the statement, typing goes where the student meant it to.
      const typed = key.length === 1 && key !== " " && !modified && !target.matches("input, select, textarea");
      if (typed && !target.closest(".al-explorer")) boxOf(zoneOf(target))?.focus();
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  });

  // JupyterLab hears keys as they bubble up, so the widget itself has had them by now.
  panel.node.addEventListener("keydown", (event) => {
    if (zoneOf(event.target) && !(event.ctrlKey || event.metaKey) && event.key !== "Tab") event.stopPropagation();
  });

  // A click on text, a picture or a slider's rail would leave the focus on the cell, where keys are commands.
  const keepFocusIn = ({ target }) => {
    const zone = zoneOf(target);
    if (!zone) return;
    if (!zone.hasAttribute("tabindex")) zone.tabIndex = -1;
    setTimeout(() => {
      const handle = target.closest(".widget-slider")?.querySelector(".noUi-handle");
      if (handle || !zone.contains(document.activeElement)) (handle ?? zone).focus({ preventScroll: true });
    });
  };
  listen("pointerdown", keepFocusIn);

  listen("focusin", ({ target }) => {
    if (!target.matches(BOXES)) return;
    for (const box of target.closest(".al-card").querySelectorAll(BOXES)) delete box.dataset.alLast;
    target.dataset.alLast = "true";
  });

  listen("click", (event) => {
    const button = event.target.closest(".al-buttons button");
    const card = button?.closest(FORMS);
    if (!card) return;
    if (button.matches(".al-new-numbers, .al-first-numbers")) emptyBoxes(card);
    if (event.isTrusted) boxOf(card)?.focus({ preventScroll: true });
    if (button.matches(CHECKS) && !typing.delivered) {
      event.stopPropagation();
      typing.delivery().then(() => button.click());
    }
  });
}

/** Two slips outside the cards: a number typed where there is no box, and work typed into the comment of its cell. */
export function guardChapter(panel) {
  // In Jupyter a digit makes a heading of the cell, and 00 restarts. Whoever means that has pressed Esc first.
  let meant = false;
  const listen = (type, listener) => panel.node.addEventListener(type, listener, true);
  listen("pointerdown", () => (meant = false));
  listen("keydown", (event) => {
    if (event.key === "Escape" || event.key === "Enter") meant = event.key === "Escape";
    const plain = !(event.ctrlKey || event.metaKey || event.altKey);
    if (plain && !meant && /^\d$/.test(event.key) && event.target.matches(".jp-Cell, .jp-MarkdownOutput a")) {
      event.stopPropagation();
    }
    if (plain && event.key.length === 1) leaveTheComment(event);
  });
  listen("paste", leaveTheComment);

  function leaveTheComment({ target }) {
    const cell = panel.content.activeCell;
    if (!target.closest(".cm-content") || textOf(cell) !== WORK_CELL) return;
    const { start, end } = cell.editor.getSelection();
    if (start.column !== end.column) return;
    cell.model.sharedModel.updateSource(WORK_CELL.length, WORK_CELL.length, "\n");
    cell.editor.setCursorPosition({ line: 1, column: 0 });
  }
}

/** The kernel would empty them too, but only after a quick student has begun the next answer. */
function emptyBoxes(card) {
  for (const box of card.querySelectorAll(BOXES)) {
    delete box.dataset.alLast;
    if (!box.matches("input") || !box.value) continue;
    box.value = "";
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }
}
