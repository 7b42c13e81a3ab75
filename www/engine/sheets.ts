// Workbooks. Their module is large, so it loads on first use, in a worker that ends with its job.

import type * as Sheets from "../generated/sheets.js";
import wasm from "../generated/sheets_bg.wasm?url";
import { errorNotice } from "../shared/failure.ts";
import { track } from "./client.ts";
import { SheetsWorker } from "./spawn.ts";

export type Job = "sheetNames" | "sheetText" | "workbook";

export async function sheets<J extends Job>(
  job: J,
  ...words: Parameters<(typeof Sheets)[J]>
): Promise<ReturnType<(typeof Sheets)[J]>> {
  const module = await (await fetch(wasm)).arrayBuffer();
  const worker = new SheetsWorker();
  try {
    return await track((resolve, reject) => {
      worker.onmessage = ({ data }) => ("result" in data ? resolve(data.result) : reject(data.notice));
      worker.onerror = () => reject(errorNotice("failed", "The workbook could not be handled. Use CSV instead."));
      worker.postMessage({ module, job, words }, [module]);
    });
  } finally {
    worker.terminate();
  }
}
