// Getting the bytes of a file that is to be opened.

const MOST_BYTES = 100e6;

/**
 * @param {URL} url
 * @returns {Promise<File>} named as the address ends; rejects, saying why, if it cannot be had
 */
export async function fetchFile(url) {
  const last = url.pathname.slice(url.pathname.lastIndexOf("/") + 1);
  // Unlike decodeURIComponent, this takes a stray "%" as it stands.
  const name = new URLSearchParams(`name=${last.replace(/[+&]/g, encodeURIComponent)}`).get("name") ?? last;
  const response = await fetch(url).catch(() => null);
  if (!response?.ok) throw new Error(`${name} could not be fetched${response ? ` (status ${response.status})` : ""}.`);
  return new File([await response.blob()], name);
}

/**
 * @param {Blob | Promise<Blob>} source
 * @param {string} label
 */
export async function readFile(source, label) {
  const file = await source;
  const name = file instanceof File ? file.name : label;
  if (file.size > MOST_BYTES) throw new Error(`${name}: Files of up to ${MOST_BYTES / 1e6} MB can be opened.`);
  const buffer = await file
    .arrayBuffer()
    .catch(() => Promise.reject(new Error(`${name} is not a file that can be read.`)));
  return { naming: { name, title: name === label ? "" : name.replace(/\.[^.]*$/, "") }, bytes: new Uint8Array(buffer) };
}
