// What is kept on the device.

import { type DBSchema, type IDBPDatabase, openDB } from "idb";

export interface Stored {
  id: string;
  name: string;
  /** Goes up with every save, so that a tab can tell when another has saved since it looked. */
  revision: number;
  savedAt: number;
  /** A deleted study stays for a while, so that deleting can be undone. */
  deletedAt?: number;
  /** In the study file's format, except that large tables are in `files`. */
  study: unknown;
}

interface Schema extends DBSchema {
  studies: { key: string; value: Stored };
  files: { key: string; value: { file: Blob; savedAt: number } };
  /** What the user has given a screen other than the workbench. */
  drafts: { key: string; value: unknown };
}

let opening: Promise<IDBPDatabase<Schema>> | undefined;

/** Rejects where the browser refuses storage. */
export async function database(): Promise<IDBPDatabase<Schema>> {
  opening ??= openDB<Schema>("ratebook", 1, {
    upgrade(db) {
      db.createObjectStore("studies", { keyPath: "id" });
      db.createObjectStore("files");
      db.createObjectStore("drafts");
    },
    terminated() {
      opening = undefined;
    },
  });
  return opening;
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}
