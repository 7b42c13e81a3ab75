// Results out of the page, as files.

import { sheets } from "../engine/sheets.ts";
import type { Exhibit } from "../generated/types.js";

export function download(name: string, content: Blob | string): void {
  const href = URL.createObjectURL(typeof content === "string" ? new Blob([content]) : content);
  Object.assign(document.createElement("a"), { href, download: name.replace(/[\\/:*?"<>|]+/g, "-") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark. */
export function downloadCsv(name: string, text: string): void {
  download(`${name}.csv`, new Blob(["\ufeff", text], { type: "text/csv" }));
}

export async function downloadWorkbook(name: string, exhibits: Exhibit[]): Promise<void> {
  const bytes = (await sheets("workbook", exhibits)) as Uint8Array<ArrayBuffer>;
  download(
    `${name}.xlsx`,
    new Blob([bytes], { type: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet" }),
  );
}
