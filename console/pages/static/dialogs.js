// Opening and closing dialogs, and the search for a person in one.
import { fill } from "./fields.js";
import { located } from "./requests.js";

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-close]")) target.closest("dialog").close();
  const opener = target.closest("[data-open]");
  if (!opener) return;
  const dialog = document.getElementById(opener.dataset.open);
  const values = JSON.parse((dialog.dataset.filled = opener.dataset.fill ?? "{}"));
  for (const form of dialog.querySelectorAll("form")) form.reset();
  for (const details of dialog.querySelectorAll("details")) details.open = false;
  for (const line of dialog.querySelectorAll(".trouble")) line.textContent = "";
  for (const text of dialog.querySelectorAll("[data-shows]")) text.textContent = values[text.dataset.shows];
  for (const part of dialog.querySelectorAll("[data-only-if]")) part.hidden = !values[part.dataset.onlyIf];
  for (const field of dialog.querySelectorAll("input[name], select[name]")) {
    if (field.name in values) fill(field, values[field.name]);
  }
  dialog.querySelectorAll("[data-options]").forEach(offerPeople);
  dialog.showModal();
  dialog.querySelector("input:not([type=hidden]), select, textarea")?.focus();
});

async function offerPeople(picker) {
  const search = picker.querySelector("input");
  const asked = search.value;
  const response = await fetch(located(`${picker.dataset.options}?${new URLSearchParams({ search: asked })}`));
  const options = response.ok && !response.redirected ? await response.text() : "";
  if (search.value === asked) picker.querySelector("select").innerHTML = options;
}

document.addEventListener("input", ({ target }) => {
  if (target.matches("[data-options] input")) offerPeople(target.closest("[data-options]"));
});
