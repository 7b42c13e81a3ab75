// `npm run bench`, or `npm run bench -- french page` for some parts.

import { copyFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { chromium } from "@playwright/test";
import { installBrowser, launchOptions } from "../../www/tools/browser.ts";
import { run } from "../../www/tools/shell.ts";
import { hasPublic, PUBLIC } from "../support/data.ts";
import { millionQuotes, tariffQuotes } from "./checks.ts";
import { manyClasses } from "./classes.ts";
import { coldStart } from "./cold.ts";
import { edits } from "./edits.ts";
import { exportedScripts, largeFit, queensland, SCRATCH, sizeRefit, smallFit } from "./fits.ts";
import { heldOut } from "./heldout.ts";
import { listingsByCommand, listingsOnPage } from "./listings.ts";
import { manyClaims, manyPolicies, quotes, suggestion } from "./page.ts";
import { installed, serveWebR } from "./peers.ts";
import { suggestTariff } from "./suggest.ts";

const wants = (part: string) => process.argv.length < 3 || process.argv.includes(part);

/** Time worked and time stolen, which only Linux tells. */
function processorTicks(): number[] {
  const ticks = existsSync("/proc/stat") ? readFileSync("/proc/stat", "utf8").split(/\s+/).map(Number) : [];
  return [ticks[1] + ticks[3], ticks[8]];
}

installBrowser();
if (["french", "heldout", "classes", "listings", "quotes", "r"].some(wants))
  run("cargo", ["build", "--locked", "--release"]);
mkdirSync(SCRATCH, { recursive: true });
const browser = await chromium.launch(launchOptions());
const before = processorTicks();
const missing = Object.keys(installed).filter((peer) => !installed[peer]);
console.log(
  `\n${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Chromium ${browser.version()}.`,
);
console.log(missing.length > 0 ? `Missing peers: ${missing.join(", ")}.` : "Every peer is installed.");
if (!hasPublic) console.log("The public data is absent, so the portfolios and the injury claims are skipped.");
console.log("\n| Work | Measured | Against the target |\n|---|---|---|");

if (wants("queensland")) {
  const webR = installed.webR ? await serveWebR(queensland().theirs) : undefined;
  await smallFit(browser, webR);
  await coldStart(browser, webR);
  await webR?.stop();
}
if (wants("french") && hasPublic) {
  await largeFit(browser);
  await manyPolicies(browser);
}
if (wants("heldout") && hasPublic) heldOut();
if (wants("suggest") && hasPublic) await suggestTariff(browser);
if (wants("classes")) manyClasses();
if (wants("page")) {
  await quotes(browser);
  await tariffQuotes(browser);
  await edits(browser);
  await suggestion(browser);
}
if (wants("claims") && hasPublic) {
  copyFileSync(`${PUBLIC}/australian-injury-claims.csv`, `${SCRATCH}/injuries.csv`);
  await sizeRefit(browser);
  await manyClaims(browser);
}
if (wants("listings")) {
  listingsByCommand();
  await listingsOnPage(browser);
}
if (wants("quotes")) millionQuotes();
if (wants("r")) exportedScripts();
await browser.close();
const [busy, stolen] = processorTicks().map((ticks, i) => ticks - before[i]);
if (stolen > 0)
  console.log(
    `\nOther virtual machines took ${Math.round((100 * stolen) / (busy + stolen))}% of the processor time wanted.`,
  );
