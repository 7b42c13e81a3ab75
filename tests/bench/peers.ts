// The other tools. Each is optional, and docs/performance.md says how to install them.

import { existsSync } from "node:fs";
import type { Browser } from "@playwright/test";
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
  webR: existsSync(WEBR),
};

export function desktop(peer: "R" | "glum" | "statsmodels", job: string, file: string): Timed | undefined {
  if (!installed[peer]) return undefined;
  const printed =
    peer === "R"
      ? output("Rscript", ["-e", `source("tests/bench/peers/fit.R"); cat(timed_fit("${job}", "${file}"))`])
      : output(PYTHON, ["tests/bench/peers/fit.py", peer, job, file]);
  if (!printed) throw new Error(`${peer} failed on ${job}.`);
  return JSON.parse(printed);
}

/** Queensland's fit, with the time and bytes from a cold page to its first answer. */
export async function webR(
  browser: Browser,
  table: string,
): Promise<(Timed & { coldMs: number; bytes: number }) | undefined> {
  if (!installed.webR) return undefined;
  const site = await serve({
    folder: WEBR,
    headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
  });
  site.replaced.set("index.html", "<!doctype html><title>webR</title>");
  const runs = [];
  // The first visit only fills the server's gzip cache.
  for (let visit = 0; visit < 4; visit++) {
    const page = await browser.newPage();
    site.sent.length = 0;
    await page.goto(site.url);
    runs.push(
      await page.evaluate(`(async () => {
      const r = new (await import("./webr.js")).WebR({ baseUrl: location.href });
      await r.init();
      await r.FS.writeFile("/table.csv", new TextEncoder().encode(${JSON.stringify(table)}));
      await r.evalRVoid('summary(glm(claims ~ . - expected - period + offset(log(expected)), quasipoisson, read.csv("/table.csv")))');
      const coldMs = performance.now();
      await r.evalRVoid(${JSON.stringify(read("tests/bench/peers/fit.R"))});
      return { coldMs, ...JSON.parse(await r.evalRString('timed_fit("queensland", "/table.csv")')) };
    })()`),
    );
    await page.close();
  }
  await site.stop();
  return {
    ...runs.slice(1).sort((a, b) => a.coldMs - b.coldMs)[1],
    bytes: site.sent.reduce((sum, { bytes }) => sum + bytes, 0),
  };
}
