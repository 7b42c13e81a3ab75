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
let isRegistered = false;
/** Set once this version is known to be too old for the site's prices. */
let isOutdated = false;

/** A site in a folder above this one may be serving the page, until this site's own worker starts. */
function ownWorker(): ServiceWorker | undefined {
  const controller = navigator.serviceWorker?.controller;
  return controller?.scriptURL === new URL("service-worker.js", location.href).href ? controller : undefined;
}

async function register(): Promise<void> {
  if (isRegistered) return;
  isRegistered = true;
  const { serviceWorker } = navigator;
  let wasControlled = ownWorker() !== undefined;
  const registration = await serviceWorker.register("service-worker.js");
  const look = () => {
    waitingUpdate.value = registration.active && registration.waiting;
    if (isOutdated && waitingUpdate.value) void takeUpdate();
    registration.installing?.addEventListener("statechange", look, { once: true });
  };
  look();
  registration.addEventListener("updatefound", look);
  serviceWorker.addEventListener("controllerchange", () => {
    if (agreed) location.reload();
    updatedElsewhere.value = wasControlled;
    waitingUpdate.value = null;
    if (!agreed && isOutdated && wasControlled) void takeUpdate();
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
  ownWorker()?.postMessage("opened");
  setTimeout(start, navigator.serviceWorker.controller ? 0 : PAUSE_MS);
}

const isWorkStored = async () => (await Promise.all([...beforeUpdate].map((stored) => stored()))).every(Boolean);

/** False if some work is not stored, in which case nothing happens. */
export async function takeUpdate(): Promise<boolean> {
  agreed = await isWorkStored();
  if (agreed && waitingUpdate.value) waitingUpdate.value.postMessage("take over");
  else if (agreed) location.reload();
  return agreed;
}

/** Reloads a page that no worker serves, but not twice in a minute, in case the site has nothing newer. */
function reloadOnce(): void {
  const RELOADED = "ratebook-reloaded";
  if (Date.now() - Number(sessionStorage.getItem(RELOADED)) < 60_000) return;
  sessionStorage.setItem(RELOADED, String(Date.now()));
  location.reload();
}

/** For when this version cannot read the site's prices. It waits for no consent, but still loses no work. */
export async function updateAtOnce(): Promise<void> {
  isOutdated = true;
  try {
    if (waitingUpdate.value || updatedElsewhere.value) await takeUpdate();
    else if (!ownWorker()) (await isWorkStored()) && reloadOnce();
    else {
      // An embedded lookup starts no worker, but may be served by one.
      await register();
      await (await navigator.serviceWorker.getRegistration())?.update();
    }
  } catch {
    // The page says that it is out of date, and tries again on the next visit.
  }
}
