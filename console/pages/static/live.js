// Fetches the page again whenever the daemon reports a change, and says so when it cannot.
import { soundBells } from "./bell.js";
import { setClock, span, tick } from "./clock.js";
import { morph, parsed } from "./morph.js";
import { located } from "./requests.js";
import { steadily } from "./steady.js";
import { fitWall } from "./wall.js";

const STREAM_SILENT_AFTER = 3000;
const LOST_AFTER = 6000;
const REFRESH_ANYWAY_AFTER = 10000;

const regions = [...document.querySelectorAll("[data-live]")];
const crowded = document.getElementById("crowded");
export const pageIsLive = regions.some((region) => region.id !== "site-banner");
let [heardAt, fetchedAt, currentAt] = [0, Date.now(), Date.now()]; // current: when the page was last known to be so
let latest, shown, fetching, queued;

// One fetch at a time. Whatever is asked for meanwhile becomes one more.
export function refresh({ steady = true } = {}) {
  queued = { steady: steady && (queued?.steady ?? true) };
  return (fetching ??= (async () => {
    while (queued) {
      const { steady } = queued;
      queued = null;
      await fetchAgain(steady).catch(() => {}); // the banner tells
    }
    fetching = null;
  })());
}

async function fetchAgain(steady) {
  const revision = latest;
  fetchedAt = Date.now();
  const response = await fetch(pageIsLive ? location.href : located("/site-banner"), { signal: AbortSignal.timeout(LOST_AFTER) });
  if (response.redirected) return pageIsLive ? location.assign(response.url) : location.reload();
  if (response.status === 403) return location.reload(); // their role has changed
  if (!response.ok) return;
  const fresh = parsed(await response.text());
  if (pageIsLive) document.title = fresh.title;
  steadily((held) => {
    for (const region of regions) morph(region, fresh.getElementById(region.id), held);
    tick();
    soundBells();
    fitWall();
  }, steady);
  [shown, currentAt] = [revision, Date.now()];
}

function everySecond() {
  tick();
  const lost = document.getElementById("lost");
  lost.hidden = !regions.length || Date.now() - currentAt < LOST_AFTER;
  lost.querySelector("time").textContent = span(Date.now() - currentAt);
  const isPaced = !crowded.hidden && Date.now() - fetchedAt < STREAM_SILENT_AFTER;
  const streamIsSilent = !isPaced && Date.now() - heardAt > STREAM_SILENT_AFTER;
  if (regions.length && (streamIsSilent || Date.now() - fetchedAt > REFRESH_ANYWAY_AFTER)) refresh();
}

if (regions.length && window.SharedWorker) {
  window.stream = new SharedWorker(located("/static/stream.js"));
  new BroadcastChannel(located("/static/stream.js")).onmessage = ({ data }) => {
    crowded.hidden = !data.refused;
    if (data.refused) return;
    [latest, heardAt] = [data.revision, Date.now()];
    setClock(data.now);
    if (latest === shown) currentAt = heardAt;
    else refresh();
  };
}
tick();
soundBells();
fitWall();
setInterval(everySecond, 1000);

function filter(event) {
  const form = event.target.closest("[data-filter]");
  if (!form) return;
  event.preventDefault();
  history.replaceState(null, "", `?${new URLSearchParams([...new FormData(form)].filter(([, value]) => value))}`);
  refresh({ steady: false });
}
document.addEventListener("input", filter);
document.addEventListener("submit", filter);
