import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { read } from "../support/data.ts";
import { serve } from "../support/server.ts";
import { box, button, downloaded, exhibit, expect, paste, step, test } from "./support.ts";

test.use({ viewport: { width: 1180, height: 820 }, hasTouch: true });

const PASTE = "Claims and exposures";

test("the main job fits one screen, within 700 KB", async ({ page, open, site }) => {
  await open("view=workbench");
  await expect(page.getByTestId("limits")).toHaveText("$5,000.00 to $5,400.00");
  const grid = exhibit(page, "ceiling-grid");
  for (const part of [box(page, PASTE), box(page, "Class 1 ceiling"), page.locator("canvas"), grid.locator("table")])
    await expect(part).toBeInViewport({ ratio: 0.99 });
  await expect(page.locator(".notice:visible")).toHaveCount(0);
  expect(site.kilobytes()).toBeLessThanOrEqual(700);

  await page.locator("canvas").tap({ position: { x: 200, y: 14 } });
  await expect(page.getByTestId("limits")).toHaveText("$250.00 to $270.00");
  const svg = String(await downloaded(page.getByRole("button", { name: /^SVG/ })));
  expect(
    await page.evaluate(
      (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement.tagName,
      svg.replace(/ style="[^"]*"/g, ""),
    ),
  ).toBe("svg");
  expect(svg).toContain("3 Taxi");
  await page.getByRole("button", { name: /^Sort/ }).click();
  await page.locator("canvas").tap({ position: { x: 200, y: 14 } });
  await expect(page.getByTestId("limits")).toHaveText("$5,000.00 to $5,400.00");
});

test("paste, floor and ceiling give a premium, whose class holds in every step", async ({ page, open }) => {
  await open("view=workbench&class=6");
  const table = "class,vehicles,claims,cost\n1,20000,210,2210000\n3,200,42,430000\n";
  await paste(box(page, PASTE), table);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("New study");
  await expect(page.getByText("Enter the Class 1 floor")).toBeVisible();
  await expect(page.locator('.notice.error, [aria-invalid="true"]')).toHaveCount(0);
  await box(page, "Class 1 floor").fill("221");
  await box(page, "Class 1 ceiling").fill("442");
  // $430,000 on 200 taxis, against $2,210,000 on 20,000 cars.
  await expect(page.getByTestId("limits")).toHaveText("$4,300.00 to $8,600.00");
  await step(page, "Data");
  await expect(page.getByRole("group", { name: "Experience, as read" })).toContainText("2210000");
  await button(page, "Show as text").click();
  await expect(box(page, "Experience")).toHaveValue(table);
  await step(page, "Premiums");
  await box(page, "Class 1 floor").fill("500");
  await button(page, "Swap them").click();
  await exhibit(page, "by-limits").scrollIntoViewIfNeeded();
  await expect(page.getByTestId("limits")).toContainText("$8,600.00 to");
  await expect(page.getByTestId("limits")).toBeInViewport();
});

test("class-by-year tables paste one after another", async ({ page, open }) => {
  await open("view=workbench");
  await paste(box(page, PASTE), read("crate/core/data/qld/claims.tsv"));
  await expect(page.getByText("Now paste the exposure")).toBeVisible();
  for (const name of ["vehicles", "incurred"]) await paste(box(page, PASTE), read(`crate/core/data/qld/${name}.tsv`));
  await expect(page.getByText("✓ Exposure ✓ Claims ✓ Cost")).toBeVisible();
  await expect(page.getByRole("region", { name: "The premium" })).toContainText("1,762.7% of Class 1");
});

test("a room follows a change by touch alone", async ({ page, open }) => {
  await open("view=workbench&step=consultation");
  await button(page, "Present").tap();
  await button(page, "Raise it").tap();
  await expect(page.getByRole("region", { name: "Pay more" }).getByRole("listitem")).toHaveText(/^Taxi \+\$/);
  await expect(page.getByRole("region", { name: "Pay less" })).toContainText("Car or station wagon");
  await button(page, "+ Another scenario").tap();
  await button(page, "Lower it").tap();
  await expect(page.getByRole("region", { name: "Pay less" }).getByRole("listitem")).toHaveText(/^Taxi −\$/);
  await expect(page.getByRole("button", { name: /^Scenario 1/ })).toBeInViewport({ ratio: 1 });
  await button(page, "Stop presenting").tap();
  await expect(page.getByRole("dialog")).toBeHidden();
});

test("makes and models are known, and a use is asked about", async ({ page, open, site }) => {
  const answer = page.getByRole("region", { name: "Your premium" });
  await open();
  await page.getByRole("searchbox").pressSequentially("taxi");
  await expect(page.getByText("Taxis have 22 times as many injury claims as cars")).toBeVisible();
  expect(site.sent.filter(({ file }) => file.includes("recognise"))).toEqual([]);
  for (const [words, wanted] of [
    ["hilux", "Class 6"],
    ["2019 Toyota Corolla", "Class 1"],
    ["kenworth", "Class 7"],
    ["tesla", "Class 1"],
    ["uber eats", "Tell us more"],
    ["yamaha mt-07", "Motorcycle"],
    ["landcruiser", "Tell us more"],
  ]) {
    await page.getByRole("searchbox").fill(words);
    await expect(answer, words).toContainText(wanted);
  }
});

test("Publish gives a site and a single file, with only the screens chosen", async ({ page, open, browser }) => {
  const name = 'Our <b>"scheme"</b> $& co';
  await open("view=workbench&step=publish");
  await box(page, "Schedule’s name").fill(name);
  await box(page, "Class 1 floor").fill("255");
  await page.getByLabel("Check quotes").uncheck();
  await expect(page.locator(".exhibit").last()).toContainText("$5,100.00");
  const folder = mkdtempSync(join(tmpdir(), "published-"));
  const files = unzipSync(await downloaded(button(page, "Download the site")));
  expect(Object.keys(files).filter((file) => /engine_bg|study/.test(file))).toEqual([]);
  for (const [file, bytes] of Object.entries({
    ...files,
    "one.html": await downloaded(button(page, "Download a single file")),
  })) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), bytes);
  }
  const theirs = await serve({ folder });
  const visitor = await browser.newPage({ serviceWorkers: "allow" });
  for (const address of [pathToFileURL(join(folder, "one.html")).href, theirs.url]) {
    await visitor.goto(`${address}?class=3&view=workbench`);
    await expect(visitor.getByTestId("limits")).toHaveText("$5,100.00 to $5,400.00");
    await expect(visitor.getByRole("banner")).toContainText(name);
    await expect(visitor.getByRole("link")).toHaveCount(0);
  }
  await expect(visitor.getByText("Ready to use offline")).toBeVisible();
  await Promise.all([visitor.close(), theirs.stop()]);
});
