// A state in a link: its JSON, deflated, in URL-safe base 64, after the "#" so that no server sees it.

const MOST_BYTES = 5e6;

/**
 * @param {string} kind
 * @param {unknown} state
 * @returns {Promise<string>}
 */
export async function linkTo(kind, state) {
  const stream = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const code = text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${location.origin}${location.pathname}#/${kind}?state=${code}`;
}

/**
 * @param {string} code
 * @returns {Promise<Blob>} the JSON; rejects, saying why, if the link is damaged or too large
 */
export async function unpack(code) {
  const parts = [];
  let size = 0;
  try {
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let part = await reader.read(); !part.done && size <= MOST_BYTES; part = await reader.read()) {
      parts.push(part.value);
      size += part.value.length;
    }
  } catch {
    throw new Error("This link is damaged or was cut short. Copy the whole of it, or ask for it again.");
  }
  if (size > MOST_BYTES)
    throw new Error(`This link unpacks to more than ${MOST_BYTES / 1e6} MB. Ask for a file instead.`);
  return new Blob(parts);
}
