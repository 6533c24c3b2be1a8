// The rows of roles in a person's form, which go to the API as one field.
const form = document.getElementById("person");
const [rows, warning] = [document.getElementById("held"), document.getElementById("last-in-role")];
const address = form.dataset.api;

function gather() {
  const roles = [...rows.children].map((row) => {
    const [role, tier, organisation] = row.querySelectorAll("select, input");
    row.querySelector("button").disabled = rows.children.length === 1;
    return { role: role.value, tier: Number(tier.value), organisation: organisation.value.trim() || null };
  });
  form.elements.roles.value = JSON.stringify(roles);

  const lines = [...warning.querySelectorAll("[data-role]")];
  for (const line of lines) line.hidden = roles.some(({ role }) => role === line.dataset.role);
  const consent = warning.querySelector("input");
  warning.hidden = consent.disabled = lines.every((line) => line.hidden);
  form.dataset.api = !warning.hidden && consent.checked ? `${address}?confirm=true` : address;
}

form.addEventListener("input", gather);
form.addEventListener("click", ({ target }) => {
  const adder = document.getElementById("add-role");
  if (target === adder) {
    rows.append(document.getElementById("blank-role").content.cloneNode(true));
    rows.lastElementChild.querySelector("select").focus();
  } else if (target.matches(".held button")) {
    target.closest(".held").remove();
    adder.focus();
  } else return;
  gather();
});
gather();
