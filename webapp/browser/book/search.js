// Searching the book's sections. The index is fetched when it is first needed.
/** @typedef {{ route: string, chapter: string, heading: string, text: string }} Section */
import { find, make } from "../page/elements.js";

const MOST_FOUND = 8;

export class Search {
  /** @type {Promise<Section[]> | null} */
  #index = null;
  #field;
  #list;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#field = /** @type {HTMLInputElement} */ (find(root, "#search"));
    this.#list = find(root, "#found");
    this.#field.oninput = () => this.#search();
    this.#field.onkeydown = ({ key }) => key !== "Enter" || this.#list.querySelector("a")?.click();
    this.#list.onclick = () => {
      this.#field.value = "";
      setTimeout(() => this.#list.replaceChildren());
    };
  }

  async #search() {
    this.#index ??= fetch(new URL("../search.json", import.meta.url)).then((response) => response.json());
    const sections = await this.#index.catch(() => null);
    if (!sections) this.#index = null;
    const words = folded(this.#field.value).split(/\s+/).filter(Boolean);
    const found = (sections ?? [])
      .map((section) => ({ section, score: score(section, words) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score);
    const rows = found.slice(0, MOST_FOUND).map(({ section }) => row(section, words[0]));
    if (words.length && !rows.length)
      rows.push(make("li", {}, sections ? "Nothing found." : "The index could not be fetched."));
    this.#list.replaceChildren(...rows);
  }
}

/** Without case, accents or curly quotes, and letter for letter. @param {string} text */
const folded = (text) =>
  Array.from(text.toLowerCase().replaceAll("’", "'"), (letter) => letter.normalize("NFKD")[0]).join("");

/**
 * Zero unless every word occurs. A word in the heading counts most.
 * @param {Section} section
 * @param {string[]} words
 */
function score({ chapter, heading, text }, words) {
  const scores = words.map((word) => {
    const [inChapter, inHeading, inText] = [chapter, heading, text].map((part) => folded(part).split(word).length - 1);
    return inChapter + 10 * inHeading + Math.min(inText, 6);
  });
  return scores.every(Boolean) ? scores.reduce((sum, value) => sum + value, 0) : 0;
}

/**
 * @param {Section} section
 * @param {string} word
 */
function row({ route, chapter, heading, text }, word) {
  const at = folded(text).indexOf(word);
  const [before, match, after] =
    at < 0 ? ["", "", text] : [text.slice(0, at), text.slice(at, at + word.length), text.slice(at + word.length)];
  const excerpt = make(
    "small",
    {},
    before.length > 28 ? `…${before.slice(-28)}` : before,
    make("mark", {}, match),
    `${after.slice(0, 50)}…`,
  );
  return make("li", {}, make("a", { href: route, title: chapter }, heading, excerpt));
}
