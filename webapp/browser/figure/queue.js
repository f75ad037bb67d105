// A figure's requests, in order. While they wait, a newer pointer position replaces an older one.
/** @import { Answer, Reply, Request } from "../protocol.d.ts" */
/**
 * @typedef {object} Job
 * @property {Request} request
 * @property {Promise<{ naming: { name: string, title: string }, bytes: Uint8Array }>} [content] a file to open
 * @property {"open" | "set" | "travel" | "restore"} [purpose] of a request that replaces the state; "travel" is undo or redo
 * @property {Promise<Answer>} [answer] if it has been sent ahead of its turn
 * @property {(reply: Reply) => void} [done]
 */

/** @type {Record<string, string>} */
const STREAMS = { slide: "slide", drag: "drag", hover: "pointer", point: "pointer", look: "look" };

export class Queue {
  /** @type {Job[]} */
  #jobs = [];

  get length() {
    return this.#jobs.length;
  }

  /** @param {Job} job */
  add(job) {
    const stream = STREAMS[job.request.action];
    // Never past anything but other streams, so that a drop still comes after its own last move.
    for (let i = this.#jobs.length - 1; stream && i >= 0 && STREAMS[this.#jobs[i].request.action]; i--) {
      const { action, control } = this.#jobs[i].request;
      if (STREAMS[action] === stream && !this.#jobs[i].answer && control === job.request.control)
        this.#jobs.splice(i, 1);
    }
    this.#jobs.push(job);
  }

  /**
   * Python can work on a drag's next position while the page draws the last.
   * @param {(request: Request) => Promise<Answer>} ask
   */
  sendAhead(ask) {
    const [job] = this.#jobs;
    if (job?.request.action !== "drag" || job.answer) return;
    job.answer = ask(job.request);
    job.answer.catch(() => {}); // it is reported in its turn
  }

  next() {
    return this.#jobs.shift();
  }

  /** @param {Job} job one that `next` gave, and that has to wait after all */
  putBack(job) {
    this.#jobs.unshift(job);
  }

  /**
   * Gestures on a picture that is gone mean nothing, but a file that was to be opened still does.
   * @param {Job[]} first to do before those
   */
  restart(first) {
    this.#jobs = [...first, ...this.#jobs.filter((job) => job.done)];
  }
}
