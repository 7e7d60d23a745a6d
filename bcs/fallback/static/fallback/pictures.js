/** The pictures of received pages. They would soon fill the storage that holds the offline log. */

const STORE = "pictures";
/** @type {Map<string, string>} serves until the page closes, also where storage is blocked */
const atHand = new Map();

/** @type {Promise<IDBDatabase>} */
const database = new Promise((resolve, reject) => {
  const opening = indexedDB.open("bcs.received");
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  opening.onsuccess = () => resolve(opening.result);
  opening.onerror = () => reject(opening.error);
});

/**
 * @template Result
 * @param {(store: IDBObjectStore) => IDBRequest<Result>} ask
 * @returns {Promise<Result | undefined>} nothing if the storage is blocked or full
 */
async function stored(ask) {
  try {
    const transaction = (await database).transaction(STORE, "readwrite");
    const request = ask(transaction.objectStore(STORE));
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
    });
  } catch {
    return undefined;
  }
}

/**
 * @param {string} key
 * @param {string} picture as a data: URL
 * @returns {Promise<boolean>} whether it will outlast the page
 */
export async function keepPicture(key, picture) {
  atHand.set(key, picture);
  return (await stored((store) => store.put(picture, key))) !== undefined;
}

/**
 * @param {string} key
 * @returns {Promise<string | undefined>}
 */
export async function keptPicture(key) {
  return atHand.get(key) ?? stored((store) => store.get(key));
}

/**
 * @param {string} prefix only keys that begin with it are looked at
 * @param {(key: string) => boolean} isNeeded
 */
export async function dropPictures(prefix, isNeeded) {
  for (const key of ((await stored((store) => store.getAllKeys())) ?? []).map(String)) {
    if (key.startsWith(prefix) && !isNeeded(key)) await stored((store) => store.delete(key));
  }
}
