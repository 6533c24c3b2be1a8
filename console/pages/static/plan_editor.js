// The plan editor: checking as it is typed, the matrix's toggles, the review and publishing.
import { morph, parsed } from "./morph.js";
import { forget, keep, keptDraft, published } from "./plan_draft.js";
import { numberLines, showFindings } from "./plan_text.js";
import { ask, fieldsOf, located } from "./requests.js";

const PAUSE = 400;
const RETRY = 5000;
const part = (id) => document.getElementById(id);
const [editor, source, matrix, reviewed, trouble] = ["editor", "source", "matrix-view", "reviewed", "editor-trouble"].map(part);
const publishingTrouble = part("publishing").querySelector(".trouble");
const earlier = []; // drafts that a toggle, an upload or a merge replaced
let draft = keptDraft() ?? published;
let timer, checking, underReview;

async function post(step, query = {}, body = new Blob([draft.source])) {
  if (body.size > editor.dataset.limit) throw new Error(editor.dataset.tooLarge);
  return (await ask(`/plans/_draft/${step}?${new URLSearchParams(query)}`, { body })).text();
}

// Resolves to the error, if there was one, after showing it.
async function trying(place, work) {
  try {
    await work();
    place.textContent = "";
  } catch (error) {
    place.textContent = error.message;
    if (error.status === 401) part("signed-out").hidden = false;
    return error;
  }
}

// One check at a time: what is typed meanwhile is checked next.
async function check() {
  if (checking || !draft.source.trim()) return;
  const asked = (checking = draft);
  const error = await trying(trouble, async () => {
    const found = parsed(await post("findings"));
    if (asked === draft) showFindings(found);
  });
  checking = null;
  if (asked !== draft) check();
  else if (error && (error.status ?? 500) >= 429) timer = setTimeout(check, RETRY);
}

function changed(next) {
  draft = next;
  if (source.value !== draft.source) source.value = draft.source;
  part("unkept").hidden = keep(draft);
  part("undo").disabled = !earlier.length;
  numberLines();
  clearTimeout(timer);
  timer = setTimeout(check, PAUSE);
}

async function replace(changes, undoable = true) {
  if (undoable) earlier.push(draft);
  changed({ ...draft, ...changes });
  if (!matrix.hidden) await showMatrix();
}

async function showMatrix() {
  const asked = draft;
  matrix.ariaBusy = "true";
  const fresh = matrix.cloneNode();
  await trying(trouble, async () => fresh.append(...parsed(await post("matrix")).body.childNodes));
  if (asked !== draft) return;
  const focused = document.activeElement;
  fresh.ariaBusy = null;
  fresh.hidden = matrix.hidden;
  morph(matrix, fresh);
  const cell = focused.matches(".cell") && focused.isConnected ? focused : matrix.querySelector(".cell");
  if (cell) cell.tabIndex = 0;
}

async function review() {
  const asked = (underReview = { source: draft.source, key: crypto.getRandomValues(new Uint32Array(4)).join("-") });
  const days = JSON.parse(editor.dataset.days).map((name) => ["day", name]);
  reviewed.textContent = reviewed.dataset.waiting;
  publishingTrouble.textContent = "";
  if (!part("review").open) part("review").showModal();
  let html = "";
  await trying(publishingTrouble, async () => (html = await post("review", [["plan", draft.plan], ["version", draft.version], ...days])));
  if (asked === underReview) reviewed.replaceChildren(...parsed(html).body.childNodes);
}

async function publish({ plan, replaces }) {
  const address = `/plans/${encodeURIComponent(plan)}`;
  const headers = Number(replaces) ? { "If-Match": `"${replaces}"` } : { "If-None-Match": "*" };
  await ask(`/api/v1${address}`, { method: "PUT", body: new Blob([underReview.source]), key: underReview.key, headers });
  forget();
  part("unkept").hidden = true;
  location.assign(located(address));
}

async function toggle(form, submitter) {
  const asked = draft;
  const text = await post("toggle", fieldsOf(form, submitter));
  form.closest("dialog").close();
  if (asked === draft && text !== draft.source) await replace({ source: text });
}

const CLICKS = {
  "open-review": review,
  undo: () => replace(earlier.pop(), false),
  discard() {
    part("restored").hidden = true;
    replace(published);
  },
  download() {
    const href = URL.createObjectURL(new Blob([draft.source], { type: "application/yaml" }));
    Object.assign(document.createElement("a"), { href, download: `${draft.plan || "plan"}.yaml` }).click();
  },
  async merge({ theirs }) {
    const merging = async () => replace({ source: await post("merge", { plan: draft.plan, version: draft.version, theirs }), version: theirs });
    if (await trying(publishingTrouble, merging)) publishingTrouble.scrollIntoView();
    else review();
  },
};

editor.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  CLICKS[button?.id]?.(button.dataset);
  if (!button?.dataset.view) return;
  for (const one of editor.querySelectorAll("[data-view]")) {
    one.ariaPressed = String(one === button);
    part(`${one.dataset.view}-view`).hidden = one !== button;
  }
  trouble.textContent = "";
  if (!matrix.hidden) showMatrix();
});

editor.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  if (form.ariaBusy || !event.submitter) return;
  form.ariaBusy = "true";
  const work = () => (form.id === "publishing" ? publish(event.submitter.dataset) : toggle(form, event.submitter));
  const error = await trying(form.querySelector(".trouble"), work);
  form.ariaBusy = null;
  if (error?.status === 412) review();
});

source.addEventListener("input", () => {
  earlier.length = 0; // undoing would also take back what has been typed
  changed({ ...draft, source: source.value });
});

part("upload").addEventListener("change", async ({ target }) => {
  const [file] = target.files;
  if (file) await trying(trouble, async () => replace({ source: await post("text", {}, file) }));
  target.value = "";
});

matrix.addEventListener("keydown", (event) => {
  const [down, right] = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key] ?? [];
  if (down === undefined || !event.target.matches(".cell")) return;
  const [cell, row] = ["td", "tr"].map((tag) => event.target.closest(tag));
  const next = row.parentElement.rows[row.sectionRowIndex + down]?.cells[cell.cellIndex + right]?.querySelector(".cell");
  if (!next) return;
  event.preventDefault();
  [event.target.tabIndex, next.tabIndex] = [-1, 0];
  next.focus();
});

addEventListener("beforeunload", (event) => part("unkept").hidden || event.preventDefault());

part("restored").hidden = draft.source === published.source;
changed(draft.source === published.source ? published : draft);
if ("review" in editor.dataset) review();
