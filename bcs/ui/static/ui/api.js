/** Calling the API from a page, with the session. */

const API_PATIENCE_MS = 8000; // the server answers a write within 6 s of its arrival

/**
 * @typedef {object} Answer
 * @property {boolean} ok
 * @property {number} status 0 when no answer came, so the request may or may not have been stored
 * @property {any} body the result, or `{code, detail}`
 */

/**
 * @param {string} method
 * @param {string} path under /api/v1
 * @param {object} [body]
 * @param {number} [patience] in milliseconds
 * @returns {Promise<Answer>}
 */
export async function callApi(method, path, body, patience = API_PATIENCE_MS) {
  try {
    const response = await fetch(`/api/v1${path}`, {
      method,
      headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(patience),
    });
    return { ok: response.ok, status: response.status, body: await response.json() };
  } catch {
    const detail = method === "GET" ? undefined : document.body.dataset.notKnown;
    return { ok: false, status: 0, body: { detail } };
  }
}

/**
 * Whether a write that has failed may be stored all the same, now or later.
 * @param {Answer} answer
 */
export function isUnknown({ status, body }) {
  if (status === 503) return !body.code || body.code === "outcome_unknown";
  return status === 0 || status >= 500;
}

/** From the cookie, which a new sign-in in another tab keeps current. */
export function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
}
