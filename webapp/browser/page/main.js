// The page around the workbench: its buttons, its menu, shortcuts, and dropped files.
/** @import { SplineFigure } from "../figure/element.js" */
/** @import { Draft } from "./drafts.js" */
import "../figure/element.js";
import { listDrafts, removeDraft } from "./drafts.js";
import { linkTo } from "./link.js";
import { complain, tell } from "./message.js";
import { Work } from "./work.js";

/** @param {string} id */
const button = (id) => /** @type {HTMLButtonElement} */ (document.getElementById(id));
/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

const figure = /** @type {SplineFigure} */ (document.querySelector("spline-figure"));
const menu = /** @type {HTMLElement} */ (document.getElementById("menu"));
const [title, picker] = [input("title"), input("picker")];
const work = new Work(figure);

function refresh() {
  const name = figure.state.title ?? "";
  button("undo").disabled = !figure.canUndo;
  button("redo").disabled = !figure.canRedo;
  button("save").disabled = button("link").disabled = title.disabled = false;
  if (document.activeElement !== title) title.value = name;
  document.title = name ? `${name} · Splinebook` : "Splinebook";
}

function save() {
  const { state } = figure;
  // A list of numbers takes one line. JSON strings hold no raw newline, so none of them matches.
  const text = JSON.stringify(state, null, 2).replace(/\[\n[-+.,\de\s]*\]/g, (row) =>
    row.replace(/\s+/g, "").replaceAll(",", ", "),
  );
  const anchor = document.createElement("a");
  anchor.download = `${
    (state.title ?? "")
      .replace(/[^\p{L}\p{N} _-]+/gu, " ")
      .trim()
      .slice(0, 60) || "curve"
  }.json`;
  anchor.href = URL.createObjectURL(new Blob([`${text}\n`], { type: "application/json" }));
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

async function copyLink() {
  const link = await linkTo(figure.state);
  try {
    await navigator.clipboard.writeText(link);
    tell("Copied a link that holds this curve.", { brief: true });
  } catch {
    tell("Copy this link:", { toCopy: link });
  }
}

/** @param {Draft} draft */
function draftRow(draft) {
  const [row, open, details, remove] = ["li", "button", "small", "button"].map((tag) => document.createElement(tag));
  const name = String(draft.state.title ?? "Untitled curve");
  const when = new Date(draft.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  details.textContent = `${draft.state.shapes?.[0]?.points?.length ?? 0} points · ${when}`;
  open.append(name, details);
  open.onclick = () => {
    menu.hidePopover();
    work.openDraft(draft);
  };
  remove.textContent = "Remove";
  remove.onclick = () => {
    if (!confirm(`Remove “${name}” of ${when} from this browser?`)) return;
    removeDraft(draft.id);
    row.remove();
  };
  row.append(open, remove);
  return row;
}

/** @param {FileList | null | undefined} files */
function openOne(files) {
  if (files?.length === 1) work.openFile(files[0]);
  else if (files?.length) complain("Open one file at a time.");
}

figure.addEventListener("change", (event) => /** @type {CustomEvent} */ (event).detail.settled && refresh());
figure.addEventListener("drawn", refresh, { once: true });
button("undo").onclick = () => figure.undo();
button("redo").onclick = () => figure.redo();
button("open").onclick = () => picker.click();
button("save").onclick = save;
button("link").onclick = copyLink;
button("new").onclick = () => {
  menu.hidePopover();
  work.openFile(null);
};
menu.onbeforetoggle = () => document.getElementById("drafts")?.replaceChildren(...listDrafts().map(draftRow));
title.onchange = () => {
  figure.state = { ...figure.state, title: title.value.trim() };
};
picker.onchange = () => {
  openOne(picker.files);
  picker.value = ""; // so that the same file can be picked again
};

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  const field = event.composedPath()[0];
  const typing = field instanceof HTMLInputElement && field === typedInto;
  if (key === "s" && figure.state) save();
  else if (key === "z" && !event.shiftKey && !typing) figure.undo();
  else if ((key === "y" || key === "z") && !typing) figure.redo();
  else return;
  event.preventDefault();
});

/** The field whose text is not entered yet; there, Ctrl+Z is the browser's. @type {EventTarget | null} */
let typedInto = null;
addEventListener("input", (event) => {
  [typedInto] = event.composedPath();
});
figure.addEventListener("change", () => {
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
