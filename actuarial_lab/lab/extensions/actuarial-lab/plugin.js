// Gives every notebook that JupyterLab opens a `Page`, and hands it the few parts of JupyterLab that it needs.
import { Page } from "./page.js";

const NARROW_SCREEN = 760;

export async function plugin(shared) {
  const names = ["@jupyterlab/services", "@jupyterlab/statedb", "@lumino/widgets"];
  const [{ ServerConnection }, { IStateDB }, { Widget }] = await Promise.all(names.map(shared));

  function activate(app, workspace) {
    async function askServer(question, body) {
      const settings = app.serviceManager.serverSettings;
      const address = `${settings.baseUrl.replace(/\/?$/, "/")}actuarial-lab/${question}`;
      const reply = await ServerConnection.makeRequest(
        address,
        { method: "POST", body: JSON.stringify(body) },
        settings,
      );
      if (!reply.ok) throw await ServerConnection.ResponseError.create(reply);
      return reply.json();
    }

    // The contents take the file browser's place. A side bar that the student has shut or changed is left alone.
    async function showContents() {
      await app.restored;
      if (innerWidth < NARROW_SCREEN) app.shell.collapseLeft?.();
      else if ([...app.shell.widgets("left")].some((bar) => bar.id === "filebrowser" && bar.isVisible)) {
        app.shell.activateById("table-of-contents");
        app.shell.currentWidget?.activate();
      }
    }

    const lab = { commands: app.commands, workspace, askServer, showContents, Widget };
    app.docRegistry.addWidgetExtension("Notebook", { createNew: (panel) => void new Page(panel, lab).open() });
  }

  return { optional: [IStateDB], activate };
}
