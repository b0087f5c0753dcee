// Following a notebook's kernel through starts, restarts and long calculations.
import { isOurs } from "./kernel.js";

const STUCK_AFTER = 5000;

/**
 * Calls `onConnection` for each new connection, `onGone` when the kernel's widgets have died, `onFresh` when a Python
 * is ready to be woken, and `onStuck` with whether a cell has kept it busy for long.
 */
export function watchKernel(panel, { onConnection, onGone, onFresh, onStuck }) {
  const { sessionContext } = panel;
  const current = () => !panel.isDisposed && sessionContext.session?.kernel;
  let [awake, restarting, process, timer] = [false, false, null, null];

  function gone() {
    if (awake) onGone();
    [awake, process] = [false, null];
  }

  async function fresh(kernel) {
    const { language_info: language } = await kernel.info;
    if (awake || kernel !== current() || language.name !== "python") return;
    awake = true;
    onFresh(kernel);
  }

  function busy(isBusy) {
    clearTimeout(timer);
    onStuck(false);
    if (isBusy) timer = setTimeout(() => current() && onStuck(true), STUCK_AFTER);
  }

  function onMessage(kernel, { header, content, parent_header: cause }) {
    if (header.msg_type !== "status" || !cause.msg_id) return;
    if (cause.msg_type === "execute_request") busy(content.execution_state === "busy" && !isOurs(cause.msg_id));
    // A restart in another browser tab shows only in that a new process is answering.
    if (process && process !== header.session) {
      gone();
      fresh(kernel);
    }
    process = header.session;
  }

  function adopt() {
    const kernel = current();
    gone();
    if (!kernel) return onGone();
    onConnection(kernel);
    kernel.iopubMessage.connect(onMessage);
    // After a reload, only the server can say that a cell is still running.
    sessionContext.kernelManager
      .findById(kernel.id)
      .then((model) => !process && busy(model?.execution_state === "busy"));
    fresh(kernel);
  }

  sessionContext.kernelChanged.connect(adopt);
  if (current()) adopt();
  sessionContext.statusChanged.connect((_, status) => {
    if (status.endsWith("restarting") || status === "dead") {
      restarting = true;
      busy(false);
      gone();
    } else if (restarting && (status === "idle" || status === "busy")) {
      restarting = false;
      fresh(current());
    }
  });
}
