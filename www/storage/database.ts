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
  /** As bytes where the browser will not store a Blob. */
  files: { key: string; value: { file: Blob | ArrayBuffer; savedAt: number } };
  /** What the user has given a screen other than the workbench, and the sweep's own notes. */
  drafts: { key: string; value: unknown };
}

let opening: Promise<IDBPDatabase<Schema>> | undefined;

/** Rejects where the browser refuses storage. Sites in other folders of the host share it, and so share their studies. */
export async function database(): Promise<IDBPDatabase<Schema>> {
  // With no version named, this also opens a database that a later release has upgraded.
  opening ??= openDB<Schema>("ratebook", undefined, {
    upgrade(db) {
      db.createObjectStore("studies", { keyPath: "id" });
      db.createObjectStore("files");
      db.createObjectStore("drafts");
    },
    blocking(_current, _wanted, event) {
      (event.target as IDBDatabase).close();
      opening = undefined;
    },
    terminated() {
      opening = undefined;
    },
  });
  return opening.catch((thrown) => {
    opening = undefined;
    throw thrown;
  });
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}
