// The service worker of a hosted site; see scripts/seal-site. The network always comes first, so no one is stuck on an
// old version. The cache holds one whole version, for when there is no network.

/** A hash of the site's files. */
declare const VERSION: string;
/** Those that the studio needs to start and to draw. Others are kept when they are first used. */
declare const FILES: string[];

interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface Fetching extends Lasting {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

// TypeScript cannot have the types of pages and of service workers in one project.
const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: Lasting) => void): void;
  addEventListener(type: "fetch", listener: (event: Fetching) => void): void;
};

const { scope } = worker.registration;
// Several studios may share an origin.
const prefix = `omnigraph ${scope} `;
const ownCache = () => caches.open(prefix + VERSION);
const isKeptOnUse = (url: URL) => ["omnigraph-exchange", "rooms.js"].some((name) => url.href.startsWith(scope + name));

async function install(): Promise<void> {
  await (await ownCache()).addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
  // The browser may take minutes to let this worker take over. Till then, the old one answers from the new cache.
  await dropOtherVersions();
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  await dropOtherVersions();
  await worker.clients.claim();
}

async function dropOtherVersions(): Promise<void> {
  const stale = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== prefix + VERSION);
  await Promise.all(stale.map((name) => caches.delete(name)));
}

async function answer(event: Fetching, url: URL): Promise<Response> {
  try {
    // Some names carry no hash, so the browser's own cache could mix two versions.
    const response = await fetch(event.request, { cache: "no-cache" });
    if (response.ok && isKeptOnUse(url)) {
      const copy = response.clone();
      event.waitUntil(ownCache().then((cache) => cache.put(url, copy)));
    }
    return response;
  } catch {
    const file = url.pathname.endsWith("/") ? new URL("index.html", url) : url;
    return (await caches.match(file, { ignoreSearch: true, ignoreVary: true })) ?? Response.error();
  }
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method === "GET" && url.startsWith(scope)) event.respondWith(answer(event, new URL(url)));
});

export {};
