// The one worker that runs Python for all figures on a page.
/** @import { FromWorker, ToWorker } from "../protocol.d.ts" */
import { startPython } from "./python.js";

/**
 * @param {FromWorker} message
 * @param {Transferable[]} [transfer]
 */
const post = (message, transfer = []) => self.postMessage(message, { transfer });

/** @param {unknown} error */
const die = (error) => post({ type: "fatal", message: error instanceof Error ? error.message : String(error) });

/**
 * A worker that is killed sends no word, but its locks are released.
 * @returns {Promise<string | null>} the name of a lock held for life, where the browser grants one
 */
function holdLock() {
  const name = `splinebook-${Math.random()}`;
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve(null);
    navigator.locks.request(name, () => new Promise(() => resolve(name))).catch(() => resolve(null));
  });
}

async function main() {
  const { python, module } = await startPython(
    "bridge",
    (stage, share) => post({ type: "progress", stage, share }),
    die,
  );
  const handle = module.handle;
  Object.assign(self, { python }); // for the browser's console

  /** @param {MessageEvent<ToWorker>} event */
  self.onmessage = ({ data: { id, request, payload } }) => {
    try {
      const start = performance.now();
      const result = handle(request, payload);
      const [reply, data] = result.toJs();
      result.destroy();
      post({ type: "answer", id, reply, data, time: performance.now() - start }, [data.buffer]);
    } catch (error) {
      if (error instanceof python.ffi.PythonError) post({ type: "fault", id, message: String(error) });
      else die(error);
    }
  };
  post({ type: "ready", lock: await holdLock() });
}

main().catch(die);
