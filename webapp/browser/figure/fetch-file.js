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
