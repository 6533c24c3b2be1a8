// A form with `data-preview` shows what it would do as it is filled in. Its button is part of that preview, and works
// only while the preview matches the fields.
import { showTrouble } from "./forms.js";
import { morph, parsed } from "./morph.js";
import { ask, requestFor } from "./requests.js";

const PAUSE = 150;
const states = new WeakMap();

function stateOf(form) {
  const place = form.querySelector("[data-previewed]");
  if (!states.has(form)) states.set(form, { place, blank: place.innerHTML, turn: 0 });
  return states.get(form);
}

function show(place, html) {
  const fresh = place.cloneNode();
  fresh.removeAttribute("aria-busy");
  fresh.append(...parsed(html).body.childNodes);
  morph(place, fresh);
}

async function preview(form) {
  const state = stateOf(form);
  const turn = ++state.turn;
  state.place.setAttribute("aria-busy", "true");
  await new Promise((resolve) => setTimeout(resolve, PAUSE));
  if (turn !== state.turn) return;
  let [html, trouble] = [state.blank, ""];
  if (!form.matches(":invalid")) {
    const [address, body] = requestFor(form, form.dataset.preview);
    await ask(address, { body })
      .then(async (response) => (html = await response.text()))
      .catch((error) => (trouble = error.message));
  }
  if (turn !== state.turn) return;
  show(state.place, html);
  showTrouble(form, trouble);
}

document.addEventListener("input", ({ target }) => {
  // Of the fields within a preview, only those under `data-refines` change it.
  const changesIt = !target.closest("[data-previewed]") || target.closest("[data-refines]");
  if (target.form?.dataset.preview && changesIt) preview(target.form);
});

document.addEventListener("reset", ({ target }) => {
  if (!target.dataset.preview) return;
  const state = stateOf(target);
  state.turn++;
  show(state.place, state.blank);
});

// Enter in a field would press the button without anyone having looked at it.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("[data-preview] input, [data-preview] select")) event.preventDefault();
});
