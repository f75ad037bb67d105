// Autosave. Each piece of work is a draft of its own, so opening another never writes over it.
/** @typedef {{ id: string, time: number, state: any }} Draft */

// With the site's path in it, so that two sites on one origin keep apart.
const PREFIX = `splinebook:${new URL("../../", import.meta.url).pathname}:curve:`;

/** @returns {Draft[]} the newest first; none where storage is not allowed */
export function listDrafts() {
  /** @type {Draft[]} */
  const drafts = [];
  for (const key of attempt(() => Object.keys(localStorage)) ?? []) {
    const stored = key.startsWith(PREFIX) && attempt(() => JSON.parse(localStorage[key]));
    if (stored?.state) drafts.push({ id: key.slice(PREFIX.length), time: Number(stored.time), state: stored.state });
  }
  return drafts.sort((a, b) => b.time - a.time);
}

/** @returns {Draft | undefined} the one that this tab was last on, else the newest */
export function draftToResume() {
  const own = attempt(() => sessionStorage.getItem(PREFIX));
  const drafts = listDrafts();
  return drafts.find(({ id }) => id === own) ?? drafts[0];
}

/** @param {string} id */
export function removeDraft(id) {
  localStorage.removeItem(PREFIX + id);
}

/** Writes one piece of work to its draft. */
export class Autosave {
  #id;
  #written;

  /** @param {Draft} [draft] the one to carry on with */
  constructor(draft) {
    this.#id = draft?.id;
    this.#written = JSON.stringify(draft?.state);
  }

  /**
   * Throws where storage is full or not allowed.
   * @param {unknown} state
   */
  write(state) {
    const text = JSON.stringify(state);
    // If another tab has changed the draft since, both versions are kept.
    const stored = this.#id && attempt(() => JSON.stringify(JSON.parse(localStorage[PREFIX + this.#id]).state));
    if (stored !== this.#written) this.#id = undefined;
    const id = this.#id ?? listDrafts().find((draft) => JSON.stringify(draft.state) === text)?.id ?? newId();
    localStorage.setItem(PREFIX + id, `{"time":${Date.now()},"state":${text}}`);
    [this.#id, this.#written] = [id, text];
    sessionStorage.setItem(PREFIX, id);
  }
}

const newId = () => Date.now().toString(36) + Math.random().toString(36).slice(2, 8);

/**
 * @template T
 * @param {() => T} read
 * @returns {T | undefined}
 */
function attempt(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}
