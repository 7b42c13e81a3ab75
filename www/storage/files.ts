// Large tables. A source names one by key, so that an edit need not copy it or store it again.

import type { Source } from "../generated/types.js";
import { database, newId } from "./database.ts";

/** A table up to this many bytes is carried as text. */
export const INLINE_BYTES = 300_000;

const inMemory = new Map<string, Blob>();

/** The draft that says since when nothing has named each of some files. */
export const UNNAMED = "unnamed files";
export type Unnamed = Record<string, number>;

function isSource(value: unknown): value is Source {
  return (
    typeof value === "object" && value !== null && "choices" in value && "text" in value && Array.isArray(value.choices)
  );
}

export function sourcesIn(value: unknown, found: Source[] = []): Source[] {
  if (isSource(value)) found.push(value);
  else if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value)) {
    for (const inner of Object.values(value)) sourcesIn(inner, found);
  }
  return found;
}

export function holdFile(file: Blob): string {
  const key = newId();
  inMemory.set(key, file);
  return key;
}

/** A source for some text, held apart if it is large. */
export function sourceOf(text: string, name = ""): Source {
  return text.length > INLINE_BYTES
    ? { name, text: "", held: holdFile(new Blob([text])), choices: [] }
    : { name, text, choices: [] };
}

/** Once it has been asked for, a file outlasts its removal from storage for as long as this tab is open. */
export async function heldFile(key: string): Promise<Blob | undefined> {
  if (inMemory.has(key)) return inMemory.get(key);
  const stored = await database()
    .then((db) => db.get("files", key))
    .catch(() => undefined);
  if (stored) inMemory.set(key, stored.file instanceof Blob ? stored.file : new Blob([stored.file]));
  return inMemory.get(key);
}

/** Takes hold of the large tables that a value names, so that an undo can always store them again. */
export async function holdFiles(value: unknown): Promise<void> {
  for (const { held } of sourcesIn(value)) if (held) await heldFile(held);
}

/** Whether a file is stored. If so, the sweep will not take it for at least its full grace. */
async function claim(key: string): Promise<boolean> {
  const transaction = (await database()).transaction(["files", "drafts"], "readwrite");
  const drafts = transaction.objectStore("drafts");
  const look = async () => {
    const { [key]: since, ...others } = ((await drafts.get(UNNAMED)) ?? {}) as Unnamed;
    if (since) await drafts.put(others, UNNAMED);
    return (await transaction.objectStore("files").getKey(key)) !== undefined;
  };
  return (await Promise.all([look(), transaction.done]))[0];
}

/** Stores the large tables that a value names. It looks every time, because another tab may have swept one away. */
export async function storeFiles(value: unknown): Promise<void> {
  for (const { held } of sourcesIn(value)) {
    const file = held && !(await claim(held)) && inMemory.get(held);
    if (!held || !file) continue;
    const put = async (contents: Blob | ArrayBuffer) =>
      (await database()).put("files", { file: contents, savedAt: Date.now() }, held);
    // Safari refuses a Blob in a private tab.
    await put(file).catch(async () => put(await file.arrayBuffer()));
  }
}
