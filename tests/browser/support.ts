// Every test gets its own server, and fails on a page error, a broken policy or a request to another origin.

import { readFileSync } from "node:fs";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import axe from "axe-core";
import { serve } from "../support/server.ts";

export { expect };

export const test = base.extend<{ site: Awaited<ReturnType<typeof serve>>; open(query?: string): Promise<unknown> }>({
  site: async ({ context }, use) => {
    const site = await serve();
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on(
      "console",
      (message) =>
        message.type() === "error" && !/Failed to load resource/.test(message.text()) && faults.push(message.text()),
    );
    context.on(
      "request",
      (request) =>
        /^https?:/.test(request.url()) &&
        !request.url().startsWith("http://127.0.0.1:") &&
        faults.push(`request to ${request.url()}`),
    );
    context.on(
      "request",
      (request) => request.method() !== "GET" && faults.push(`${request.method()} to ${request.url()}`),
    );
    await use(site);
    await site.stop();
    expect(faults).toEqual([]);
  },
  open: ({ page, site }, use) => use((query = "") => page.goto(`${site.url}index.html${query && `?${query}`}`)),
});

export const box = (page: Page | Locator, name: string) => page.getByRole("textbox", { name, exact: true });
export const button = (page: Page | Locator, name: string | RegExp) => page.getByRole("button", { name, exact: true });
export const exhibit = (page: Page, id: string) => page.locator(`[data-exhibit="${id}"]`);
export const row = (page: Page, id: string, label: string) =>
  exhibit(page, id)
    .locator("tbody tr")
    .filter({ has: page.locator("th").getByText(label, { exact: true }) });
export const step = (page: Page, name: string) =>
  page.getByRole("link", { name: new RegExp(`^\\d* ?${name}$`) }).click();
export const unfold = (page: Page, title: string | RegExp) => page.locator("summary", { hasText: title }).click();
export const pick = (page: Page | Locator, name: string, label: string) =>
  page.getByRole("combobox", { name, exact: true }).selectOption({ label });
export const file = (name: string, content: string | Buffer) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});

/** Through the real clipboard, over whatever is there. */
export async function paste(field: Locator, text: string) {
  await field.click();
  await field.page().evaluate((text) => navigator.clipboard.writeText(text), text);
  await field.press("ControlOrMeta+a");
  await field.press("ControlOrMeta+v");
}

export async function downloaded(control: Locator): Promise<Buffer> {
  const [download] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return readFileSync(await download.path());
}

/** A table with every digit, as the Copy button gives it. */
export async function copied(page: Page, id: string): Promise<Record<string, string>[]> {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await exhibit(page, id).getByRole("button", { name: /^Copy/ }).click();
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(clipboard).not.toBe("");
  const [headings, ...rows] = (await clipboard())
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  return rows.map((cells) => Object.fromEntries(cells.map((cell, i) => [headings[i], cell])));
}

export async function newStudy(page: Page) {
  await button(page, "Studies").click();
  await button(page, "New study").click();
  await expect(page.getByRole("heading", { name: "New study" })).toBeVisible();
}

export async function openExample(page: Page, title: string) {
  await button(page, "Studies").click();
  await button(page, title).click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText(title);
}

export function expectClose(actual: string | number, wanted: string | number, what: string) {
  expect(Math.abs(Number(actual) - Number(wanted)), what).toBeLessThanOrEqual(
    1e-6 * Math.max(1, Math.abs(Number(wanted))),
  );
}

export const SMALL =
  "class,year,vehicles,claims,cost\n1,2020,10000,100,1000000\n1,2021,10000,110,1210000\n3,2020,100,20,180000\n3,2021,100,22,250000\n";

export async function expectNoViolation(page: Page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const runOnly =
      colorScheme === "dark"
        ? ["color-contrast", "link-in-text-block"]
        : ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];
    const { violations } = await page.evaluate(
      (runOnly) => (window as unknown as { axe: typeof axe }).axe.run({ runOnly, resultTypes: ["violations"] }),
      runOnly,
    );
    expect(violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html}`)).toEqual([]);
  }
}
