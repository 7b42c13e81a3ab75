// A study as one JSON file, with its large tables inside it.

import { ask } from "../engine/client.ts";
import type { Study } from "../generated/types.js";
import { errorNotice } from "../shared/failure.ts";
import { newId } from "./database.ts";
import { heldFile, sourceOf, sourcesIn } from "./files.ts";

/** A browser's longest string is a little over this. */
const MOST_BYTES = 500_000_000;

export function checkSize(bytes: number): void {
  if (bytes > MOST_BYTES)
    throw errorNotice(
      "too_large",
      "A study file or backup can be up to 500 MB in the browser. The ratebook command takes larger studies.",
    );
}

export async function studyFile(study: Study): Promise<Blob> {
  const copy = structuredClone(study);
  const marker = newId();
  const texts: string[] = [];
  for (const source of sourcesIn(copy)) {
    if (!source.held) continue;
    const file = await heldFile(source.held);
    if (!file)
      throw errorNotice(
        "not_held",
        `${source.name || "A table"} is no longer on this device. Choose it again, then save.`,
      );
    checkSize(file.size);
    texts.push(await ask("decode", new Uint8Array(await file.arrayBuffer())));
    source.text = marker;
    delete source.held;
  }
  const around = JSON.stringify(copy, null, 2).split(`"${marker}"`);
  const file = new Blob(
    around.flatMap((part, i) => [part, i < texts.length ? JSON.stringify(texts[i]) : "\n"]),
    { type: "application/json" },
  );
  checkSize(file.size);
  return file;
}

/** Throws a notice if the file is not a sound study. */
export async function readStudy(file: Blob): Promise<Study> {
  checkSize(file.size);
  const study = await ask("open_study", new Uint8Array(await file.arrayBuffer()));
  for (const source of sourcesIn(study))
    Object.assign(source, sourceOf(source.text, source.name), { choices: source.choices });
  return study;
}
