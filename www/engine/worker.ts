// Runs the engine off the main thread, one request at a time.

import init, { Engine, Incoming } from "../generated/engine.js";
import initStarter, { Engine as Starter } from "../generated/starter.js";
import type { Method, Needed, Reply, Request } from "./messages.ts";

const PIECE_BYTES = 2 ** 22;

let engine: Engine;
/** For each file held, the separator that it was read with, and its size. */
const held = new Map<string, { separator: string; bytes: number }>();
let begin: () => void;
let queue = new Promise<void>((resolve) => {
  begin = resolve;
});

const reply = (message: Reply) => postMessage(message);
const run = (method: Method, words: unknown[]): string => Reflect.apply(engine[method], engine, words);

/** Reads any of these files that are not held. Gives an outcome only if one cannot be read. */
async function hold(needs: Needed[]): Promise<string | undefined> {
  for (const { key, source, file } of needs) {
    const separator = JSON.stringify(
      source.choices.filter((choice) => typeof choice === "object" && "separator" in choice),
    );
    if (held.get(key)?.separator === separator) continue;
    for (const [other, { bytes }] of held) {
      // A far larger file is kept, as when claims are added to their policies: it would be slow to read again.
      if (needs.some((needed) => needed.key === other) || bytes > 4 * file.size) continue;
      engine.release(other);
      held.delete(other);
    }
    reply({ progress: { work: "reading", share: 0 } });
    const incoming = new Incoming(file.size);
    for (let at = 0; at < file.size; at += PIECE_BYTES)
      incoming.push(new Uint8Array(await file.slice(at, at + PIECE_BYTES).arrayBuffer()));
    const outcome = String(
      incoming.hold_in(engine, key, source, (share) => reply({ progress: { work: "reading", share } })),
    );
    reply({ progress: null });
    if (!JSON.parse(outcome).result) return outcome;
    held.set(key, { separator, bytes: file.size });
  }
  return undefined;
}

async function start(module: WebAssembly.Module, isStarter: boolean): Promise<void> {
  await (isStarter ? initStarter : init)({ module_or_path: module });
  // The starter is asked only for the methods that it has.
  engine = (isStarter ? Starter : Engine).answering_in_text() as Engine;
  if (!isStarter) engine.on_progress((share) => reply({ progress: share < 1 ? { work: "searching", share } : null }));
  begin();
}

const crash = (thrown: unknown) => reply({ crash: String(thrown) });

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if ("module" in data) return void start(data.module, data.isStarter).catch(crash);
  const { id, method, words, needs } = data;
  queue = queue.then(async () => reply({ id, outcome: (await hold(needs)) ?? run(method, words) })).catch(crash);
});
