// Serves one whole version of the site from a cache. The schedule is left to the page, whose core can judge it.

declare const self: ServiceWorkerGlobalScope;
/** The file's first line declares it. The build writes that line, and Publish writes it again. */
declare const RELEASE: { files: string[]; version: string };

// Sites in other folders of one origin share its caches.
const PREFIX = `ratebook ${self.registration.scope} `;
const SITE = `${PREFIX}site ${RELEASE.version}`;
const address = (file: string) => new URL(file, self.registration.scope).href;
const SCHEDULE = address("schedule.json");
/** Marks the cache of a version whose page updates itself when it meets a newer schedule. The first release's does not. */
const SELF_UPDATING = address("self-updating");

let replacesStrandedPages = false;

/** This site's other versions, oldest first. */
async function otherVersions(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(`${PREFIX}site `) && name !== SITE);
}

async function file(request: Request): Promise<Response> {
  const path = request.url.replace(/[?#].*/, "");
  const wanted = path === self.registration.scope ? address("index.html") : path;
  const own = await caches.match(wanted, { cacheName: SITE, ignoreVary: true });
  if (own) return own;
  // A tab that has not yet updated still asks for its own version's files.
  for (const cacheName of await otherVersions()) {
    const older = await caches.match(wanted, { cacheName, ignoreVary: true });
    if (older) return older;
  }
  return fetch(request);
}

/** Whether the pages being served are the first release's, and the schedule is too new for them. */
async function arePagesStranded(): Promise<boolean> {
  const marks = await Promise.all(
    (await otherVersions()).map((cacheName) => caches.match(SELF_UPDATING, { cacheName })),
  );
  if (!self.registration.active || marks.some(Boolean)) return false;
  const { version } = await (await fetch(SCHEDULE, { cache: "no-cache" })).json();
  return version > 1;
}

async function install(): Promise<void> {
  const cache = await caches.open(SITE);
  const store = async (name: string) => {
    const response = await fetch(address(name), { cache: name.startsWith("assets/") ? "default" : "reload" });
    if (!response.ok) throw new Error(`${name} answered ${response.status}.`);
    // Some hosts redirect index.html to its folder, and a redirected response cannot answer a navigation.
    await cache.put(address(name), response.redirected ? new Response(response.body, response) : response);
  };
  await Promise.all(RELEASE.files.map(store));
  await cache.put(SELF_UPDATING, new Response());
  replacesStrandedPages = await arePagesStranded().catch(() => false);
  if (replacesStrandedPages) await self.skipWaiting();
}

async function activate(): Promise<void> {
  await self.clients.claim();
  const pages = replacesStrandedPages ? await self.clients.matchAll({ type: "window" }) : [];
  for (const page of pages.filter(({ url }) => new URL(url).searchParams.get("view") !== "workbench")) {
    // Not awaited, because the new page cannot load until this worker is active.
    page.navigate(page.url).catch(() => undefined);
  }
}

/** For when a page has just opened on this version. If it is the only one, nothing needs another version's files. */
async function dropOtherVersions(): Promise<void> {
  const [others, pages] = [await otherVersions(), await self.clients.matchAll({ type: "window" })];
  if (pages.length > 1 || self.registration.installing || self.registration.waiting) return;
  await Promise.all(others.map((name) => caches.delete(name)));
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => {
  if (event.data === "take over") event.waitUntil(self.skipWaiting());
  if (event.data === "opened") event.waitUntil(dropOtherVersions());
});
self.addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method === "GET" && url.startsWith(self.registration.scope) && url !== SCHEDULE)
    event.respondWith(file(event.request));
});

export {};
