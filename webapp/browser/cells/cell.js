// A cell: its editor, its buttons, and what it printed or made. Nothing runs until the reader asks.
/** @import { Result } from "../protocol.d.ts" */
/** @import { Run } from "./kernel.js" */
import { button, find, make } from "../page/elements.js";
import { editorIn } from "./editor.js";
import { stop, submit } from "./kernel.js";

/**
 * @typedef {object} Options
 * @property {string} notebook cells of one notebook share their names
 * @property {string} code
 * @property {string} [original] what Reset goes back to
 * @property {boolean} [isText] one that cannot be run
 * @property {() => Record<string, string>} [figures] the states that it can read
 * @property {(code: string) => void} edited
 * @property {(printed: string, result: Result) => void} [finished]
 */

export class Cell {
  #element;
  #options;
  #code = "";
  #watcher = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && this.#edit(), {
    rootMargin: "300px",
  });
  /** @type {ReturnType<typeof editorIn> | null} */
  #editor = null;
  /** @type {Run | null} */
  #running = null;
  #go = button("Run", () => (this.#running ? stop(this.#running) : this.run()));
  #reset = button("Reset", () => this.#restore());
  #status = make("span", { role: "status" }, "or Shift+Enter");

  /**
   * @param {HTMLElement} element holds ".code", ".tools" and ".output"
   * @param {Options} options
   */
  constructor(element, options) {
    this.#element = element;
    this.#options = options;
    if (!options.isText) find(element, ".tools").prepend(this.#go, this.#status, this.#reset);
    this.show(options.code);
    this.#watcher.observe(element);
  }

  /** @param {string} code that is kept already, and so counts as no edit */
  show(code) {
    this.#code = code;
    this.#reset.hidden = (this.#options.original ?? code) === code;
    this.#element.classList.toggle("stale", !this.#reset.hidden);
    this.#element.querySelector(".code pre")?.replaceChildren(code);
    this.#editor?.then(
      (editor) => editor.set(this.#code),
      () => {},
    );
  }

  run() {
    if (this.#running || this.#options.isText) return;
    const [output, text] = [find(this.#element, ".output"), make("pre")];
    const { notebook, figures, finished } = this.#options;
    this.#running = {
      request: { notebook, code: this.#code, figures: figures?.() ?? {} },
      started: () => {
        this.#status.textContent = "Running…";
        output.style.minHeight = `${output.offsetHeight}px`;
        output.replaceChildren(text);
      },
      printed: (more) => text.append(more),
      done: (result) => {
        const { value, state, error } = result;
        output.replaceChildren(
          text,
          make("pre", { className: error ? "error" : "" }, error ?? (state ? "" : (value ?? ""))),
        );
        if (state) output.append(shapes(state));
        text.normalize();
        output.style.minHeight = "";
        this.#running = null;
        this.#mark("Run", "or Shift+Enter");
        finished?.(text.textContent, result);
      },
    };
    this.#mark("Stop", "Waiting for Python…");
    submit(this.#running);
  }

  async focus() {
    (await this.#edit())?.focus();
  }

  remove() {
    this.#watcher.disconnect();
    if (this.#running) stop(this.#running);
    this.#editor?.then(
      (editor) => editor.remove(),
      () => {},
    );
  }

  /**
   * @param {string} label
   * @param {string} status
   */
  #mark(label, status) {
    this.#go.textContent = label;
    this.#status.textContent = status;
    this.#element.ariaBusy = String(!!this.#running);
    this.#element.classList.toggle("stale", !!this.#running);
  }

  #edit() {
    this.#watcher.disconnect();
    /** @param {string} code */
    const edited = (code) => {
      if (code === this.#code) return;
      this.#code = code;
      this.#reset.hidden = (this.#options.original ?? code) === code;
      this.#element.classList.add("stale");
      this.#options.edited(code);
    };
    const options = { isPython: !this.#options.isText, run: () => this.run(), edited };
    this.#editor ??= editorIn(find(this.#element, ".code"), this.#code, options);
    return this.#editor.catch(() => {
      this.#status.textContent = "The editor could not be fetched. Reload to try again.";
    });
  }

  async #restore() {
    (await this.#edit())?.set(String(this.#options.original));
  }
}

/** @param {string} state */
function shapes(state) {
  const figure = document.createElement("spline-figure");
  figure.setAttribute("kind", "shapes");
  return Object.assign(figure, { state });
}
