// A price is current, or the page says why it may not be.

import { readdirSync } from "node:fs";
import { read } from "../support/data.ts";
import { button, expect, file, test, unfold } from "./support.ts";

test.use({ serviceWorkers: "allow" });

const [OLD, NEW] = ["$5,000.00 to $5,400.00", "$5,100.00 to $5,400.00"];
const schedule = () => read("dist/schedule.json");
const raised = () => schedule().replace('"250.00"', '"255.00"');
const limits = (page) => page.getByTestId("limits");

function release(site, name: string) {
  site.replaced.set("service-worker.js", read("dist/service-worker.js").replace(/version-\w+/, `version-${name}`));
  site.replaced.set("index.html", read("dist/index.html").replace("<body>", `<body data-version="${name}">`));
}

test.beforeEach(async ({ page, open }) => {
  await open("class=3");
  await expect(page.getByText("Ready to use offline")).toBeVisible();
});

test("a bad answer is named for what it is, and never replaces the good copy", async ({ page, site }) => {
  const cutShort = (response) =>
    response.writeHead(200, { "Content-Length": 99_999 }).write(schedule().slice(0, 500), () => response.destroy());
  for (const [answer, said] of [
    [(response) => response.writeHead(503).end(), "answered with an error (503)"],
    [cutShort, "cut short"],
    [(response) => response.end(schedule().slice(0, 500)), "cut short or damaged"],
    [(response) => response.end('{"signed_in": false}'), "cannot be used"],
    [(response) => response.end(schedule().replace('"250.00"', '"999.00"')), "cannot be used"],
    [(response) => response.destroy(), "could not be reached"],
  ]) {
    site.answered.set("schedule.json", answer);
    await page.reload();
    await expect(page.getByText("the prices saved on")).toContainText(said);
    await expect(limits(page)).toHaveText(OLD);
  }
});

test("a late answer updates the page", async ({ page, site }) => {
  const waiting = [];
  site.answered.set("schedule.json", (response) => waiting.push(response));
  await page.reload();
  await expect(page.getByText("the prices saved on")).toContainText("slow to answer");
  for (const response of waiting) response.end(raised());
  await expect(limits(page)).toHaveText(NEW);
  await expect(page.getByText("the prices saved on")).toBeHidden();
});

test("a withdrawn schedule is not shown, then or later", async ({ page, site }) => {
  site.answered.set("schedule.json", (response) => response.writeHead(404).end());
  await page.reload();
  await expect(page.getByText("no prices at present")).toBeVisible();
  await site.stop();
  await page.reload();
  await expect(page.getByText("could not be reached")).toBeVisible();
  await expect(limits(page)).toBeHidden();
});

test("a schedule newer than the page brings the new page, with nothing to press", async ({ page, site }) => {
  // No later format exists, so the site goes back to this one once the new page has been fetched.
  release(site, "next");
  site.sent.length = 0;
  site.answered.set("schedule.json", (response) => {
    const isUpdated = site.sent.some((sent) => sent.file === "index.html");
    response.end(isUpdated ? raised() : raised().replace(/"version": ?2/, '"version": 99'));
  });
  await page.reload();
  await expect(page.locator("body")).toHaveAttribute("data-version", "next");
  await expect(limits(page)).toHaveText(NEW);
});

test("an open tab keeps its own files through two updates", async ({ page, context, site }) => {
  const asset = `assets/${readdirSync("dist/assets").find((name) => name.startsWith("sheets") && name.endsWith(".wasm"))}`;
  const other = await context.newPage();
  await other.goto(page.url());
  site.answered.set(asset, (response) => response.writeHead(404).end());
  for (const name of ["second", "third"]) {
    release(site, name);
    site.replaced.set("service-worker.js", site.replaced.get("service-worker.js").replace(asset, "icon.svg"));
    await other.reload();
    await button(other, "Update now").click();
    await expect(other.locator("body")).toHaveAttribute("data-version", name);
  }
  expect(await page.evaluate(async (asset) => (await fetch(asset, { cache: "no-store" })).status, asset)).toBe(200);
  await page.close();
  await other.reload();
  const versions = () => other.evaluate(async () => (await caches.keys()).filter((name) => / site /.test(name)).length);
  await expect.poll(versions).toBe(1);
});

test("a site in another folder shares no schedule", async ({ page, site }) => {
  await unfold(page, "Use another schedule");
  await page.getByLabel("Open a schedule file").setInputFiles(file("mine.json", raised()));
  await expect(limits(page)).toHaveText(NEW);
  const elsewhere = site.url.replace("/ctp/", "/ctp-other/");
  await page.goto(`${elsewhere}?class=3&schedule=file`);
  await expect(page.getByText("Open that file here")).toBeVisible();
  site.answered.set("schedule.json", (response) => response.writeHead(503).end());
  await page.goto(`${elsewhere}?class=3`);
  await expect(page.getByText("(503). Try again later")).toBeVisible();
});
