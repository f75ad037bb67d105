// The line that reports on files, links and storage.

const box = /** @type {HTMLElement} */ (document.getElementById("message"));
const [line, field, dismiss] = /** @type {[HTMLElement, HTMLTextAreaElement, HTMLElement]} */ ([...box.children]);
let timer = 0;

/**
 * @param {string} text empty to take the message away
 * @param {{ problem?: boolean, brief?: boolean, toCopy?: string }} [options]
 */
export function tell(text, { problem = false, brief = false, toCopy = "" } = {}) {
  clearTimeout(timer);
  box.hidden = !text;
  box.classList.toggle("problem", problem);
  line.textContent = text;
  field.hidden = !toCopy;
  field.value = toCopy;
  if (toCopy) field.select();
  if (brief) timer = window.setTimeout(() => tell(""), 3000);
}

/** @param {unknown} error */
export function complain(error) {
  tell(error instanceof Error ? error.message : String(error), { problem: true });
}

dismiss.onclick = () => tell("");
