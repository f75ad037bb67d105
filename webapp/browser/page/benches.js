// The workbenches, of which the address chooses one. The others leave the page, but keep their state and history.
/** @import { SplineFigure } from "../figure/element.js" */
import { fetchFile } from "../figure/files.js";
import { unpack } from "./link.js";
import { tell } from "./message.js";
import { Work } from "./work.js";

export const KINDS = ["curve", "conic", "surface"];

/** Fires "switch" when another workbench has come on show. */
export class Benches extends EventTarget {
  /** @type {Map<string, Work>} */
  #works = new Map();
  #main;
  #first;
  kind = "";

  /** @param {HTMLElement} main holds the curve workbench, with its still */
  constructor(main) {
    super();
    this.#main = main;
    this.#first = /** @type {SplineFigure} */ (main.querySelector("spline-figure"));
    addEventListener("hashchange", () => this.follow());
    main.addEventListener("export", (event) => {
      const { kind, state } = /** @type {CustomEvent} */ (event).detail;
      this.#go(kind).openFile(new Blob([state]));
    });
  }

  get work() {
    return /** @type {Work} */ (this.#works.get(this.kind));
  }

  /** Show the workbench that the address names, and open what it holds. */
  async follow() {
    const [route, rest = ""] = location.hash.slice(2).split("?");
    const query = new URLSearchParams(`${rest}&${location.search.slice(1)}`);
    const [code, source] = [query.get("state"), query.get("src")];
    if (!KINDS.includes(route) && !rest) history.replaceState(null, "", `#/${this.kind || KINDS[0]}`);
    const work = this.#show(KINDS.includes(route) ? route : this.kind || KINDS[0]);
    if (code === null && source === null) return work.unlink();
    const file = code !== null ? unpack(code) : fromSite(String(source));
    const kind = await work.openLink(file);
    if (!kind) return;
    history.replaceState(null, "", `#/${kind}${rest && `?${rest}`}`);
    this.#show(kind).openLink(file);
  }

  /** @param {File} file goes to the workbench that suits it */
  async openFile(file) {
    const kind = await this.work.openFile(file);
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
      const figure =
        kind === KINDS[0] ? this.#first : /** @type {SplineFigure} */ (document.createElement("spline-figure"));
      figure.setAttribute("kind", kind);
      this.#works.set(kind, new Work(figure, kind));
    }
    this.kind = kind;
    tell("");
    this.work.figure.hidden = false;
    if (!this.work.figure.isConnected) this.#main.replaceChildren(this.work.figure);
    this.dispatchEvent(new Event("switch"));
    return this.work;
  }
}

/** @param {string} source */
async function fromSite(source) {
  const url = URL.canParse(source, location.href) ? new URL(source, location.href) : null;
  if (url?.origin !== location.origin)
    throw new Error("This link names a file on another site. Download it and open it.");
  return fetchFile(url);
}
