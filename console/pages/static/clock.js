// Countdowns, on the daemon's clock rather than this device's.

let offset = document.body.dataset.now * 1000 - Date.now();

export const now = () => Date.now() + offset;
export const setClock = (seconds) => (offset = seconds * 1000 - Date.now());

// With units, since 14:53 would be read as a time of day.
export function span(milliseconds) {
  const seconds = Math.round(Math.abs(milliseconds) / 1000);
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const short = minutes ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
  const words = hours ? `${hours} h ${minutes} min` : minutes > 9 ? `${minutes} min` : short;
  return `${milliseconds < -500 ? "−" : ""}${words}`.replaceAll(" ", "\u00a0");
}

export function tick() {
  for (const time of document.querySelectorAll("time[data-count]")) {
    const left = Date.parse(time.dateTime) - now();
    time.textContent = span(time.dataset.count === "up" ? Math.max(-left, 0) : left);
  }
}
