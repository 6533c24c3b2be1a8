// A form with `data-api` goes to the API. `data-method` overrides POST, and `data-then` is a page to open afterwards.
// `data-reveals` names a dialog that shows a secret from the answer.
import { pageIsLive, refresh } from "./live.js";
import { ask, filledIn, located, requestFor } from "./requests.js";

// One key for each thing asked, so that a second click or a retry does nothing twice.
const attempts = new WeakMap();

function keyFor(form, address, body) {
  const asked = body instanceof Blob ? body : JSON.stringify(body);
  const last = attempts.get(form);
  if (last?.address !== address || last.asked !== asked) {
    attempts.set(form, { address, asked, key: crypto.getRandomValues(new Uint32Array(4)).join("-") });
  }
  return attempts.get(form).key;
}

let toastTimer;

function toast(words, failed) {
  const line = document.getElementById("toast");
  line.textContent = words;
  line.classList.toggle("failed", failed);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (line.textContent = ""), failed ? 12000 : 2000);
}

export function showTrouble(form, words) {
  const place = form.querySelector(".trouble");
  if (place) place.textContent = words;
  else if (words) toast(words, true);
}

const busy = new WeakMap(); // what each form is asking

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.dataset.api) return;
  event.preventDefault();
  const unpreviewed = form.dataset.preview && (!event.submitter || form.querySelector("[aria-busy=true]"));
  if (unpreviewed) return;
  const dialog = form.closest("dialog");
  const route = filledIn(form.dataset.api, JSON.parse(dialog?.dataset.filled ?? "{}"));
  const [address, body] = requestFor(form, `/api/v1${route}`, event.submitter);
  // A live update may turn a button into its opposite before the first press has been answered.
  const asking = dialog || form.dataset.then ? "" : JSON.stringify([address, body]);
  if (busy.get(form) === asking) return;
  busy.set(form, asking);
  try {
    const response = await ask(address, { method: form.dataset.method, body, key: keyFor(form, address, body) });
    // It stays busy until the next page has loaded.
    if (form.dataset.then) return location.assign(located(filledIn(form.dataset.then, await response.json())));
    attempts.delete(form);
    showTrouble(form, "");
    form.reset();
    dialog?.close();
    if (form.dataset.reveals) {
      const detail = { dialog: document.getElementById(form.dataset.reveals), answer: await response.json() };
      document.dispatchEvent(new CustomEvent("revealed", { detail }));
    }
    toast(`✓ ${document.body.dataset.done}`, false);
    if (pageIsLive || form.closest("[data-live]")) await refresh({ steady: false });
    else location.reload();
  } catch (error) {
    showTrouble(form, error.message);
  }
  if (busy.get(form) === asking) busy.delete(form);
});

// The second half of a double click would land on whatever has taken the first one's place.
document.addEventListener("click", (event) => event.detail > 1 && event.target.closest("[data-api] button") && event.preventDefault());

document.addEventListener("click", async ({ target }) => {
  if (!target.closest("[data-sign-out]")) return;
  await ask("/sign-out").then(() => location.assign(located("/sign-in")), (error) => toast(error.message, true));
});

// A page that the Back button brings out of the browser's cache is stale, and its form has been used.
addEventListener("pageshow", (event) => event.persisted && location.reload());
