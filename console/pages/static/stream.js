// A shared worker with the one event stream of all tabs. A browser allows only six connections to a host.

const SILENT_FOR = 5000;
const EVENTS = "../api/v1/events";
const tabs = new BroadcastChannel(location.href);
let refusedAt = 0;
let source;
let heardAt = 0;

function listen() {
  source?.close();
  heardAt = Date.now();
  source = new EventSource(EVENTS);
  source.onerror = () => source.readyState === EventSource.CLOSED && askWhy().catch(() => {});
  source.onmessage = ({ data }) => {
    heardAt = Date.now();
    tabs.postMessage(JSON.parse(data));
  };
}

// An EventSource does not tell the status with which it was refused.
async function askWhy() {
  const response = await fetch(EVENTS);
  response.body.cancel();
  if (response.status !== 429) return;
  refusedAt = Date.now();
  tabs.postMessage({ refused: true });
}

listen();
setInterval(() => {
  const isLost = source.readyState === EventSource.CLOSED || Date.now() - heardAt > SILENT_FOR;
  if (isLost && Date.now() - refusedAt > SILENT_FOR) listen();
}, 1000);
