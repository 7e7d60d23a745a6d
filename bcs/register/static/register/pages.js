const PATIENCE_MS = 20_000;

/**
 * Another of the register's pages, to take parts from. Throws if it cannot be had.
 * @param {URL | string} url
 * @param {number} [patience] in milliseconds
 * @returns {Promise<Document | null>} null when the server has nothing new
 */
export async function fetchPage(url, patience = PATIENCE_MS) {
  const response = await fetch(url, { signal: AbortSignal.timeout(patience), redirect: "error" });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  if (response.status === 204) return null;
  return new DOMParser().parseFromString(await response.text(), "text/html");
}
