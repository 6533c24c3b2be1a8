// Fits the wall to the screen: first by the size of its text, then by leaving out what matters least, and saying so.

const SIZES = [44, 38, 32, 28, 24, 22, 20];
const RANKS = ["chart", "detail", "settled", "people", "calling", "action", "help"]; // what goes first comes first
const TAKE_TURNS = RANKS.indexOf("calling");
const TURN = 8000;

const wall = document.getElementById("wall");
const isWide = matchMedia("(width > 62rem)"); // a phone scrolls instead
const starts = new Map(); // by group: the item with which its present turn begins

const all = (selector, within = wall) => [...within.querySelectorAll(selector)];
const overflows = () => document.body.getBoundingClientRect().height > innerHeight;
const rankOf = (item) => RANKS.indexOf(item.dataset.rank);
const isShown = (item) => item.offsetParent !== null;
const groupOf = (zone, rank) => `${zone.closest("section").id} ${zone.className} ${rank}`;
const itemsOf = (zone, rank) => all(`[data-rank="${RANKS[rank]}"]`, zone).filter((item) => item.hidden || isShown(item));

export function fitWall() {
  if (!wall) return;
  for (const item of all("[data-rank]")) item.hidden = false;
  for (const section of wall.children) section.removeAttribute("data-tight");
  countLeftOut();
  if (!isWide.matches) return document.documentElement.style.removeProperty("--size");
  const charts = all('[data-rank="chart"]');
  for (const chart of charts) chart.hidden = true;
  for (const size of SIZES) {
    document.documentElement.style.setProperty("--size", size);
    if (!overflows()) break;
  }
  while (overflows() && makeRoom()) countLeftOut();
  for (const chart of charts) {
    chart.hidden = false;
    chart.hidden = overflows();
  }
}

// Only the taller zone of an incident gives room.
function makeRoom() {
  const choices = all(".display").flatMap((display) => {
    const [zone] = [...display.children].sort((a, b) => b.offsetHeight - a.offsetHeight);
    const items = all("[data-rank]", zone).filter(isShown);
    const isLastOfItsKind = items.length === 1 && rankOf(items[0]) > TAKE_TURNS;
    return items.length && !isLastOfItsKind ? [{ zone, rank: Math.min(...items.map(rankOf)) }] : [];
  });
  const roomy = choices.find(({ zone }) => zone.matches("section:not([data-tight]) .strength"));
  if (roomy) return roomy.zone.closest("section").toggleAttribute("data-tight", true);
  if (!choices.length) return false;
  const [{ zone, rank }] = choices.sort((a, b) => a.rank - b.rank || b.zone.offsetHeight - a.zone.offsetHeight);
  const items = itemsOf(zone, rank);
  const start = (starts.get(groupOf(zone, rank)) ?? 0) % items.length;
  [...items.slice(start), ...items.slice(0, start)].findLast(isShown).hidden = true;
  return true;
}

function countLeftOut() {
  for (const line of all(".left-out")) {
    const hidden = all("[data-rank][hidden]", line.parentElement);
    for (const counter of line.children) {
      const count = hidden.filter((item) => counter.dataset.counts.split(" ").includes(item.dataset.rank)).length;
      counter.lastElementChild.textContent = count;
      counter.hidden = !count;
    }
    line.hidden = [...line.children].every((counter) => counter.hidden);
  }
}

function nextTurn() {
  for (const zone of all(".zone")) {
    for (let rank = TAKE_TURNS; rank < RANKS.length; rank++) {
      const [items, group] = [itemsOf(zone, rank), groupOf(zone, rank)];
      if (items.some((item) => item.hidden)) starts.set(group, (starts.get(group) ?? 0) + items.filter(isShown).length);
      else starts.delete(group);
    }
  }
  fitWall();
}

if (wall) {
  addEventListener("resize", fitWall);
  // A banner or a longer countdown can take room between two updates.
  new ResizeObserver(() => overflows() && requestAnimationFrame(fitWall)).observe(document.body);
  setInterval(nextTurn, TURN);
}
