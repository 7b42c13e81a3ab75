// The studies on this device.

import { signal } from "@preact/signals";
import type { Study } from "../generated/types.js";
import { database, type Stored } from "./database.ts";
import { sourcesIn, storeFiles } from "./files.ts";

const DAY_MS = 86_400_000;
const KEEP_DELETED_DAYS = 30;

/** Newest first, deleted ones included. */
export const library = signal<Stored[]>([]);

const tabs = new BroadcastChannel("ratebook-studies");

/** Hears of each study that another tab saves. */
export function onSavedElsewhere(listener: (id: string) => void): void {
  tabs.addEventListener("message", ({ data }) => refresh().then(() => listener(data)));
}

export async function refresh(): Promise<void> {
  library.value = (await (await database()).getAll("studies")).sort((a, b) => b.savedAt - a.savedAt);
}

/** Saves over the revision given, and returns the new one. If another tab has saved since, it saves nothing. */
export async function save(id: string, revision: number, study: Study): Promise<number | undefined> {
  await storeFiles(study);
  const transaction = (await database()).transaction("studies", "readwrite", { durability: "strict" });
  const record = { id, name: study.name, revision: revision + 1, savedAt: Date.now(), study };
  const write = async () => {
    const isLatest = ((await transaction.store.get(id))?.revision ?? revision) === revision;
    return isLatest && transaction.store.put(record);
  };
  const [written] = await Promise.all([write(), transaction.done]);
  if (!written) return undefined;
  library.value = [record, ...library.value.filter((other) => other.id !== id)];
  tabs.postMessage(id);
  return record.revision;
}

export async function setDeleted(id: string, deleted: boolean): Promise<void> {
  const transaction = (await database()).transaction("studies", "readwrite");
  const record = await transaction.store.get(id);
  if (record) await transaction.store.put({ ...record, deletedAt: deleted ? Date.now() : undefined });
  await transaction.done;
  tabs.postMessage(id);
  await refresh();
}

/** Frees the room taken by long-deleted studies, and by large tables that nothing names. */
export async function sweep(): Promise<void> {
  const db = await database();
  for (const { id, deletedAt } of await db.getAll("studies")) {
    if (deletedAt && deletedAt < Date.now() - KEEP_DELETED_DAYS * DAY_MS) await db.delete("studies", id);
  }
  const named = new Set(sourcesIn([await db.getAll("studies"), await db.getAll("drafts")]).map(({ held }) => held));
  for (const key of await db.getAllKeys("files")) {
    // Another tab's undo may still reach a recent one.
    const savedAt = named.has(key) ? undefined : (await db.get("files", key))?.savedAt;
    if (savedAt && savedAt < Date.now() - 7 * DAY_MS) await db.delete("files", key);
  }
}
