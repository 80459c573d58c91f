// What the page keeps between visits. It stays in this browser, and the key is never among it.

const STORE = "files";
// Two deployments may share one host, under different paths.
const keyOf = (name) => `deadhead ${location.pathname} ${name}`;

/** Return what this tab kept; or else, in a new tab, what any tab kept last. */
export function recall(name) {
  try {
    return JSON.parse(sessionStorage.getItem(keyOf(name)) ?? localStorage.getItem(keyOf(name)));
  } catch {
    return null;
  }
}

/** Keep a value, and return whether the browser took it. If it did not, no older value is left to be taken for it. */
export function remember(name, value) {
  const text = JSON.stringify(value);
  const taken = ["sessionStorage", "localStorage"].map((storage) => {
    try {
      window[storage].removeItem(keyOf(name));
      window[storage].setItem(keyOf(name), text);
      return true;
    } catch {
      return false; // it is full, or turned off
    }
  });
  return taken.includes(true);
}

/** Make one request of the database that holds files. Resolve to its result, or to null if the browser refuses. */
function askDatabase(request) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("deadhead");
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onerror = reject;
    opening.onsuccess = () => {
      const asked = request(opening.result.transaction(STORE, "readwrite").objectStore(STORE));
      asked.transaction.oncomplete = () => resolve(asked.result);
      asked.transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => null);
}

// A pump list may be ten megabytes, which is too much for the storage above.
export const recallLarge = (name) => askDatabase((store) => store.get(keyOf(name)));
export const rememberLarge = (name, value) => askDatabase((store) => store.put(value, keyOf(name)));
