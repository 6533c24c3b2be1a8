// Asking the daemon, and turning a form into the JSON that it expects.
import { stood } from "./fields.js";

const csrf = document.querySelector("meta[name=csrf]").content;

// An address from the console's root, below the path of `public_url`.
export const located = (address) => new URL(`..${address}`, import.meta.url).href;

// Resolves to the response, or rejects with words for the user.
export async function ask(address, { method = "POST", body, key, headers: more } = {}) {
  const headers = { ...more, "X-CSRF-Token": csrf, ...(key && { "Idempotency-Key": key }) };
  if (!(body instanceof Blob)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const unreachable = () => Promise.reject(new Error(document.body.dataset.unreachable));
  const response = await fetch(located(address), { method, headers, body, signal: AbortSignal.timeout(60000) }).catch(unreachable);
  if (response.ok) return response;
  throw Object.assign(new Error((await response.json().catch(unreachable)).local_detail), { status: response.status });
}

// A field's `data-as` says how to read it. An empty field is left out, unless it is `text`. An `edit` is sent only if
// it was changed, and then also when emptied.
const READERS = {
  json: JSON.parse,
  lines: (value) => value.split("\n").filter((line) => line.trim()),
};

export function fieldsOf(form, submitter) {
  const fields = {};
  for (const field of form.querySelectorAll("[name]")) {
    const { value, type, dataset } = field;
    const name = dataset.namedBy ? form.querySelector(dataset.namedBy).value : field.name;
    const unsaid = dataset.as === "edit" ? value === stood(field) : !value && dataset.as !== "text";
    const unchosen = type === "submit" ? field !== submitter : ["radio", "checkbox"].includes(type) && !field.checked;
    if (unchosen || type === "file" || field.disabled || unsaid) continue;
    if (dataset.as === "fields") Object.assign(fields, JSON.parse(value));
    else if (dataset.as === "list") (fields[name] ??= []).push(value);
    else (dataset.within ? (fields[dataset.within] ??= {}) : fields)[name] = READERS[dataset.as]?.(value) ?? value;
  }
  return fields;
}

// A form with a file sends that as the body, and its other fields as the query.
export function requestFor(form, address, submitter) {
  const file = form.querySelector("[type=file]")?.files[0];
  const fields = fieldsOf(form, submitter);
  if (!file) return [address, fields];
  const pairs = Object.entries(fields).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
  return [`${address}?${new URLSearchParams(pairs)}`, file];
}

export const filledIn = (template, values) =>
  template.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(values[name]));
