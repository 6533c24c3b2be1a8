// A plan's draft, with the version that it started from, kept in the browser until it is published.
const { user, plan, version } = document.getElementById("editor").dataset;
const key = `draft ${user} ${location.pathname}${location.search}`;

// The tab's own copy comes first, so that two tabs do not swap drafts. The other outlives the tab.
const stores = () => [sessionStorage, localStorage];

export const published = { source: document.getElementById("source").defaultValue, plan, version };

export function keptDraft() {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? localStorage.getItem(key));
  } catch {
    return null;
  }
}

// Returns whether the browser took it.
export function keep(draft) {
  if (draft.source === published.source) return forget();
  try {
    for (const store of stores()) store.setItem(key, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export function forget() {
  try {
    const ours = sessionStorage.getItem(key);
    for (const store of stores()) if (store.getItem(key) === ours) store.removeItem(key);
  } catch {
    // Nothing was kept.
  }
  return true;
}
