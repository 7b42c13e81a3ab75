import { read } from "../support/data.ts";
import { serve } from "../support/server.ts";
import { box, button, downloaded, exhibit, expect, file, newStudy, paste, step, test, unfold } from "./support.ts";

test.use({ hasTouch: true, viewport: { width: 390, height: 800 } });

const answer = (page) => page.getByRole("region", { name: "Your premium" });

test("a link to a class shows its limits, within 150 KB", async ({ page, open, site }) => {
  await open("class=3");
  await expect(page.getByTestId("limits")).toHaveText("$5,000.00 to $5,400.00");
  await expect(answer(page)).toContainText("an illustration, not a quote");
  // $500 of GST and $61.80 of levies.
  await expect(page.getByTestId("payable")).toHaveText("$5,561.80 to $6,001.80");
  expect(site.kilobytes()).toBeLessThanOrEqual(150);
});

test("everyday words and plain questions find a class", async ({ page, open }) => {
  await open();
  for (const [word, label] of [
    ["ute", "Class 6"],
    ["uber", "Class 4"],
    ["motorbike", "Motorcycle"],
  ]) {
    await page.getByRole("searchbox").fill(word);
    await expect(answer(page)).toContainText(label);
  }
  await page.getByRole("searchbox").fill("");
  await page.getByText("Not sure?").tap();
  await page.getByRole("radio", { name: /truck/i }).tap();
  await page.getByRole("radio", { name: "General use" }).tap();
  await page.getByRole("radio", { name: /over 4\.5/i }).tap();
  await expect(answer(page)).toContainText("Class 7");
});

test("the term, credits and renewal price work, and Back undoes a choice", async ({ page, open }) => {
  await open("class=1");
  await page.getByLabel("6 months").tap();
  await page.getByLabel("Yes").tap();
  // 125 + 10 loading + 13.50 GST + 0.75 + 9.08 + 4.00 + 8.45.
  await expect(page.getByTestId("payable")).toContainText("$170.78 to");
  await page.getByLabel("Check your renewal price").fill("170.77");
  await expect(page.getByText("$0.01 below")).toBeVisible();
  await page.goBack();
  await page.goBack();
  await expect(page.getByTestId("payable")).toHaveText("$311.10 to $333.10");
});

test("no price is explained, and the other example has insurers' prices", async ({ page, open }) => {
  await open("class=1&date=2030-01-01");
  await expect(answer(page)).toContainText("no prices for cover that starts on 1 January 2030");
  await open("class=22");
  await expect(answer(page)).toContainText("has no price");
  await open("schedule=sa-2021&class=5");
  await expect(answer(page)).toContainText("an illustration");
  await expect(page.getByRole("table", { name: "Insurers’ prices" })).toBeVisible();
});

test("the manual's snippet embeds it in another site, at its own height", async ({ page, site }) => {
  const other = await serve({ headers: { "Content-Security-Policy": `default-src ${new URL(site.url).origin}` } });
  const [snippet] = /<script src=.*<\/script>/.exec(read("docs/publishing.md"));
  other.replaced.set("host.html", `<!doctype html><body>${snippet.replace("https://example.org/ctp/", site.url)}`);
  await page.goto(`${other.url}host.html`);
  const frame = page.frameLocator("iframe");
  await expect(frame.getByTestId("limits")).toHaveText("$5,000.00 to $5,400.00");
  await frame.getByText("See every kind").tap();
  await expect
    .poll(() => frame.locator("html").evaluate((html) => [innerHeight > 2000, html.scrollHeight <= innerHeight]))
    .toEqual([true, true]);
  const entries = await page.evaluate(() => history.length);
  await frame.getByText("Motorhome").first().tap();
  await expect(frame.getByTestId("limits")).not.toHaveText("$5,000.00 to $5,400.00");
  expect(await page.evaluate(() => history.length)).toBe(entries);
  await other.stop();
});

test("the manual takes a pasted list to a published lookup", async ({ page, open, site }) => {
  await open("view=workbench");
  await newStudy(page);
  await step(page, "Publish");
  await paste(box(page, "A list of relativities"), /```text\n([^`]*)```/.exec(read("docs/publishing.md"))[1]);
  await button(page, /^Use this list/).click();
  await box(page, "Class 1 floor").fill("200.10");
  await box(page, "Class 1 ceiling").fill("220");
  await button(page, "Add a period").click();
  await button(page, "Add a period").click();
  const from = page.getByLabel("From", { exact: true });
  await from.last().fill(await from.first().inputValue());
  await expect(page.getByRole("alert").filter({ hasText: "overlap" })).toBeVisible();
  await expect(button(page, "Download schedule.json")).toBeDisabled();
  await button(page, "Remove period 2").click();

  await unfold(page, /^Charges/);
  await button(page, "Add an insurer").click();
  await unfold(page, /^Prices/);
  await box(page, "Class 6").fill("230.11");
  await expect(box(page, "Class 6")).toHaveAttribute("aria-invalid", "true");
  await box(page, "Class 6").fill("230.12");
  await unfold(page, "What changed");
  await button(page, "Compare with this site’s schedule").click();
  await expect(exhibit(page, "changes")).toContainText("$200.10");
  const schedule = String(await downloaded(button(page, "Download schedule.json")));

  site.replaced.set("schedule.json", schedule);
  await open();
  await page.getByRole("searchbox").fill("ute");
  await expect(page.getByTestId("limits")).toHaveText("$230.12 to $253.00");
  await expect(page.getByText("illustration")).toHaveCount(0);

  site.replaced.clear();
  await open("view=quotes");
  await page.getByText("Use another schedule").tap();
  await page.getByLabel("Open a schedule file").setInputFiles(file("schedule.json", schedule));
  await expect(page.getByText("The limits are $200.10 to $220.00")).toBeVisible();
});
