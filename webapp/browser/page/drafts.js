// Autosave. Each piece of work is a draft of its own, so opening another never writes over it.
/** @typedef {{ id: string, time: number, state: any }} Draft */
import { attempt, SITE } from "./storage.js";

/** The drafts of one workbench. */
export class Drafts {
  /** @param {string} kind */
  constructor(kind) {
    this.prefix = `${SITE}${kind}:`;
  }

  /** @returns {Draft[]} the newest first; none where storage is not allowed */
  list() {
    /** @type {Draft[]} */
    const drafts = [];
    for (const key of attempt(() => Object.keys(localStorage)) ?? []) {
      const stored = key.startsWith(this.prefix) && attempt(() => JSON.parse(localStorage[key]));
      if (stored?.state)
        drafts.push({ id: key.slice(this.prefix.length), time: Number(stored.time), state: stored.state });
    }
    return drafts.sort((a, b) => b.time - a.time);
  }

  /** @returns {Draft | undefined} the one that this tab was last on, else the newest */
  toResume() {
    const own = attempt(() => sessionStorage.getItem(this.prefix));
    const drafts = this.list();
    return drafts.find(({ id }) => id === own) ?? drafts[0];
  }

  /** @param {string} id */
  remove(id) {
    localStorage.removeItem(this.prefix + id);
  }
}

/** Writes one piece of work to its draft. */
export class Autosave {
  #drafts;
  #id;
  #written;

  /**
   * @param {Drafts} drafts
   * @param {Draft} [draft] the one to carry on with
   */
  constructor(drafts, draft) {
    this.#drafts = drafts;
    this.#id = draft?.id;
    this.#written = JSON.stringify(draft?.state);
  }

  /**
   * Throws where storage is full or not allowed.
   * @param {unknown} state
   */
  write(state) {
    const [text, { prefix }] = [JSON.stringify(state), this.#drafts];
    // If another tab has changed the draft since, both versions are kept.
    const stored = this.#id && attempt(() => JSON.stringify(JSON.parse(localStorage[prefix + this.#id]).state));
    if (stored !== this.#written) this.#id = undefined;
    const id = this.#id ?? this.#drafts.list().find((draft) => JSON.stringify(draft.state) === text)?.id ?? newId();
    localStorage.setItem(prefix + id, `{"time":${Date.now()},"state":${text}}`);
    [this.#id, this.#written] = [id, text];
    sessionStorage.setItem(prefix, id);
  }
}

const newId = () => Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
