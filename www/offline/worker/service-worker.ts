// Serves one whole version of the site from a cache, and the newest schedule that it can get.

declare const self: ServiceWorkerGlobalScope;
/** Both are filled in by the build. */
declare const FILES: string[];
declare const VERSION: string;

// Sites in other folders of one origin share its caches.
const PREFIX = `ratebook ${self.registration.scope} `;
const SITE = `${PREFIX}site ${VERSION}`;
const SCHEDULES = `${PREFIX}schedule`;
const address = (file: string) => new URL(file, self.registration.scope).href;
const SCHEDULE = address("schedule.json");
/** After this long, a saved schedule is better than a hanging page. */
const PATIENCE_MS = 4000;

async function fetchSchedule(): Promise<Response> {
  const response = await fetch(SCHEDULE, { cache: "no-cache" });
  if (!response.ok) throw new Error(`The schedule answered ${response.status}.`);
  const text = await response.clone().text();
  // A hotel's sign-in page must not replace a good schedule.
  JSON.parse(text);
  const now = new Date();
  const day = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  await (await caches.open(SCHEDULES)).put(SCHEDULE, new Response(text, { headers: { "Ratebook-Saved": day } }));
  return response;
}

async function schedule(event: FetchEvent): Promise<Response> {
  const fresh = fetchSchedule().catch(() => undefined);
  event.waitUntil(fresh);
  const saved = await caches.match(SCHEDULE, { cacheName: SCHEDULES });
  if (!saved) return (await fresh) ?? fetch(event.request);
  const slow = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  return (await Promise.race([fresh, slow])) ?? saved;
}

async function file(request: Request): Promise<Response> {
  const path = request.url.replace(/[?#].*/, "");
  const own = await caches.match(path === self.registration.scope ? address("index.html") : path, {
    cacheName: SITE,
    ignoreVary: true,
  });
  // A tab that has not yet updated still asks for the last version's files.
  return own ?? (await caches.match(path, { ignoreVary: true })) ?? fetch(request);
}

async function install(): Promise<void> {
  const cache = await caches.open(SITE);
  const store = async (name: string) => {
    const response = await fetch(address(name), { cache: name.startsWith("assets/") ? "default" : "reload" });
    if (!response.ok) throw new Error(`${name} answered ${response.status}.`);
    // Some hosts redirect index.html to its folder, and a redirected response cannot answer a navigation.
    await cache.put(address(name), response.redirected ? new Response(response.body, response) : response);
  };
  await Promise.all([...FILES.map(store), fetchSchedule().catch(() => undefined)]);
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(`${PREFIX}site `) && name !== SITE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => event.data === "take over" && self.skipWaiting());
self.addEventListener("fetch", (event) => {
  if (event.request.method !== "GET" || !event.request.url.startsWith(self.registration.scope)) return;
  event.respondWith(event.request.url === SCHEDULE ? schedule(event) : file(event.request));
});

export {};
