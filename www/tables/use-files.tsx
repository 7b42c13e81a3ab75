// Files that are dropped or chosen, and the question that a workbook of several sheets raises.

import { useState } from "preact/hooks";
import type { Source } from "../generated/types.js";
import { readSheet, readText, sheetsOf } from "./read-file.ts";

/** `run` reports any failure. `field` is the study's field that the table is for. */
export function useFiles(field: string, use: (source: Source) => unknown, run: (work: () => unknown) => Promise<void>) {
  const [workbook, setWorkbook] = useState<{ file: File; names: string[] }>();
  const take = (file: File) =>
    run(async () => {
      const names = await sheetsOf(file);
      setWorkbook(names && names.length > 1 ? { file, names } : undefined);
      if (!names || names.length <= 1) await use(await (names ? readSheet(file, names[0]) : readText(file, field)));
    });
  const dropping = {
    onDragOver: (event: DragEvent) => event.preventDefault(),
    async onDrop(event: DragEvent) {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length > 0) event.preventDefault();
      for (const file of files) await take(file);
    },
  };
  const sheets = workbook && (
    <fieldset class="row">
      <legend>Which sheet of {workbook.file.name}?</legend>
      {workbook.names.map((sheet) => (
        <button
          key={sheet}
          type="button"
          onClick={() => run(async () => void (await use(await readSheet(workbook.file, sheet))))}
        >
          {sheet}
        </button>
      ))}
    </fieldset>
  );
  return { take, dropping, sheets };
}
