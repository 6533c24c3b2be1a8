// The forms for users, tokens and passwords, and the dialog that shows a secret once.

function keepInStep() {
  for (const part of document.querySelectorAll("[data-limit]")) {
    const field = part.querySelector("input");
    part.hidden = field.disabled = field.form.elements.role.value !== "admin";
  }
  for (const again of document.querySelectorAll("[data-repeats]")) {
    again.setCustomValidity(again.value === again.form.elements.password.value ? "" : again.dataset.repeats);
  }
}
// On the window, so that a dialog has been filled first.
for (const kind of ["input", "click"]) addEventListener(kind, keepInStep);

document.addEventListener("revealed", ({ detail: { dialog, answer } }) => {
  const fields = [...dialog.querySelectorAll("[data-secret]")];
  for (const field of fields) field.value = answer[field.dataset.secret] ?? "";
  dialog.addEventListener("close", () => fields.forEach((field) => (field.value = "")), { once: true });
  dialog.showModal();
  fields[0].focus();
  fields[0].select();
});
