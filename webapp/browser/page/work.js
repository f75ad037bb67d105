// What one workbench is working on: opens files, links and drafts, and autosaves each to its own draft.
/** @import { SplineFigure } from "../figure/element.js" */
/** @import { Draft } from "./drafts.js" */
import { Autosave, Drafts } from "./drafts.js";
import { complain, tell } from "./message.js";

export class Work {
  #kind;
  /** By the figure's number for each piece of work. @type {Map<number, Autosave>} */
  #autosaves = new Map();
  /** The piece of work that the address names, until that is edited. @type {number | null} */
  #linked = null;
  #storageFailed = false;

  /**
   * @param {SplineFigure} figure
   * @param {string} kind
   */
  constructor(figure, kind) {
    this.figure = figure;
    this.drafts = new Drafts(kind);
    this.#kind = kind;
    this.#autosaves.set(0, new Autosave(this.drafts));
    figure.addEventListener("change", (event) => this.#changed(/** @type {CustomEvent} */ (event).detail));
    this.#resume();
  }

  /**
   * @param {Blob | null} file null to start afresh
   * @returns {Promise<string | undefined>} the kind of workbench that it belongs in, if not this
   */
  async openFile(file) {
    tell("");
    const { work, elsewhere } = await this.#open(file);
    if (work !== undefined) this.#keep(work, new Autosave(this.drafts));
    return elsewhere;
  }

  /**
   * As `openFile`, for what the address names. That becomes a draft only when it is edited.
   * @param {Promise<Blob>} file
   */
  async openLink(file) {
    const { work, elsewhere } = await this.#open(file, "This link");
    if (work !== undefined) this.#autosaves.set(work, new Autosave(this.drafts));
    if (work !== undefined) this.#linked = work;
    else if (!elsewhere) this.#leaveLink();
    return elsewhere;
  }

  /** The address no longer names anything, so go back to the reader's own work. */
  unlink() {
    if (this.#linked !== null) this.#resume();
    this.#linked = null;
  }

  /** @param {Draft} draft */
  async openDraft(draft) {
    const { work } = await this.#open(new Blob([JSON.stringify(draft.state)]), "The autosaved work");
    if (work !== undefined) this.#keep(work, new Autosave(this.drafts, draft));
  }

  async #resume() {
    const draft = this.drafts.toResume();
    if (!draft) return;
    const { work } = await this.#open(new Blob([JSON.stringify(draft.state)]), "The autosaved work");
    if (work !== undefined) this.#autosaves.set(work, new Autosave(this.drafts, draft));
  }

  /**
   * @param {Blob | Promise<Blob> | null} file
   * @param {string} [label] what a message calls it, if it has no name
   * @returns {Promise<{ work?: number, elsewhere?: string }>}
   */
  async #open(file, label) {
    try {
      const { work, warning } = await this.figure.open(file, label);
      if (warning) tell(`Opened. ${warning}`);
      return { work };
    } catch (error) {
      if (error instanceof Error && typeof error.cause === "string") return { elsewhere: error.cause };
      complain(error);
      return {};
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
      autosave.write(this.figure.state);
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
    if (this.figure.isConnected) history.replaceState(null, "", `${location.pathname}#/${this.#kind}`);
  }
}
