// A state's policies and claims, from their listings to relativities: by the command, beside pandas with glum, and on
// the page.

import { closeSync, existsSync, openSync, readFileSync, statSync, writeSync } from "node:fs";
import type { Browser } from "@playwright/test";
import { timedCommand } from "./command.ts";
import { SCRATCH } from "./fits.ts";
import { installed, python } from "./peers.ts";
import { uniforms } from "./random.ts";
import { agree, atMost, digits, line, median, race } from "./report.ts";
import { visit } from "./visit.ts";

const POLICIES = 4_000_000;
const VALUATION = "2024-06-30";
const DAY_MS = 86_400_000;
const OPENING = Date.UTC(2019, 6, 1);
const DAYS = (Date.parse(VALUATION) - OPENING) / DAY_MS + 1;

interface Files {
  policies: string;
  claims: string;
}

/** Writes a simulated book in no order, with about one claim to a hundred policies. */
export function writeBook(policies: number): Files {
  const files = { policies: `${SCRATCH}/policies-${policies}.csv`, claims: `${SCRATCH}/claims-${policies}.csv` };
  const uniform = uniforms();
  const dates = Array.from({ length: DAYS + 366 }, (_, day) =>
    new Date(OPENING + day * DAY_MS).toISOString().slice(0, 10),
  );
  const [policyFile, claimFile] = [openSync(files.policies, "w"), openSync(files.claims, "w")];
  let rows = ["policy number,class,year of manufacture,start date,end date,cancellation date\n"];
  const claims = ["claim number,policy number,accident date,incurred\n"];
  for (let i = 0; i < policies; i++) {
    // A step that shares no factor with the modulus gives each number once.
    const number = String((i * 7_654_321) % 100_000_000).padStart(9, "0");
    const [label, start] = [1 + Math.floor(uniform() ** 4 * 24), Math.floor(uniform() * DAYS)];
    const days = uniform() < 0.06 ? 2 + Math.floor(uniform() * 360) : 365;
    const cancelled = days < 365 ? dates[start + days - 1] : "";
    rows.push(`${number},${label},${1995 + (i % 25)},${dates[start]},${dates[start + 364]},${cancelled}\n`);
    const accident = start + Math.floor(uniform() * days);
    if (uniform() < ((0.0095 + 0.0004 * label) * days) / 365 && accident < DAYS) {
      const cost = Math.ceil(-Math.log(uniform()) * -Math.log(uniform()) * (80_000 + 2_000 * label));
      claims.push(`C${claims.length},${number},${dates[accident]},${cost}\n`);
    }
    if (rows.length >= 100_000 || i === policies - 1) {
      writeSync(policyFile, rows.join(""));
      rows = [];
    }
  }
  writeSync(claimFile, claims.join(""));
  for (const file of [policyFile, claimFile]) closeSync(file);
  return files;
}

function byCommand({ policies, claims }: Files): { ms: number; premiums: number[] } {
  const words = ["fit", "--policies", policies, "--claims", claims, "--as-at", VALUATION];
  const { ms, answer } = timedCommand([...words, "--group-by", "financial-years"]);
  return { ms, premiums: answer.classes.map(({ premium }) => premium) };
}

function byPeer({ policies, claims }: Files): { ms: number; premiums: number[] } | undefined {
  return installed.glum ? python("listings", [policies, claims, VALUATION]) : undefined;
}

export function listingsByCommand(): void {
  const [tenth, whole] = [writeBook(POLICIES / 10), writeBook(POLICIES)];
  const times = { tenth: [], whole: [], peer: [] };
  // Taking turns spreads the machine's busy spells over everyone.
  for (let round = 0; round < 3; round++) {
    const [ours, theirs] = [byCommand(whole), byPeer(whole)];
    for (const [i, premium] of theirs?.premiums.entries() ?? []) agree(`Class ${i + 1}`, ours.premiums[i], premium);
    times.whole.push(ours.ms);
    times.tenth.push(byCommand(tenth).ms);
    times.peer.push(theirs?.ms);
  }
  const work = "4 million policies and their claims, from file to relativities, by the command";
  race(work, median(times.whole), { "pandas with glum": median(times.peer) }, 3, 6);
  atMost("Ten times the policies", median(times.whole) / median(times.tenth), "times as long", 12);
}

/** The most memory that any of the browser's pages has held, with its workers. Only Linux tells. */
async function peakMegabytes(browser: Browser): Promise<number | undefined> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const files = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => `/proc/${id}/status`);
  const peaks = files.filter(existsSync).map((file) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(file, "utf8"))[1]));
  return peaks.length > 0 ? Math.max(...peaks) / 1024 : undefined;
}

export async function listingsOnPage(browser: Browser): Promise<void> {
  const { policies, claims } = writeBook(POLICIES);
  await visit(browser, "view=workbench", async (page) => {
    page.setDefaultTimeout(300_000);
    const choose = () => page.getByLabel("Choose a file").setInputFiles([policies, claims]);
    await choose();
    await page.getByText("Reading the file…").waitFor();
    await page.getByRole("button", { name: "Cancel" }).click();
    await page.getByText("cancelled").first().waitFor();
    await page.reload();
    await page.getByLabel("Choose a file").waitFor({ state: "attached" });

    await page.evaluate("watch()");
    const start = performance.now();
    await choose();
    await page.getByText("of 4,000,000 rows of policies").waitFor();
    await page.locator('[data-chart="relativities"]').waitFor();
    const [ms, stall] = [performance.now() - start, await page.evaluate<number>("stall")];
    const size = digits(statSync(policies).size / 2 ** 20);
    line(`The same on the page, from ${size} MB`, `${digits(ms)} ms; the longest frame is ${digits(stall)} ms`);
    const peak = await peakMegabytes(browser);
    if (peak) atMost("The page's memory for that, at its peak", peak, "MB", 1024);
  });
}
