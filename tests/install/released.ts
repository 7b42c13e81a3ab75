// A returning visitor who has the first release's page cached, and meets today's site.

import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { chromium, expect } from "@playwright/test";
import { launchOptions } from "../../www/tools/browser.ts";
import { read } from "../support/data.ts";
import { serve } from "../support/server.ts";

const FIRST_RELEASE = "8f10d49";
const patiently = expect.configure({ timeout: 60_000 });

function buildRelease(scratch: string): string {
  const checkout = join(scratch, "released");
  execFileSync("git", ["clone", "--quiet", "--no-checkout", resolve("."), checkout]);
  execFileSync("git", ["checkout", "--quiet", FIRST_RELEASE], { cwd: checkout });
  // Vite, in an earlier test, has set NODE_ENV to "production", under which npm installs no tools.
  const env = { ...process.env, NODE_ENV: undefined };
  execFileSync("npm", ["run", "build", "--", "--quick"], { cwd: checkout, stdio: "inherit", env });
  return join(checkout, "dist");
}

/** `RELEASED_SITE` names a folder that already holds that release's site. */
export async function tryUpdateFromRelease(scratch: string): Promise<void> {
  const site = await serve({ folder: process.env.RELEASED_SITE ?? buildRelease(scratch) });
  const browser = await chromium.launch(launchOptions());
  const page = await (await browser.newContext()).newPage();
  const adopted = page.getByRole("textbox", { name: "Adopted relativity of Class 3", exact: true });
  await page.goto(`${site.url}?view=workbench`);
  await adopted.fill("1850");
  await patiently(page.getByTestId("saving")).toHaveText("Saved on this device");
  await patiently(page.getByText("Ready to use offline")).toBeVisible();

  // The site's schedule is of a version that the first release cannot read.
  site.deploy("dist");
  site.replaced.set("schedule.json", read("dist/schedule.json").replace('"250.00"', '"255.00"'));
  await page.goto(`${site.url}?class=3`);
  await patiently(page.getByTestId("limits")).toHaveText("$5,100.00 to $5,400.00");
  await page.getByRole("link", { name: "Workbench" }).click();
  await page.getByRole("link", { name: /Relativities/ }).click();
  await patiently(adopted).toHaveValue("1850");
  await page.getByRole("button", { name: "Studies" }).click();
  await patiently(page.getByText("Restore a backup")).toBeVisible();
  await Promise.all([browser.close(), site.stop()]);
}
