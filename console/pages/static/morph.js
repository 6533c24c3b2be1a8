// Makes an element match a newer copy of itself in place, so that focus, typing and scrolling survive.

export const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

// Set by the user or by these scripts, and never by the daemon.
const OURS = ["open", "style", "data-ringing"];

// Not `node.id`: on a form, that is the field named "id" if there is one.
const keyOf = (node) => node.getAttribute?.("id") ?? "";

// In the list `held`, rows keep their places: those that have gone are dimmed, and new ones join at the end.
export function morph(shown, fresh, held) {
  if (shown.nodeType !== Node.ELEMENT_NODE) {
    if (shown.nodeValue !== fresh.nodeValue) shown.nodeValue = fresh.nodeValue;
    return;
  }
  if (shown.matches("dialog[open]") || shown.isEqualNode(fresh)) return;
  for (const { name } of [...shown.attributes]) {
    if (!fresh.hasAttribute(name) && !OURS.includes(name)) shown.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
  if (shown === held) morphInPlace(shown, fresh);
  else if (!shown.matches("time[data-count]")) morphChildren(shown, fresh, held);
}

function morphInPlace(list, fresh) {
  const wanted = new Map([...fresh.children].map((row) => [keyOf(row), row]));
  for (const row of [...list.children]) {
    if (wanted.has(keyOf(row))) morph(row, wanted.get(keyOf(row)));
    else {
      row.classList.add("gone");
      row.inert = true;
    }
    wanted.delete(keyOf(row));
  }
  list.append(...wanted.values());
}

function morphChildren(shown, fresh, held) {
  const wanted = [...fresh.childNodes];
  const wantedKeys = new Set(wanted.map(keyOf));
  const keyed = new Map();
  for (const child of [...shown.children]) {
    if (keyOf(child) && !wantedKeys.has(keyOf(child))) child.remove();
    else if (keyOf(child)) keyed.set(keyOf(child), child);
  }
  let next = shown.firstChild;
  for (const child of wanted) {
    const alike = next && !keyOf(next) && next.nodeName === child.nodeName;
    const match = keyOf(child) ? keyed.get(keyOf(child)) : alike && next;
    // Moving an element would take its focus, so what stands in its way goes instead.
    while (match && next !== match && !keyOf(next)) next = dropped(next);
    if (match && match === next) next = next.nextSibling;
    else shown.insertBefore(match || child, next);
    if (match) morph(match, child, held);
  }
  while (next) next = dropped(next);
}

function dropped(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}
