// The studies on this device.

import { signal } from "@preact/signals";
import type { Study } from "../generated/types.js";
import { database, type Stored } from "./database.ts";
import { sourcesIn, storeFiles, UNNAMED, type Unnamed } from "./files.ts";

const DAY_MS = 86_400_000;
const KEEP_DELETED_DAYS = 30;
/** Another tab's undo may still reach a table that no study names. */
const KEEP_UNNAMED_DAYS = 7;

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
  // In one transaction, so that no save can come between the looking and the removing.
  const transaction = (await database()).transaction(["studies", "files", "drafts"], "readwrite");
  const studies = transaction.objectStore("studies");
  const files = transaction.objectStore("files");
  const drafts = transaction.objectStore("drafts");
  const isOlder = (time: number, days: number) => time < Date.now() - days * DAY_MS;
  async function remove() {
    const kept: Stored[] = [];
    for (const record of await studies.getAll()) {
      if (record.deletedAt && isOlder(record.deletedAt, KEEP_DELETED_DAYS)) await studies.delete(record.id);
      else kept.push(record);
    }
    const named = new Set(sourcesIn([kept, await drafts.getAll()]).map(({ held }) => held));
    const before = ((await drafts.get(UNNAMED)) ?? {}) as Unnamed;
    const unnamed: Unnamed = {};
    for (const key of (await files.getAllKeys()).filter((key) => !named.has(key))) {
      const since = before[key] ?? Date.now();
      if (isOlder(since, KEEP_UNNAMED_DAYS)) await files.delete(key);
      else unnamed[key] = since;
    }
    await drafts.put(unnamed, UNNAMED);
  }
  await Promise.all([remove(), transaction.done]);
}
