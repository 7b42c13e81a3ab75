// An edit that was still on its way to storage when the page closed. iOS gives no chance to ask the user to wait.

import type { Study } from "../generated/types.js";
import { database, newId } from "./database.ts";
import { save } from "./library.ts";

const PREFIX = "ratebook-unsaved ";

interface Edit {
  id: string;
  revision: number;
  study: Study;
}

/** Unlike the database, localStorage is written before the page goes. */
export function setAside(edit: Edit): void {
  try {
    localStorage.setItem(PREFIX + edit.id, JSON.stringify(edit));
  } catch {
    // The write to the database may still finish.
  }
}

export function forgetSetAside(id: string): void {
  try {
    localStorage.removeItem(PREFIX + id);
  } catch {
    // Then nothing was set aside.
  }
}

function editsSetAside(): Edit[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.map((key) => JSON.parse(localStorage.getItem(key) ?? ""));
  } catch {
    return [];
  }
}

/** Stores each such edit, beside its study if that has moved on. */
export async function recoverSetAside(): Promise<void> {
  for (const { id, revision, study } of editsSetAside()) {
    const stored = await (await database()).get("studies", id);
    const isStored = JSON.stringify(stored?.study) === JSON.stringify(study);
    if (!isStored && (await save(id, revision, study)) === undefined)
      await save(newId(), 0, { ...study, name: `${study.name} (recovered)` });
    forgetSetAside(id);
  }
}
