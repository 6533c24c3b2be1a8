// The editor's text: line numbers, and findings at their lines.
const [source, numbers, marks, list, tally, atCaret] = ["source", "numbers", "marks", "findings", "tally", "at-caret"].map((id) => document.getElementById(id));

const located = () => [...list.querySelectorAll("[data-line]")].filter((one) => one.dataset.line);
const wordsOf = (finding) => `${finding.dataset.sign} ${finding.firstElementChild.textContent}`;
const wordsAt = (line) => located().filter((one) => one.dataset.line === String(line)).map(wordsOf).join("  ");

export function numberLines() {
  numbers.textContent = source.value.split("\n").map((_, index) => index + 1).join("\n");
  follow();
}

export function showFindings(fresh) {
  const counted = fresh.getElementById("tally");
  if (counted.textContent !== tally.textContent) tally.replaceChildren(...counted.childNodes);
  list.replaceChildren(...fresh.getElementById("findings").childNodes);
  source.ariaInvalid = String(Boolean(list.querySelector("[data-tone=bad]")));
  const lines = source.value.split("\n");
  const byLine = new Map(located().map(({ dataset }) => [dataset.line, dataset.tone]));
  marks.replaceChildren(...[...byLine].map(([line, tone]) => {
    const mark = Object.assign(document.createElement("div"), { className: tone, textContent: wordsAt(line) });
    mark.style.top = `calc(${line - 1} * var(--row))`;
    mark.style.paddingLeft = `${(lines[line - 1]?.length ?? 0) + 3}ch`;
    return mark;
  }));
  tellCaret();
}

function follow() {
  numbers.style.translate = `0 ${-source.scrollTop}px`;
  marks.style.translate = `${-source.scrollLeft}px ${-source.scrollTop}px`;
}

function tellCaret() {
  const words = wordsAt(source.value.slice(0, source.selectionStart).split("\n").length);
  if (atCaret.textContent !== words) atCaret.textContent = words;
}

source.addEventListener("scroll", follow);
for (const event of ["keyup", "click"]) source.addEventListener(event, tellCaret);

list.addEventListener("click", ({ target }) => {
  if (!target.closest("button")) return;
  const line = Number(target.closest("li").dataset.line);
  const start = source.value.split("\n").slice(0, line - 1).reduce((sum, one) => sum + one.length + 1, 0);
  source.setSelectionRange(start, start);
  source.focus();
  source.scrollTo(0, (line - 1) * parseFloat(getComputedStyle(source).lineHeight) - source.clientHeight / 3);
  tellCaret();
});
