// What the workbench is working on: opens files, links and drafts, and autosaves each to its own draft.
/** @import { SplineFigure } from "../figure/element.js" */
/** @import { Draft } from "./drafts.js" */
import { fetchFile } from "../figure/fetch-file.js";
import { Autosave, draftToResume } from "./drafts.js";
import { unpack } from "./link.js";
import { complain, tell } from "./message.js";

export class Work {
  #figure;
  /** By the figure's number for each piece of work. @type {Map<number, Autosave>} */
  #autosaves = new Map([[0, new Autosave()]]);
  /** The piece of work that the address names, until that is edited. @type {number | null} */
  #linked = null;
  #storageFailed = false;

  /** @param {SplineFigure} figure */
  constructor(figure) {
    this.#figure = figure;
    figure.addEventListener("change", (event) => this.#changed(/** @type {CustomEvent} */ (event).detail));
    addEventListener("hashchange", () => this.#follow());
    this.#resume();
    this.#follow();
  }

  /** @param {File | null} file null for a new curve */
  async openFile(file) {
    tell("");
    const work = await this.#open(file);
    if (work !== null) this.#keep(work, new Autosave());
  }

  /** @param {Draft} draft */
  async openDraft(draft) {
    const work = await this.#open(new Blob([JSON.stringify(draft.state)]), "The autosaved curve");
    if (work !== null) this.#keep(work, new Autosave(draft));
  }

  async #resume() {
    const draft = draftToResume();
    const work = draft ? await this.#open(new Blob([JSON.stringify(draft.state)]), "The autosaved curve") : null;
    if (work !== null) this.#autosaves.set(work, new Autosave(draft));
  }

  /** Open what the address names. It becomes a draft only when it is edited. */
  async #follow() {
    const query = new URLSearchParams(`${location.hash.split("?")[1] ?? ""}&${location.search.slice(1)}`);
    const [code, source] = [query.get("state"), query.get("src")];
    if (code === null && source === null) {
      if (!location.hash) history.replaceState(null, "", "#/curve");
      if (this.#linked !== null) this.#resume();
      this.#linked = null;
      return;
    }
    const work = await (code !== null ? this.#open(unpack(code), "This link") : this.#open(fromSite(String(source))));
    if (work === null) return this.#leaveLink();
    this.#linked = work;
    this.#autosaves.set(work, new Autosave());
  }

  /**
   * @param {Blob | Promise<Blob> | null} file
   * @param {string} [label] what a message calls it, if it has no name
   */
  async #open(file, label) {
    try {
      const { work, skipped } = await this.#figure.open(file, label);
      if (skipped.length) tell(`Opened, but skipped ${skipped.join("; ")}.`);
      return work;
    } catch (error) {
      complain(error);
      return null;
    }
  }

  /** @param {{ work: number, settled: boolean, edited: boolean }} change */
  #changed({ work, settled, edited }) {
    const autosave = this.#autosaves.get(work);
    if (settled && autosave && (edited || work !== this.#linked)) this.#keep(work, autosave);
  }

  /**
   * @param {number} work
   * @param {Autosave} autosave
   */
  #keep(work, autosave) {
    this.#autosaves.set(work, autosave);
    if (this.#linked !== null) this.#leaveLink();
    try {
      autosave.write(this.#figure.state);
      this.#storageFailed = false;
    } catch (error) {
      const full = error instanceof DOMException && error.name === "QuotaExceededError";
      const cause = full ? "its storage is full. Remove a draft under More, or use" : "it allows no storage. Use";
      if (!this.#storageFailed) complain(`This browser is not autosaving, as ${cause} Save to keep your work.`);
      this.#storageFailed = true;
    }
  }

  /** So that a reload brings back the draft, and not the link. */
  #leaveLink() {
    this.#linked = null;
    history.replaceState(null, "", `${location.pathname}#/curve`);
  }
}

/** @param {string} source */
async function fromSite(source) {
  const url = URL.canParse(source, location.href) ? new URL(source, location.href) : null;
  if (url?.origin !== location.origin)
    throw new Error("This link names a file on another site. Download it and open it.");
  return fetchFile(url);
}
