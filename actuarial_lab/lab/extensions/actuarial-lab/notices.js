// Sentences at the foot of the page, each with at most one button. They lie over the page, so it does not move.
import { browserMemory, element } from "./cells.js";

export class Notices {
  #rows = new Map();
  #dismissed = new Map();

  constructor(panel) {
    this.panel = panel;
    this.node = element("div", { className: "al-notices" });
    this.node.setAttribute("role", "status");
  }

  /**
   * Show, change or (with no notice) remove the notice of this name. Once shut, it stays shut while its `about` is
   * the same: for this visit, or with `forGood` for later ones too.
   */
  set(name, notice) {
    const key = `dismissed:${name}:${this.panel.context.path}`;
    const about = notice?.about ?? notice?.text;
    const shut = about === this.#dismissed.get(name) || (notice?.forGood && about === browserMemory.get(key));
    const old = this.#rows.get(name);
    if (old && !shut && old.notice.text === notice?.text) {
      old.notice = notice;
      return;
    }
    old?.node.remove();
    this.#rows.delete(name);
    if (!notice) this.#dismissed.delete(name);
    if (!notice || shut) return;

    const row = { notice, node: element("div", { className: "al-notice" }, element("span", {}, notice.text)) };
    if (notice.button) {
      const button = element("button", { className: "al-notice-action" }, notice.button);
      button.addEventListener("click", async () => {
        button.disabled = true;
        try {
          await row.notice.action();
        } catch (error) {
          this.set("failure", { text: `That did not work: ${error.message}` });
        }
        button.disabled = false;
      });
      row.node.append(button);
    }
    const close = element("button", { className: "al-notice-close", ariaLabel: "Dismiss", title: "Dismiss" }, "×");
    close.addEventListener("click", () => {
      const latest = row.notice.about ?? row.notice.text;
      this.#dismissed.set(name, latest);
      if (row.notice.forGood) browserMemory.set(key, latest);
      this.set(name, row.notice);
    });
    row.node.append(close);
    this.#rows.set(name, row);
    this.node.append(row.node);
    if (!this.node.isConnected) this.panel.node.append(this.node);
  }
}
