// Jupyter's notebook format, version 4. What is not understood is kept as it is, and written back.
/** @import { Result } from "../protocol.d.ts" */
/** @typedef {{ cell_type: string, source: string | string[], outputs?: any[], [key: string]: unknown }} StoredCell */
/** @typedef {{ cells: StoredCell[], nbformat: number, nbformat_minor: number, metadata: object }} Notebook */

const MOST_TEXT = 20_000;
const MOST_CELLS = 1000;

/** @param {unknown} text a string, or its lines */
export const joined = (text) => (Array.isArray(text) ? text.join("") : String(text ?? ""));

/**
 * @param {string} text
 * @returns {Notebook} throws, saying why, if it is none
 */
export function parseNotebook(text) {
  let notebook;
  try {
    notebook = JSON.parse(text);
  } catch {
    throw new Error("This is not a notebook: it is not valid JSON, or was cut short.");
  }
  if (notebook?.nbformat < 4) throw new Error("This notebook has an old format. Save it again with Jupyter.");
  if (
    !Array.isArray(notebook?.cells) ||
    !notebook.cells.every((/** @type {any} */ cell) => typeof cell?.cell_type === "string")
  ) {
    throw new Error("This is not a notebook: it has no list of cells.");
  }
  if (notebook.cells.length > MOST_CELLS) throw new Error(`Notebooks of up to ${MOST_CELLS} cells can be opened.`);
  return notebook;
}

/**
 * @param {string} kind "code" or "markdown"
 * @param {string} source
 * @param {Notebook} [notebook] the one that it is for
 * @returns {StoredCell}
 */
export function newCell(kind, source, notebook) {
  const id = notebook && notebook.nbformat_minor >= 5 ? { id: Math.random().toString(36).slice(2) } : {};
  return {
    cell_type: kind,
    ...id,
    metadata: {},
    source,
    ...(kind === "code" && { execution_count: null, outputs: [] }),
  };
}

/**
 * @param {string[]} sources
 * @returns {Notebook}
 */
export function newNotebook(sources) {
  const kernelspec = { name: "python3", display_name: "Python 3", language: "python" };
  return {
    cells: sources.map((source) => newCell("code", source)),
    metadata: { kernelspec },
    nbformat: 4,
    nbformat_minor: 4,
  };
}

/**
 * The plain text among a cell's stored outputs. HTML, pictures and scripts are never shown.
 * @param {StoredCell} cell
 */
export function storedText({ outputs }) {
  const texts = (Array.isArray(outputs) ? outputs : []).map((output) =>
    output?.ename ? `${output.ename}: ${output.evalue}` : joined(output?.text ?? output?.data?.["text/plain"]),
  );
  return texts
    .map((text) => text.trimEnd())
    .join("\n")
    .slice(0, MOST_TEXT);
}

/**
 * @param {string} printed
 * @param {Result} result
 */
export function outputsFor(printed, { value, error }) {
  return [
    printed && { output_type: "stream", name: "stdout", text: printed },
    value && { output_type: "execute_result", execution_count: null, metadata: {}, data: { "text/plain": value } },
    error && { output_type: "stream", name: "stderr", text: error },
  ].filter(Boolean);
}
