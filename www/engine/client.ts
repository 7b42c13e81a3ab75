// The page's end of the worker.

import { signal } from "@preact/signals";
import type { Notice, Outcome } from "../generated/types.js";
import { asNotice, errorNotice, failure, resultOf } from "../shared/failure.ts";
import { heldFile, sourcesIn } from "../storage/files.ts";
import type { Arguments, Method, Needed, Progress, Request, Result } from "./messages.ts";
import { STARTER_METHODS } from "./starter.ts";
import { listener, retireStarter, stopAll, workerFor } from "./workers.ts";

/** True once work has gone on long enough to be worth showing. */
export const slow = signal(false);
/** How far it has come, while a large file is being read or terms are being searched for. */
export const progress = signal<Progress | null>(null);
/** Goes up to have every result worked out again. */
export const attempt = signal(0);

const SLOW_MS = 500;
const pending = new Map<number, (outcome: Outcome<unknown>) => void>();
let lastId = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

function settle(id: number, outcome: Outcome<unknown>): void {
  pending.get(id)?.(outcome);
  pending.delete(id);
  if (progress.value?.work === "searching") progress.value = null;
  if (pending.size > 0) return;
  clearTimeout(timer);
  slow.value = false;
  progress.value = null;
  retireStarter();
}

/** A running fit cannot be interrupted, so its worker is thrown away. The next call starts another. */
function abandon(notice: Notice): void {
  stopAll();
  for (const id of [...pending.keys()]) settle(id, failure(notice));
}

export function cancel(): void {
  abandon(errorNotice("cancelled", "The work was cancelled. Nothing was lost."));
}

function crashed(cause: string): void {
  abandon(
    errorNotice(
      "crashed",
      `The calculation stopped, perhaps for want of memory or a network (${cause}). Your study is unchanged.`,
    ),
  );
}

listener.hear = (reply) => {
  if ("progress" in reply) progress.value = reply.progress;
  else if ("crash" in reply) crashed(reply.crash);
  else settle(reply.id, JSON.parse(reply.outcome));
};

async function send(id: number, method: Method, words: unknown[]): Promise<void> {
  const needs: Needed[] = [];
  for (const source of sourcesIn(words)) {
    const file = source.held && (await heldFile(source.held));
    if (source.held && file) needs.push({ key: source.held, source, file });
  }
  const needsWhole = needs.length > 0 || !STARTER_METHODS.includes(method);
  if (pending.has(id)) workerFor(needsWhole).postMessage({ id, method, words, needs } satisfies Request);
}

/** Counts a piece of work as under way, so that it shows when slow and can be cancelled. */
function begin<T>(work: (id: number) => void): Promise<Outcome<T>> {
  const id = ++lastId;
  if (pending.size === 0)
    timer = setTimeout(() => {
      slow.value = true;
    }, SLOW_MS);
  return new Promise((resolve) => {
    pending.set(id, resolve as (outcome: Outcome<unknown>) => void);
    work(id);
  });
}

/** The same for work outside the engine. */
export async function track<T>(
  work: (resolve: (result: T) => void, reject: (notice: Notice) => void) => void,
): Promise<T> {
  return resultOf(
    await begin<T>((id) =>
      work(
        (result) => settle(id, { result, notices: [] }),
        (notice) => settle(id, failure(notice)),
      ),
    ),
  );
}

/** Never rejects: a failure comes back as an outcome with no result. */
export function call<M extends Method>(method: M, ...words: Arguments<M>): Promise<Outcome<Result<M>>> {
  return begin((id) => send(id, method, words).catch((thrown) => crashed(asNotice(thrown).message)));
}

/** The result, or else its error thrown. */
export async function ask<M extends Method>(method: M, ...words: Arguments<M>): Promise<Result<M>> {
  return resultOf(await call(method, ...words));
}
