// Calls to the service. Paths are relative to the page, so any path prefix works.

export class Problem extends Error {
  constructor({ detail, status, errors, reading }) {
    super(detail);
    this.status = status;
    this.reading = reading;
    this.errors = errors?.length ? errors : [{ pointer: "", detail }];
  }
}

/** The response, once it has arrived whole. Any failure is thrown as a Problem. */
export async function post(path, body, headers) {
  const key = document.querySelector("#key input").value.trim();
  if (/[^!-~]/.test(key)) throw new Problem({ status: 401, detail: "A key is plain ASCII, with no spaces." });
  let response, content;
  try {
    response = await fetch(path, {
      method: "POST",
      body,
      headers: key ? { ...headers, Authorization: `Bearer ${key}` } : headers,
    });
    content = await response.blob();
  } catch {
    const file = body instanceof File ? " If the file has changed since you chose it, choose it again." : "";
    throw new Problem({ detail: `The service could not be reached. What you typed is still here.${file}` });
  }
  if (response.ok) return content;
  if (content.type.startsWith("application/problem+json")) throw new Problem(JSON.parse(await content.text()));
  throw new Problem({ status: response.status, detail: `The service answered ${response.status}. Try again.` });
}

/** Post a file, with the options that are filled in under `root`, and `more` as [name, value] pairs. */
export function postFile(path, file, root, more = [], accept = "application/json") {
  const query = new URLSearchParams(more);
  for (const field of root.querySelectorAll("[data-option]")) {
    const { value } = field.querySelector("input, select");
    if (value) query.set(field.dataset.option, value);
  }
  return post(`${path}?${query}`, file, { "Content-Type": "application/octet-stream", Accept: accept });
}

export const jsonOf = async (call) => JSON.parse(await (await call).text());

/** Point a link at a blob, and free the one that it held. */
export function offer(link, blob, name) {
  if (link.href) URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(blob);
  if (name) link.download = name;
  return link;
}
