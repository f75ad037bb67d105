// The page around the workbench: its buttons, its menu, shortcuts, and dropped files.
/** @import { Draft } from "./drafts.js" */
import "../figure/element.js";
import { Benches } from "./benches.js";
import { linkTo } from "./link.js";
import { complain, tell } from "./message.js";

/** @param {string} id */
const button = (id) => /** @type {HTMLButtonElement} */ (document.getElementById(id));
/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const menu = /** @type {HTMLElement} */ (document.getElementById("menu"));
const [title, picker] = [input("title"), input("picker")];
const benches = new Benches(main);
const figure = () => benches.work.figure;

function refresh() {
  const { state, canUndo, canRedo } = figure();
  const name = state?.title ?? "";
  button("undo").disabled = !canUndo;
  button("redo").disabled = !canRedo;
  button("save").disabled = button("link").disabled = button("python").disabled = title.disabled = !state;
  if (document.activeElement !== title) title.value = name;
  title.placeholder = `Untitled ${benches.kind}`;
  button("new").textContent = `Start a new ${benches.kind}`;
  document.title = name ? `${name} · Splinebook` : "Splinebook";
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === `#/${benches.kind}` ? "page" : null;
  }
}

function save() {
  const { state } = figure();
  // A list of numbers takes one line. JSON strings hold no raw newline, so none of them matches.
  const text = JSON.stringify(state, null, 2).replace(/\[\n[-+.,\de\s]*\]/g, (row) =>
    row.replace(/\s+/g, "").replaceAll(",", ", "),
  );
  const anchor = document.createElement("a");
  anchor.download = `${
    (state.title ?? "")
      .replace(/[^\p{L}\p{N} _-]+/gu, " ")
      .trim()
      .slice(0, 60) || benches.kind
  }.json`;
  anchor.href = URL.createObjectURL(new Blob([`${text}\n`], { type: "application/json" }));
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

/**
 * @param {Promise<string>} making
 * @param {string} what
 */
async function copy(making, what) {
  const text = await making.catch(complain);
  if (text === undefined) return;
  try {
    await navigator.clipboard.writeText(text);
    tell(`Copied ${what}.`, { brief: true });
  } catch {
    tell(`Copy this, which is ${what}:`, { toCopy: text });
  }
}

/** @param {Draft} draft */
function draftRow(draft) {
  const [row, open, details, remove] = ["li", "button", "small", "button"].map((tag) => document.createElement(tag));
  const name = String(draft.state.title ?? `Untitled ${benches.kind}`);
  const when = new Date(draft.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const count = draft.state.shapes?.length ?? 0;
  details.textContent = `${count} shape${count === 1 ? "" : "s"} · ${when}`;
  open.append(name, details);
  open.onclick = () => {
    menu.hidePopover();
    benches.work.openDraft(draft);
  };
  remove.textContent = "Remove";
  remove.onclick = () => {
    if (!confirm(`Remove “${name}” of ${when} from this browser?`)) return;
    benches.work.drafts.remove(draft.id);
    row.remove();
  };
  row.append(open, remove);
  return row;
}

/** @param {FileList | null | undefined} files */
function openOne(files) {
  if (files?.length === 1) benches.openFile(files[0]);
  else if (files?.length) complain("Open one file at a time.");
}

main.addEventListener("change", (event) => /** @type {CustomEvent} */ (event).detail?.settled && refresh());
main.addEventListener("drawn", (event) => event instanceof CustomEvent || refresh()); // only the first has no detail
benches.addEventListener("switch", refresh);
benches.follow();
button("undo").onclick = () => figure().undo();
button("redo").onclick = () => figure().redo();
button("open").onclick = () => picker.click();
button("save").onclick = save;
button("link").onclick = () => copy(linkTo(benches.kind, figure().state), "a link that holds this work");
button("python").onclick = () => copy(figure().python(), "Python that rebuilds these shapes");
button("new").onclick = () => {
  menu.hidePopover();
  benches.work.openFile(null);
};
menu.onbeforetoggle = () =>
  document.getElementById("drafts")?.replaceChildren(...benches.work.drafts.list().map(draftRow));
title.onchange = () => {
  figure().state = { ...figure().state, title: title.value.trim() };
};
picker.onchange = () => {
  openOne(picker.files);
  picker.value = ""; // so that the same file can be picked again
};

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  const field = event.composedPath()[0];
  const typing = field === typedInto;
  if (key === "s" && figure().state) save();
  else if (key === "z" && !event.shiftKey && !typing) figure().undo();
  else if ((key === "y" || key === "z") && !typing) figure().redo();
  else return;
  event.preventDefault();
});

/** The field whose text is not entered yet; there, Ctrl+Z is the browser's. @type {EventTarget | null} */
let typedInto = null;
addEventListener("input", (event) => {
  [typedInto] = event.composedPath();
});
main.addEventListener("change", () => {
  typedInto = null;
});

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") openOne(event.dataTransfer.files);
  });
}
