// A figure has one request in flight. While it waits, a newer pointer position replaces an older one.
/** @import { Reply, Request } from "../protocol.d.ts" */
/**
 * @typedef {object} Job
 * @property {Request} request
 * @property {Promise<{ naming: { name: string, title: string }, bytes: Uint8Array }>} [content] a file to open
 * @property {"open" | "set" | "travel" | "restore"} [purpose] of a request that replaces the state; "travel" is undo or redo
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
      if (STREAMS[action] === stream && control === job.request.control) this.#jobs.splice(i, 1);
    }
    this.#jobs.push(job);
  }

  next() {
    return this.#jobs.shift();
  }

  /**
   * Gestures on a picture that is gone mean nothing, but a file that was to be opened still does.
   * @param {Job[]} first to do before those
   */
  restart(first) {
    this.#jobs = [...first, ...this.#jobs.filter((job) => job.done)];
  }
}
