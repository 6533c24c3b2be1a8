// A shared worker with the one event stream of all tabs. A browser allows only six connections to a host.

const SILENT_FOR = 5000;
const tabs = new BroadcastChannel("tocsin");
let source;
let heardAt = 0;

function listen() {
  source?.close();
  heardAt = Date.now();
  source = new EventSource("/api/v1/events");
  source.onmessage = ({ data }) => {
    heardAt = Date.now();
    tabs.postMessage(JSON.parse(data));
  };
}

listen();
setInterval(() => (source.readyState === EventSource.CLOSED || Date.now() - heardAt > SILENT_FOR) && listen(), 1000);
