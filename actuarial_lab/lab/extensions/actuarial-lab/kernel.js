// Talking to a notebook's kernel. The other side is widgets/waking.py.
import { delay } from "./cells.js";

export const NOTE = "application/vnd.actuarial-lab+json";
const VISIT = String(Math.random());
const LONGEST_HOLD = 5000;

// Without the notebook's folder on the path, a file that lies beside it, such as numpy.py, cannot run unasked.
const CALL = `import sys
path, sys.path = sys.path, [folder for folder in sys.path if folder]
try:
    from actuarial_lab.widgets.waking import answer
    answer(request)
finally:
    sys.path = path`;

const ours = new Set();
export const isOurs = (messageId) => ours.has(messageId);

/** Send one request. Gives the outputs and any failure of each cell or ticket that the kernel got to, by its name. */
export async function askKernel(kernel, request) {
  const code = `exec(${JSON.stringify(CALL)}, {"request": ${JSON.stringify(JSON.stringify({ ...request, visit: VISIT }))}})`;
  const future = kernel.requestExecute({ code, silent: true, store_history: false, stop_on_error: false });
  ours.add(future.msg.header.msg_id);
  const results = new Map();
  let outputs = [];
  future.onIOPub = ({ header: { msg_type: type }, content }) => {
    const note = content.data?.[NOTE];
    if (note?.done) {
      results.set(note.done, { outputs, failure: note.failure });
      outputs = [];
    } else if (type === "stream") outputs.push({ output_type: type, name: content.name, text: content.text });
    else if (type === "display_data")
      outputs.push({ output_type: type, data: content.data, metadata: content.metadata });
  };
  const { content } = await future.done;
  // A request is aborted when a cell before it fails, and interrupted by the stop button. Both just go again.
  if (content.status === "error" && content.ename !== "KeyboardInterrupt") {
    throw new Error(`${content.ename}: ${content.evalue}`);
  }
  if (content.status === "ok" && !results.size && (request.run ?? request.show).length) throw new Error("no reply");
  return results;
}

/** Let Run All go on past an error in the cells that `chosen` picks by their code. */
export function containErrors(kernel, chosen) {
  const send = kernel.requestExecute.bind(kernel);
  kernel.requestExecute = (content, ...rest) =>
    send(chosen(content.code) ? { ...content, stop_on_error: false } : content, ...rest);
}

/**
 * Whether the kernel has all that was typed. A box holds back new letters until the last ones are acknowledged,
 * but a press is sent at once. So without waiting, a quick Enter would have half of an answer judged.
 */
export class Typing {
  #unanswered = new Set();

  watch(kernel) {
    this.#unanswered.clear();
    kernel.anyMessage.connect((_, { direction, msg }) => {
      if (direction === "send" && msg.content.data?.method === "update") this.#unanswered.add(msg.header.msg_id);
    });
    kernel.iopubMessage.connect((_, { content, parent_header: cause }) => {
      // The box answers this same message with what it has held back, so it must have its turn first.
      if (content.execution_state === "idle") setTimeout(() => this.#unanswered.delete(cause.msg_id));
    });
  }

  get delivered() {
    return this.#unanswered.size === 0;
  }

  async delivery() {
    const deadline = performance.now() + LONGEST_HOLD;
    while (!this.delivered && performance.now() < deadline) await delay(10);
    this.#unanswered.clear();
  }
}
