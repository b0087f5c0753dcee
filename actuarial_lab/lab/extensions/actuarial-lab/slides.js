// What RISE lacks for a lecture: it runs the notebook, fits each screen, and keeps the keys off the cells.

// A 1280 x 720 screen shows the notebook's 14-pixel text at 28 pixels, and never at less than 14.
const LARGEST = 2;
const LARGEST_BESIDE_PICTURE = 1.7;
const SMALLEST = 1;
const STEP = 0.05;
const MOVES = {
  " ": "next",
  PageDown: "next",
  PageUp: "prev",
  ArrowRight: "right",
  ArrowLeft: "left",
  ArrowDown: "down",
  ArrowUp: "up",
};

let sliderInHand = false;
const body = document.body;
const tellReveal = (method, ...args) => postMessage(JSON.stringify({ method, args }), location.origin);
const currentScreen = () => document.querySelector("section.present > section.present");
const pause = () => new Promise((resume) => setTimeout(resume, 100));

async function until(condition) {
  while (!condition()) await pause();
}

function overflows(screen) {
  const wide = (part) => part.scrollWidth > part.clientWidth + 2 && part.clientWidth > 0;
  const parts = screen.querySelectorAll(
    ".jp-RenderedHTMLCommon, .jp-OutputArea-output, .widget-box, .al-worked > *, pre",
  );
  return screen.scrollHeight > screen.clientHeight + 1 || [screen, ...parts].some(wide);
}

function fit() {
  const screen = currentScreen();
  if (!screen) return;
  // The type never grows under the lecturer's hand: a slider would jump away from the mouse.
  const largest = screen.querySelector(".al-explorer") ? LARGEST_BESIDE_PICTURE : LARGEST;
  let size = sliderInHand ? Number(screen.dataset.size) : largest;
  const unit = Math.min(innerWidth / 1280, innerHeight / 720);
  for (; ; size -= STEP) {
    screen.style.setProperty("--scale", size * unit);
    if (size < SMALLEST + STEP / 2 || !overflows(screen)) break;
  }
  screen.dataset.size = size;
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest(".jp-Dialog")) return;
  const typing = event.target.matches("input:not([type=checkbox], [type=radio]), textarea, select, [contenteditable]");
  const sliding = event.target.matches(".noUi-handle") && /^Arrow(Left|Right)$/.test(event.key);
  if (sliding || (typing && !/^(Page|Escape)/.test(event.key))) return;
  // Left to the notebook, a stray key would delete or convert a cell.
  event.stopImmediatePropagation();
  if (event.key === "Escape") event.target.blur();
  else if (event.key === "Home") tellReveal("slide", 0, 0);
  else if (event.code === "KeyF") document.fullscreenElement ? document.exitFullscreen() : body.requestFullscreen();
  else if (event.code === "KeyC") {
    body.classList.toggle("lecture-code");
    fit();
  } else if (event.key in MOVES) {
    event.preventDefault();
    tellReveal(event.key === " " && event.shiftKey ? "prev" : MOVES[event.key]);
  }
}

function onScreenChange() {
  const screen = currentScreen();
  if (!screen) return;
  document.activeElement?.blur();
  sliderInHand = false;
  // Coming back to a problem shows its statement, not the part of the solution last seen.
  for (const stack of document.querySelectorAll("section.stack")) stack.dataset.previousIndexv = 0;
  fit();
}

export async function start(app) {
  body.dataset.lecture = "starting";
  addEventListener("keydown", onKey, true);
  addEventListener("dblclick", (event) => event.stopPropagation(), true);
  await until(() => document.querySelector(".reveal.ready") && currentScreen());
  document.querySelector(".reveal").addEventListener("slidechanged", onScreenChange);
  addEventListener("resize", fit);
  addEventListener("pointerdown", (event) => (sliderInHand = !!event.target.closest(".widget-slider")), true);
  const watcher = new ResizeObserver(() => requestAnimationFrame(fit));
  for (const cell of document.querySelectorAll(".jp-Cell")) watcher.observe(cell);

  // Run All would move to the last slide, so each cell is run where it stands.
  const panel = app.shell.currentWidget;
  await panel.sessionContext.ready;
  const cells = panel.content.widgets.filter((cell) => cell.model.type === "code");
  const replies = await Promise.all(cells.map((cell) => cell.constructor.execute(cell, panel.sessionContext)));
  fit();
  body.dataset.lecture = replies.every((reply) => !reply || reply.content.status === "ok") ? "live" : "failed";
}
