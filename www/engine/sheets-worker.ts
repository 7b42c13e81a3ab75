import init, { sheetNames, sheetText, workbook } from "../generated/sheets.js";
import { asNotice } from "../shared/failure.ts";
import type { Job } from "./sheets.ts";

addEventListener("message", async ({ data }: MessageEvent<{ module: ArrayBuffer; job: Job; words: unknown[] }>) => {
  try {
    await init({ module_or_path: data.module });
    postMessage({ result: Reflect.apply({ sheetNames, sheetText, workbook }[data.job], undefined, data.words) });
  } catch (thrown) {
    postMessage({ notice: asNotice(thrown) });
  }
});
