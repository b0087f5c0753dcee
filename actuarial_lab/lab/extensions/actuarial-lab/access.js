// What a screen reader needs and ipywidgets cannot say: roles, names, and a slider's value in place of its index.
import { soon } from "./cells.js";

function set(node, name, value) {
  if (node.getAttribute(name) !== value) node.setAttribute(name, value);
}

function follow(node, options, update) {
  new MutationObserver(update).observe(node, options);
  update();
}

const MENDS = {
  ".al-sliders .noUi-handle"(handle) {
    const slider = handle.closest(".widget-slider");
    follow(slider, { subtree: true, childList: true, attributeFilter: ["aria-valuetext"] }, () => {
      set(handle, "aria-label", slider.querySelector(".widget-label").textContent);
      set(handle, "aria-valuetext", slider.querySelector(".widget-readout").textContent);
    });
  },
  "img.al-frame"(image) {
    follow(image, { attributeFilter: ["title"] }, () => {
      if (image.title) image.alt = image.title;
      image.removeAttribute("title");
    });
  },
  ".al-verdict, .al-help, .al-standing, .al-numbers"(text) {
    text.setAttribute("role", "status");
  },
  ".al-entry :is(input, select)"(box) {
    const verdict = box.closest(".al-part").querySelector(".al-verdict");
    if (!verdict) return false; // a row's widgets arrive one by one
    verdict.id ||= `${box.id}-verdict`;
    box.setAttribute("aria-describedby", verdict.id);
    // A phone would otherwise turn "x" into "X", and correct "exp".
    for (const name of ["autocapitalize", "autocorrect", "autocomplete"]) box.setAttribute(name, "off");
    box.spellcheck = false;
  },
};

/** A stored picture is described by the kernel once its cell has run, and until then by the names of its axes. */
function describeStoredPictures(panel) {
  for (const cell of panel.content.widgets) {
    const images = cell.model.type === "code" ? cell.node.querySelectorAll(".jp-RenderedImage > img") : [];
    if (!images.length) continue;
    const texts = cell.model.outputs.toJSON().filter(({ data }) => data?.["image/png"]);
    images.forEach((image, place) => {
      const axes = /^<(Picture: .*)>$/.exec(texts[place]?.data["text/plain"])?.[1];
      if (!axes) return;
      image.classList.add("al-still");
      set(image, "alt", cell.node.dataset.alPicture ?? axes);
    });
  }
}

/** Mend each widget as it appears. `more` is called at the same moments. Returns a function that looks again. */
export function makeAccessible(panel, more) {
  const mended = new WeakSet();
  const look = soon(() => {
    if (panel.isDisposed) return;
    for (const [selector, mend] of Object.entries(MENDS)) {
      for (const node of panel.node.querySelectorAll(selector)) {
        if (!mended.has(node) && mend(node) !== false) mended.add(node);
      }
    }
    describeStoredPictures(panel);
    more();
  }, 0);
  // Neither a slider's move nor the typesetting of a formula brings anything new to mend.
  const brings = ({ target }) => !target.closest?.(".widget-html, .widget-htmlmath, .widget-readout, mjx-container, .cm-editor");
  const watcher = new MutationObserver((changes) => changes.some(brings) && look());
  watcher.observe(panel.node, { childList: true, subtree: true });
  panel.disposed.connect(() => watcher.disconnect());
  return look;
}
