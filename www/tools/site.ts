// Builds the static site, its offline cache, and the single HTML file.

import { createHash } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type InlineConfig, mergeConfig } from "vite";
import { releaseLine } from "../offline/release.ts";
import common from "./vite.config.ts";
import { GENERATED } from "./wasm.ts";

const SITE = "dist";
const SCRATCH = "target/one-file";

const bundle = (config: InlineConfig) => build(mergeConfig(common, { configFile: false, logLevel: "warn", ...config }));
const read = (file: string) => readFileSync(file, "utf8");

/** The browser itself then keeps the promise that nothing leaves the device. */
function withPolicy(html: string, policy: string): string {
  return html.replace(
    "<title>",
    `<meta http-equiv="Content-Security-Policy" content="${policy}; base-uri 'none'; form-action 'none'" />\n    <title>`,
  );
}

async function pages(): Promise<void> {
  await bundle({ build: { outDir: SITE } });
  writeFileSync(
    `${SITE}/index.html`,
    withPolicy(read(`${SITE}/index.html`), "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'"),
  );
}

async function offlineCache(): Promise<void> {
  const all = readdirSync(SITE, { recursive: true, encoding: "utf8" }).map((file) => file.replaceAll("\\", "/"));
  const files = all.filter((file) => statSync(`${SITE}/${file}`).isFile()).sort();
  const version = files
    .reduce((hash, file) => hash.update(readFileSync(`${SITE}/${file}`)), createHash("sha256"))
    .digest("hex");
  await bundle({
    publicDir: false,
    build: {
      outDir: SITE,
      emptyOutDir: false,
      lib: {
        entry: "www/offline/worker/service-worker.ts",
        name: "offline",
        formats: ["iife"],
        fileName: () => "service-worker.js",
      },
    },
  });
  const worker = `${SITE}/service-worker.js`;
  writeFileSync(worker, releaseLine(files, version.slice(0, 16)) + read(worker));
}

async function oneFile(name: string, isLookupOnly: boolean): Promise<void> {
  await bundle({
    define: { ONE_FILE: "true", LOOKUP_ONLY: String(isLookupOnly) },
    resolve: { alias: [{ find: "./spawn.ts", replacement: resolve("www/engine/spawn-inline.ts") }] },
    build: {
      outDir: SCRATCH,
      assetsInlineLimit: () => true,
      chunkSizeWarningLimit: 1e5,
      cssCodeSplit: false,
      modulePreload: false,
      rolldownOptions: { output: { codeSplitting: false, entryFileNames: "page.js", assetFileNames: "page[extname]" } },
    },
  });
  const script = read(`${SCRATCH}/page.js`).replace(/<(\/script|!--)/gi, "\\x3C$1");
  const html = withPolicy(read(`${SCRATCH}/index.html`), "default-src 'unsafe-inline' 'wasm-unsafe-eval' data: blob:")
    .replace(/\s*<link [^>]*>|\s*<script [^>]*><\/script>/g, "")
    .replace(
      "</head>",
      () => `<style>${read(`${SCRATCH}/page.css`)}</style><script type="module">${script}</script></head>`,
    );
  writeFileSync(`${SITE}/${name}`, html);
  rmSync(SCRATCH, { recursive: true });
}

export async function buildSite(): Promise<void> {
  await pages();
  // The cache lists the files that are there now, so those that it must not hold come after it.
  await offlineCache();
  await oneFile("ratebook.html", false);
  await oneFile("lookup.html", true);
  copyFileSync(`${GENERATED}/qld-2016.schedule.json`, `${SITE}/schedule.json`);
}
