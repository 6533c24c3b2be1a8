// A live update must not move the row that someone is about to click, nor take the focus.

let pointer = null;
addEventListener("pointermove", (event) => (pointer = event.pointerType === "touch" ? null : event), { passive: true });
document.documentElement.addEventListener("pointerleave", () => (pointer = null));

let padded = null;

// `update` is given the list that is being pointed at, whose rows it must leave in place.
export function steadily(update, hold = true) {
  const list = pointer && document.elementFromPoint(pointer.clientX, pointer.clientY)?.closest("[data-steady]");
  const under = (row) => row.getBoundingClientRect().bottom > pointer.clientY;
  const row = hold && list && [...list.children].find(under);
  const focused = document.activeElement;
  const top = row && row.getBoundingClientRect().top;
  padded?.style.removeProperty("margin-top");
  update(row && list);
  if (focused !== document.activeElement && focused.isConnected) focused.focus({ preventScroll: true });
  if (!row?.isConnected) return;
  scrollBy(0, row.getBoundingClientRect().top - top);
  // At the top of the page there is no scrolling left to make up for what has gone from above.
  const missing = top - row.getBoundingClientRect().top;
  padded = missing >= 1 ? list.closest(".panel") : null;
  padded?.style.setProperty("margin-top", `${missing}px`);
}
