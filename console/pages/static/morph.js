// Makes an element match a newer copy of itself in place, so that focus, typing and scrolling survive.

export function morph(shown, fresh) {
  if (shown.nodeType !== Node.ELEMENT_NODE) {
    if (shown.nodeValue !== fresh.nodeValue) shown.nodeValue = fresh.nodeValue;
    return;
  }
  if (shown.isEqualNode(fresh)) return;
  for (const { name } of [...shown.attributes]) {
    if (!fresh.hasAttribute(name) && name !== "open") shown.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
  morphChildren(shown, fresh);
}

// Not `node.id`: on a form, that is the field named "id" if there is one.
const keyOf = (node) => node.getAttribute?.("id") ?? "";

function morphChildren(shown, fresh) {
  const wanted = [...fresh.childNodes];
  const wantedKeys = new Set(wanted.map(keyOf));
  const keyed = new Map();
  for (const child of [...shown.childNodes]) {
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
    if (match) morph(match, child);
  }
  while (next) next = dropped(next);
}

function dropped(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}
