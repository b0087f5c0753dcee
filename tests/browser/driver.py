"""Starts the real lab on loopback and drives it in Chromium, as a learner would."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote, urlsplit

from playwright.sync_api import sync_playwright

PATIENCE = int(os.environ.get("BROWSER_PATIENCE", 240))  # seconds; only a failure waits this long
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PANEL = ".jp-NotebookPanel:not(.lm-mod-hidden, [style*='content-visibility: hidden'])"
CELLS = "window.jupyterapp?.shell.currentWidget?.content?.widgets"


def find_browser():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s for {what}")
        time.sleep(0.1)
    return result


def private_environment(home):
    """The environment of a Jupyter that neither reads nor changes the user's own settings."""
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(Path(home) / name.lower()) for name in names}
    config = Path(environment["JUPYTER_CONFIG_DIR"])
    config.mkdir(parents=True, exist_ok=True)
    # This only gives the tests a name for the application.
    (config / "jupyter_server_config.json").write_text('{"LabApp": {"expose_app_in_browser": true}}')
    return environment


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def process_serving(command, port, log, **options):
    """Run a command for as long as the block lasts, which starts once the port answers."""
    with log.open("w") as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, **options)
    try:
        wait_for(lambda: process.poll() is not None or _listens(port), f"port {port}")
        if process.poll() is not None:
            raise RuntimeError(f"{command} stopped:\n{log.read_text('utf-8')}")
        yield process
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def running_lab(home, *words, program=(sys.executable, "-m", "actuarial_lab")):
    """Run `actuarial-lab WORDS` at default settings with its files under `home`, and yield the address it prints."""
    environment = private_environment(home)
    port, log = free_port(), Path(home) / "server.log"
    command = [*program, *map(str, words), "--no-browser", "--port", str(port)]
    with process_serving(command, port, log, env=environment, cwd=home):
        yield wait_for(lambda: re.search(r"The lab is at (\S+)\n", log.read_text("utf-8")), "the address")[1]


