// Starts and stops the engine's workers. It is small, so that the first script can start one before a screen loads.

import engineUrl from "../generated/engine_bg.wasm?url";
import type { Reply, Request } from "./messages.ts";
import { EngineWorker, starterUrl } from "./spawn.ts";

/** Both are by the address of their module. */
const compiled = new Map<string, Promise<WebAssembly.Module>>();
const running = new Map<string, Worker>();
let isWhole = false;

/** Until the client takes over, the only news can be that a worker failed to start. */
export const listener: { hear(reply: Reply): void } = { hear: stopAll };

function stop(url: string): void {
  running.get(url)?.terminate();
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

/** The worker can be written to at once. It holds its requests until its module comes. */
function start(url: string): Worker {
  const worker = new EngineWorker();
  const crash = (cause: string) => running.get(url) === worker && listener.hear({ crash: cause });
  worker.onerror = (event) => crash(event.message ?? "the worker could not start");
  worker.onmessage = ({ data }: MessageEvent<Reply>) => listener.hear(data);
  const compiling = compiled.get(url) ?? compile(url);
  compiled.set(url, compiling);
  compiling.then(
    (module) => worker.postMessage({ module, isStarter: url === starterUrl } satisfies Request),
    (thrown) => {
      compiled.delete(url);
      crash(String(thrown));
    },
  );
  return worker;
}

/** The starter knows only the first example, so once the whole engine has been asked for, it takes everything. */
export function workerFor(needsWhole: boolean): Worker {
  isWhole ||= needsWhole;
  const url = isWhole || !starterUrl ? engineUrl : starterUrl;
  const worker = running.get(url) ?? start(url);
  running.set(url, worker);
  return worker;
}
