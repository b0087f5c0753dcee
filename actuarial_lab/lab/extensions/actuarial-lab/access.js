// What a screen reader needs and ipywidgets cannot say: roles, names, and a slider's value in place of its index.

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
    const words = image.parentNode.querySelector(".al-alternative");
    if (!words) return false; // a box's widgets arrive one by one
    words.ariaHidden = "true";
    follow(words, { subtree: true, childList: true }, () => set(image, "alt", words.textContent.trim()));
  },
  ".al-verdict, .al-remark, .al-help, .al-standing, .al-numbers"(text) {
    text.setAttribute("role", "status");
  },
  ".al-step-by-step"(walk) {
    // Each step pushes the box further down.
    new ResizeObserver(() => {
      if (walk.contains(document.activeElement)) walk.lastElementChild.scrollIntoView({ block: "nearest" });
    }).observe(walk);
  },
  ".al-entry :is(input, select)"(box) {
    const verdict = box.closest(".al-part").querySelector(".al-verdict");
    if (!verdict) return false;
    verdict.id ||= `${box.id}-verdict`;
    box.setAttribute("aria-describedby", verdict.id);
    // A phone would otherwise turn "x" into "X", and correct "exp".
    for (const name of ["autocapitalize", "autocorrect", "autocomplete"]) box.setAttribute(name, "off");
    box.spellcheck = false;
    // Whoever is at work on this card goes on in the box of its next step.
    const working = box.closest(".jp-OutputArea").contains(document.activeElement);
    if (working && box.closest(".al-step-by-step")) box.focus();
  },
};

/** A stored picture is described by the kernel once its cell has run, and until then by the names of its axes. */
export function describeStoredPictures(cell) {
  const images = cell.node.querySelectorAll(".jp-RenderedImage > img");
  const outputs = images.length ? cell.model.outputs.toJSON().filter(({ data }) => data?.["image/png"]) : [];
  images.forEach((image, place) => {
    const axes = /^<(Picture: .*)>$/.exec(outputs[place]?.data["text/plain"])?.[1];
    if (!axes) return;
    image.classList.add("al-still");
    set(image, "alt", cell.node.dataset.alPicture ?? axes);
  });
}

const mended = new WeakSet();

export function makeAccessible(cell) {
  if (cell.model.type !== "code") return;
  for (const [selector, mend] of Object.entries(MENDS)) {
    for (const node of cell.node.querySelectorAll(selector)) {
      if (!mended.has(node) && mend(node) !== false) mended.add(node);
    }
  }
  describeStoredPictures(cell);
}
