// The other tools. Each is optional, and docs/performance.md says how to install them.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import type { Page } from "@playwright/test";
import { output } from "../../www/tools/shell.ts";
import { read } from "../support/data.ts";
import { serve } from "../support/server.ts";

export interface Timed {
  ms: number;
  deviance: number;
}

const PYTHON = existsSync("target/peers/python") ? "target/peers/python/bin/python" : "python3";
const WEBR = "target/peers/node_modules/webr/dist";

export const installed = {
  R: output("Rscript", ["-e", "library(statmod)"]) !== undefined,
  glum: output(PYTHON, ["-c", "import glum, pandas"]) !== undefined,
  statsmodels: output(PYTHON, ["-c", "import statsmodels, pandas"]) !== undefined,
  LightGBM: output(PYTHON, ["-c", "import lightgbm, pandas"]) !== undefined,
  webR: existsSync(WEBR),
};

/** The JSON that one of the Python scripts in `peers/` prints. */
export const python = (script: string, words: string[]) =>
  JSON.parse(String(execFileSync(PYTHON, [`tests/bench/peers/${script}.py`, ...words], { maxBuffer: 2 ** 26 })));

export function desktop(peer: "R" | "glum" | "statsmodels", job: string, file: string): Timed | undefined {
  if (!installed[peer]) return undefined;
  if (peer !== "R") return python("fit", [peer, job, file]);
  const printed = output("Rscript", ["-e", `source("tests/bench/peers/fit.R"); cat(timed_fit("${job}", "${file}"))`]);
  if (!printed) throw new Error(`${peer} failed on ${job}.`);
  return JSON.parse(printed);
}

/** A server for webR, with a way to open it cold and fit Queensland's model. */
export async function serveWebR(table: string) {
  const site = await serve({
    folder: WEBR,
    headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
  });
  site.replaced.set("index.html", "<!doctype html><title>webR</title>");
  async function open(page: Page): Promise<[ms: number, kilobytes: number]> {
    site.sent.length = 0;
    await page.goto(site.url);
    const ms: number = await page.evaluate(`(async () => {
      globalThis.r = new (await import("./webr.js")).WebR({ baseUrl: location.href });
      await r.init();
      await r.FS.writeFile("/table.csv", new TextEncoder().encode(${JSON.stringify(table)}));
      await r.evalRVoid('summary(glm(claims ~ . - expected - period + offset(log(expected)), quasipoisson, read.csv("/table.csv")))');
      return performance.now();
    })()`);
    return [ms, site.kilobytes()];
  }
  const fit = (page: Page): Promise<Timed> =>
    page.evaluate(`(async () => {
      await r.evalRVoid(${JSON.stringify(read("tests/bench/peers/fit.R"))});
      return JSON.parse(await r.evalRString('timed_fit("queensland", "/table.csv")'));
    })()`);
  return { open, fit, stop: site.stop };
}

export type WebR = Awaited<ReturnType<typeof serveWebR>>;
