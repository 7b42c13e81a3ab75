// A dropped or chosen file, as a source.

import { ask } from "../engine/client.ts";
import { sheets } from "../engine/sheets.ts";
import { MOST_BYTES } from "../generated/constants.ts";
import type { Source } from "../generated/types.js";
import { errorNotice } from "../shared/failure.ts";
import { holdFile, INLINE_BYTES, sourceOf } from "../storage/files.ts";

const bytesOf = async (file: Blob) => new Uint8Array(await file.arrayBuffer());

/** The sheets of a workbook, or nothing for any other file. */
export async function sheetsOf(file: File): Promise<string[] | undefined> {
  if (file.size > MOST_BYTES)
    throw errorNotice(
      "too_large",
      `${file.name} is larger than ${MOST_BYTES / 2 ** 30} GB, which is the limit. Sum its rows first, or split it.`,
    );
  return (await file.slice(0, 4).text()) === "PK\x03\x04" ? sheets("sheetNames", await bytesOf(file)) : undefined;
}

export async function readSheet(file: File, sheet: string | undefined): Promise<Source> {
  return sourceOf(await sheets("sheetText", await bytesOf(file), sheet), `${file.name}, ${sheet}`);
}

/** Throws if it cannot be read, or the user cancels, so that what was there before stays. */
export async function readText(file: File, field: string): Promise<Source> {
  if (file.size <= INLINE_BYTES)
    return { name: file.name, text: await ask("decode", await bytesOf(file)), choices: [] };
  // A copy, because a chosen file becomes unreadable once it changes on disk.
  const source = { name: file.name, text: "", held: holdFile(await new Response(file.stream()).blob()), choices: [] };
  await ask("understood", source, field, [], 0, 0);
  return source;
}