class Lab:
    """One browser tab. `page` is Playwright's; `requests` lists every address that the tab has asked for."""

    def __init__(self, browser, address, width=1280, height=900):
        self.address = urlsplit(address)
        self.page = browser.new_context(viewport={"width": width, "height": height}).new_page()
        self.page.set_default_timeout(PATIENCE * 1000)
        self.requests = []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("websocket", lambda websocket: self.requests.append(websocket.url))

    def close(self):
        self.page.context.close()

    def start(self):
        """Go to the address that the command printed."""
        self.page.goto(self.address.geturl())
        return self

    def open(self, name):
        """Show one notebook of the folder, with its kernel ready."""
        self.page.goto(self.address._replace(path=f"/lab/tree/{quote(name)}").geturl())
        self.wait_for_notebook(name)
        return self

    def switch_to(self, name):
        """Open this notebook alone and with a new kernel, in a JupyterLab that may be loaded already."""
        if self.page.url == "about:blank":
            return self.open(name)
        self.close_all()
        self.command("docmanager:open", path=name)
        self.wait_for_notebook(name)
        return self

    def wait_for_notebook(self, name):
        self.page.wait_for_function(
            "name => window.jupyterapp?.shell.currentWidget?.context?.path === name", arg=name, polling=200
        )
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")
        self.wait_until_idle()

    def wait_until_idle(self):
        self.page.wait_for_function(
            """() => {
                const kernel = jupyterapp.shell.currentWidget.sessionContext.session?.kernel;
                return kernel?.connectionStatus === "connected" && kernel.status === "idle";
            }""",
            polling=200,
        )

    def command(self, name, **arguments):
        """Run a command of JupyterLab's menus, such as "docmanager:save", to its end."""
        self.page.evaluate(
            """([name, args, seconds]) => Promise.race([
                jupyterapp.commands.execute(name, args).then(() => null),
                new Promise((_, fail) => setTimeout(() => fail(Error(name + " hangs")), seconds * 1000)),
            ])""",
            [name, arguments, PATIENCE],
        )

    def run_all(self):
        """Run All, and wait until the kernel is idle and the widgets are drawn."""
        self.command("notebook:run-all-cells")
        self.wait_until_idle()
        self.page.wait_for_function(
            "panel => !document.querySelector(panel).textContent.includes('Loading widget...')",
            arg=PANEL,
            polling=200,
        )
        return self

    @property
    def notebook(self):
        return self.page.locator(PANEL)

    def heading(self, text):
        """The first heading that holds this text; "Exercise 1.1" does not match "Exercise 1.10"."""
        pattern = re.compile(re.escape(text) + r"(?!\d)")
        return self.notebook.locator(".jp-MarkdownCell :is(h1, h2, h3, h4)").filter(has_text=pattern).first

    def top_of(self, text):
        """How far below the top of the window this heading stands, once it has stopped moving."""
        return self.heading(text).evaluate(
            """async heading => {
                for (let before; ; await new Promise(resume => setTimeout(resume, 400))) {
                    const top = heading.getBoundingClientRect().top;
                    if (top === before) return top;
                    before = top;
                }
            }"""
        )

    def go_to(self, title):
        """One click in the contents."""
        self.page.get_by_role("treeitem", name=title).click()

    def reload(self):
        name = self.page.evaluate("jupyterapp.shell.currentWidget.context.path")
        self.page.reload()
        self.wait_for_notebook(name)

    def restart_kernel(self):
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        self.wait_until_idle()

    def kernels(self):
        return self.page.evaluate(
            """async () => {
                await jupyterapp.serviceManager.kernels.refreshRunning();
                return [...jupyterapp.serviceManager.kernels.running()].map(kernel => kernel.id);
            }"""
        )

    def is_unsaved(self):
        return self.page.evaluate("jupyterapp.shell.currentWidget.context.model.dirty")

    def type_in(self, cell, text):
        """Replace a code cell's text from the keyboard."""
        cell.locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(text)

    def sources(self):
        return self.page.evaluate(f"{CELLS}.map(cell => cell.model.sharedModel.getSource())")

    def cell(self, text, below=0):
        """Scroll to the first cell whose source holds this text, folded or not, or to one further `below`."""
        name = self.page.wait_for_function(
            f"""([text, below]) => {{
                const cells = {CELLS} ?? [];
                const place = cells.findIndex(cell => cell.model.sharedModel.getSource().includes(text));
                const cell = place >= 0 && cells[place + below];
                if (!cell?.node?.isConnected) return false;
                cell.node.scrollIntoView({{block: "center"}});
                return (cell.node.dataset.testCell = cell.model.id);
            }}""",
            arg=[text, below],
            polling=20,
        ).json_value()
        return self.notebook.locator(f"[data-test-cell='{name}']")

    def card(self, problem_id):
        """Scroll to a problem's card, and wait until it is live."""
        card = self.cell(f'ask("{problem_id}"').locator(".al-card")
        card.locator("button").first.wait_for()
        return card

    def close_all(self):
        """Close every notebook without saving, and stop its kernel."""
        self.page.evaluate(
            """async () => {
                for (const tab of [...jupyterapp.shell.widgets("main")]) if (tab.context) tab.dispose();
                await jupyterapp.serviceManager.sessions.shutdownAll();
            }"""
        )

    def errors(self):
        """The text of every traceback, warning and broken widget in the notebook."""
        broken = "[data-mime-type='application/vnd.jupyter.stderr'], .jupyter-widgets-error-widget"
        lost = self.notebook.locator(".jp-OutputArea-output", has_text="Error displaying widget")
        return self.notebook.locator(broken).or_(lost).all_text_contents()

    def outside_requests(self):
        addresses = map(urlsplit, self.requests)
        return [url.geturl() for url in addresses if url.hostname not in (None, self.address.hostname)]
