import { morph } from "./morph.js";

document.addEventListener("submit", async (event) => {
  const form = event.target;
  event.preventDefault();
  const fields = [...new FormData(form, event.submitter)];
  const body = fields.map(([name, value]) => [name, form.elements[name].dataset?.json === "" ? JSON.parse(value) : value]);
  const response = await fetch(`/api/v1${form.dataset.api}`, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-CSRF-Token": document.querySelector("meta[name=csrf]").content },
    body: JSON.stringify(Object.fromEntries(body)),
  });
  document.getElementById("trouble").textContent = response.ok ? "" : (await response.json()).detail;
  if (response.ok) form.reset();
});

new EventSource("/api/v1/events").onmessage = async () => {
  const fresh = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
  for (const region of document.querySelectorAll("[data-live]")) morph(region, fresh.getElementById(region.id));
};
