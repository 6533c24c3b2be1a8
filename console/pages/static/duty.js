// The rows of a rotation's turns and of a file's codes, and a preview as soon as a dialog opens.
import "./console.js"; // its listeners fill a dialog before those here read it

const changed = (form) => form.querySelector("[name=revision]").dispatchEvent(new Event("input", { bubbles: true }));

function addRow(list) {
  list.append(document.getElementById(`${list.id}-row`).content.cloneNode(true));
  return list.lastElementChild;
}

const GATHER = {
  turns(list, form) {
    const turns = [];
    for (const row of list.children) {
      const [person, together] = row.querySelectorAll("select, input");
      if (!together.checked || !turns.length) turns.push([]);
      if (person.value) turns.at(-1).push(person.value);
    }
    form.elements.turns.value = JSON.stringify(turns);
  },
  codes(list) {
    for (const row of list.children) {
      const [pair, code, meaning, from, until] = row.querySelectorAll("select, input");
      from.hidden = until.hidden = Boolean(meaning.value);
      pair.value = code.value.trim() && `${code.value}=${meaning.value || `${from.value}-${until.value}`}`;
    }
  },
};

function opened(dialog) {
  const form = dialog.querySelector("form");
  const { ticked = [] } = JSON.parse(dialog.dataset.filled);
  for (const box of form.querySelectorAll("[name=days]")) box.checked = ticked.includes(box.value);
  const list = form.querySelector("[data-rows]");
  list?.replaceChildren();
  for (const turn of JSON.parse(form.elements.turns?.value ?? "[]")) {
    for (const [place, id] of (turn.length ? turn : [""]).entries()) {
      const [person, together] = addRow(list).querySelectorAll("select, input");
      person.value = id;
      if (person.selectedIndex < 0) person.value = ""; // they have left the role
      together.checked = place > 0;
    }
  }
  if (list) GATHER[list.id](list, form);
  form.querySelector("select, input:not([hidden], [type=hidden])")?.focus();
  changed(form);
}

document.addEventListener("click", ({ target }) => {
  if (target.dataset.open && document.querySelector(`#${target.dataset.open} [name=revision]`)) {
    return opened(document.getElementById(target.dataset.open));
  }
  if (!target.matches("[data-add], [data-up], [data-drop]")) return;
  const { form } = target;
  const [list, row] = [form.querySelector("[data-rows]"), target.closest("li")];
  if (target.matches("[data-add]")) addRow(list).querySelector("select, .code").focus();
  else if (target.matches("[data-up]")) row.previousElementSibling && row.after(row.previousElementSibling);
  else {
    row.remove();
    form.querySelector("[data-add]").focus();
  }
  GATHER[list.id](list, form);
  changed(form);
});

document.addEventListener("input", ({ target }) => {
  const list = target.closest("[data-rows]");
  if (list) GATHER[list.id](list, target.form);
});
