// Large tables. A source names one by key, so that an edit need not copy it or store it again.

import type { Source } from "../generated/types.js";
import { database, newId } from "./database.ts";

/** A table up to this many bytes is carried as text. */
export const INLINE_BYTES = 300_000;

const inMemory = new Map<string, Blob>();
const stored = new Set<string>();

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

export async function heldFile(key: string): Promise<Blob | undefined> {
  const file =
    inMemory.get(key) ??
    (
      await database()
        .then((db) => db.get("files", key))
        .catch(() => undefined)
    )?.file;
  if (file) inMemory.set(key, file);
  return file;
}

/** Stores the large tables that a value names. */
export async function storeFiles(value: unknown): Promise<void> {
  for (const { held } of sourcesIn(value)) {
    const file = held && !stored.has(held) && inMemory.get(held);
    if (!held || !file) continue;
    const db = await database();
    if (!(await db.getKey("files", held))) await db.put("files", { file, savedAt: Date.now() }, held);
    stored.add(held);
  }
}
