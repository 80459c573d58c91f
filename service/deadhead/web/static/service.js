// Calls to the service, and the key that they may need. Paths are relative to the page, so any path prefix works.

export const keyForm = document.getElementById("key");
const keyInput = keyForm.querySelector("input");
const keyFault = document.getElementById("key-fault");

export class Problem extends Error {
  constructor({ detail, status, code, errors, reading, options }) {
    super(detail);
    Object.assign(this, { status, code, reading, options: options ?? [] });
    this.errors = errors?.length ? errors : [{ pointer: "", detail }];
  }
}

export function askForKey(reason) {
  keyForm.hidden = false;
  keyFault.textContent = reason;
}

const keyProblem = (detail) => new Problem({ status: 401, detail });

/** Resolve to the response's body, once it has arrived whole. Any failure is thrown as a Problem. */
export async function post(path, body, headers) {
  const key = keyInput.value.trim();
  if (/[^!-~]/.test(key)) throw keyProblem("A key has no spaces or accents. Check it, and press Enter.");
  let response, content;
  try {
    response = await fetch(path, { method: "POST", body, headers: key ? { ...headers, Authorization: `Bearer ${key}` } : headers });
    content = await response.blob();
  } catch {
    throw new Problem({ detail: "The service could not be reached. Your work is still here." });
  }
  const isOurs = content.type.startsWith("application/problem+json");
  if (response.status === 401) {
    // Any other refusal of this kind comes from a sign-on proxy in front of the service.
    if (!isOurs) throw new Problem({ detail: "Your sign-on has expired. Open this page in a new tab to sign on again, then try again here." });
    throw keyProblem(key ? "This key was not accepted. Check it, and press Enter." : "Type the key, and press Enter.");
  }
  keyFault.textContent = "";
  if (response.ok) return content;
  if (isOurs) throw new Problem(JSON.parse(await content.text()));
  throw new Problem({ status: response.status, detail: `The service answered with error ${response.status}. Try again.` });
}

/** Post a file, with its query options as [name, value] pairs. */
export function postFile(path, file, options = [], accept = "application/json") {
  return post(`${path}?${new URLSearchParams(options)}`, file, { "Content-Type": "application/octet-stream", Accept: accept });
}

export const jsonOf = async (call) => JSON.parse(await (await call).text());

/** Point a link at a blob, and free the one that it held. */
export function offer(link, blob, name) {
  if (link.href) URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(blob);
  if (name) link.download = name;
  return link;
}

// Each part of the page listens for this too, and tries again what the key was needed for.
keyForm.addEventListener("submit", (event) => event.preventDefault());
