// Fields that depend on another in their form.

// What an `edit` field held before the user touched it. It is sent only if it differs.
export const stood = (field) => field.dataset.stood ?? field.defaultValue;

export function fill(field, value) {
  field.value = field.dataset.stood = value;
}

// A `data-revealed` field is there only while the `data-reveals` option is chosen.
function reveal(form) {
  const chosen = form.querySelector("[data-reveals]:checked");
  for (const field of form.querySelectorAll("[data-revealed]")) field.disabled = !chosen;
}

document.addEventListener("input", ({ target }) => {
  if (!target.form) return;
  reveal(target.form);
  // `data-clears` names the fields that were about this one's earlier value.
  if (target.dataset.clears) for (const field of target.form.querySelectorAll(target.dataset.clears)) fill(field, "");
});

document.addEventListener("reset", ({ target }) => {
  for (const field of target.querySelectorAll("[data-stood]")) delete field.dataset.stood;
  queueMicrotask(() => reveal(target)); // the values are reset after this event
});
