// Starts the offline cache, and holds any update until the user agrees to it.

import { signal } from "@preact/signals";

export const offlineReady = signal(false);
export const waitingUpdate = signal<ServiceWorker | null>(null);
/** Each resolves to whether its work is safely stored. */
export const beforeUpdate = new Set<() => Promise<boolean>>();
/** Set when another tab has taken the update, so that this one's files are out of date. */
export const updatedElsewhere = signal(false);

/** Long enough for the first premium to have the network to itself. */
const PAUSE_MS = 2500;
let agreed = false;

async function register(): Promise<void> {
  const { serviceWorker } = navigator;
  let wasControlled = serviceWorker.controller !== null;
  const registration = await serviceWorker.register("service-worker.js");
  const look = () => {
    waitingUpdate.value = registration.active && registration.waiting;
    registration.installing?.addEventListener("statechange", look, { once: true });
  };
  look();
  registration.addEventListener("updatefound", look);
  serviceWorker.addEventListener("controllerchange", () => {
    if (agreed) location.reload();
    updatedElsewhere.value = wasControlled;
    waitingUpdate.value = null;
    wasControlled = offlineReady.value = true;
  });
  offlineReady.value ||= registration.active !== null;
  const check = () => document.hidden || registration.update().catch(() => undefined);
  addEventListener("online", check);
  document.addEventListener("visibilitychange", check);
}

export function keepOffline(): void {
  if (ONE_FILE || import.meta.env.DEV || !("serviceWorker" in navigator)) return;
  // A browser that refuses the cache still has the whole page, online.
  const start = () => register().catch(() => undefined);
  setTimeout(start, navigator.serviceWorker.controller ? 0 : PAUSE_MS);
}

/** False if some work is not stored, in which case nothing happens. */
export async function takeUpdate(): Promise<boolean> {
  agreed = (await Promise.all([...beforeUpdate].map((stored) => stored()))).every(Boolean);
  if (agreed && waitingUpdate.value) waitingUpdate.value.postMessage("take over");
  else if (agreed) location.reload();
  return agreed;
}
