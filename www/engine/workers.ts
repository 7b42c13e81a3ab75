// Starts and stops the engine's workers. It is small, so that the first script can start one before a screen loads.

import engineUrl from "../generated/engine_bg.wasm?url";
import type { Reply, Request } from "./messages.ts";
import { EngineWorker, starterUrl } from "./spawn.ts";

/** Both are by the address of their module. */
const compiled = new Map<string, Promise<WebAssembly.Module>>();
const running = new Map<string, Promise<Worker>>();
let isWhole = false;

/** Until the client takes over, the only news can be that a worker failed to start. */
export const listener: { hear(reply: Reply): void } = { hear: stopAll };

function stop(url: string): void {
  running.get(url)?.then(
    (worker) => worker.terminate(),
    () => undefined,
  );
  running.delete(url);
}

export function stopAll(): void {
  for (const url of [...running.keys()]) stop(url);
}

/** Call it only when no work is under way. */
export function retireStarter(): void {
  if (isWhole && starterUrl) stop(starterUrl);
}

function compile(url: string): Promise<WebAssembly.Module> {
  // Not every static host gives .wasm the type that streaming needs.
  return WebAssembly.compileStreaming(fetch(url)).catch(async () =>
    WebAssembly.compile(await (await fetch(url)).arrayBuffer()),
  );
}

async function start(url: string): Promise<Worker> {
  const worker = new EngineWorker();
  worker.onerror = (event) => listener.hear({ crash: event.message ?? "the worker could not start" });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => listener.hear(data);
  const module = compiled.get(url) ?? compile(url);
  compiled.set(url, module);
  try {
    worker.postMessage({ module: await module } satisfies Request);
  } catch (error) {
    compiled.delete(url);
    worker.terminate();
    throw error;
  }
  isWhole ||= url === engineUrl;
  return worker;
}

/** The starter serves what it can until the whole engine has come. */
export function workerFor(needsWhole: boolean): Promise<Worker> {
  const url = needsWhole || isWhole || !starterUrl ? engineUrl : starterUrl;
  const worker = running.get(url) ?? start(url);
  running.set(url, worker);
  // The next call tries afresh.
  worker.catch(() => running.get(url) === worker && running.delete(url));
  return worker;
}
