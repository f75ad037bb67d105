// The workbenches, of which the address chooses one. The others leave the page, but keep their state and history.
/** @import { SplineFigure } from "../figure/element.js" */
import { fileIn } from "./link.js";
import { tell } from "./message.js";
import { Work } from "./work.js";

export const KINDS = ["curve", "conic", "surface"];

/** Fires "switch" when another workbench has come on show. */
export class Benches extends EventTarget {
  /** @type {Map<string, Work>} */
  #works = new Map();
  #main;
  kind = "";

  /** @param {HTMLElement} main where the one on show goes */
  constructor(main) {
    super();
    this.#main = main;
    document.addEventListener("export", (event) => {
      const { kind, state } = /** @type {CustomEvent} */ (event).detail;
      this.#go(kind).openFile(new Blob([state]));
    });
  }

  get work() {
    return /** @type {Work} */ (this.#works.get(this.kind));
  }

  /**
   * Show a workbench, and open what the address holds.
   * @param {string} route
   * @param {string} rest what follows the "?"
   */
  async follow(route, rest) {
    const query = new URLSearchParams(`${rest}&${location.search.slice(1)}`);
    const [file, work] = [fileIn(query), this.#show(route)];
    if (!file) return work.unlink();
    const kind = await work.openLink(file);
    if (!kind) return;
    history.replaceState(null, "", `#/${kind}${rest && `?${rest}`}`);
    this.#show(kind).openLink(file);
  }

  leave() {
    this.kind = "";
    this.#main.replaceChildren();
  }

  /** @param {File} file goes to the workbench that suits it */
  async openFile(file) {
    const kind = await (this.kind ? this.work : this.#go(KINDS[0])).openFile(file);
    if (kind) this.#go(kind).openFile(file);
  }

  /** @param {string} kind */
  #go(kind) {
    history.pushState(null, "", `${location.pathname}#/${kind}`);
    return this.#show(kind);
  }

  /** @param {string} kind */
  #show(kind) {
    if (kind === this.kind) return this.work;
    if (!this.#works.has(kind)) {
      const figure = /** @type {SplineFigure} */ (document.createElement("spline-figure"));
      figure.setAttribute("kind", kind);
      this.#works.set(kind, new Work(figure, kind));
    }
    this.kind = kind;
    tell("");
    this.#main.replaceChildren(this.work.figure);
    this.dispatchEvent(new Event("switch"));
    return this.work;
  }
}
