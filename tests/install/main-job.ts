// The main job, driven from inside the browser, because Playwright cannot drive Debian's Firefox.

import { setTimeout as pause } from "node:timers/promises";
import { read } from "../support/data.ts";
import { serve } from "../support/server.ts";

const TABLES = { exposure: "vehicles", claims: "claims", cost: "incurred" };

const DRIVER = `<!doctype html><iframe src="index.html?class=3" width="1200" height="900"></iframe><script type="module">
const page = () => frames[0].document;
async function find(selector, text = "") {
  for (;; await new Promise((again) => setTimeout(again, 50))) {
    const found = [...page().querySelectorAll(selector)].find((element) => element.textContent.includes(text));
    if (found) return found;
  }
}
const press = async (text) => (await find("a, button, label", text)).click();
async function type(field, value) {
  const input = await find('[data-field="' + field + '"]');
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}
await find("strong", "$5,000.00 to $5,400.00");
for (const text of ["Workbench", "Data", "Start a study with your own data"]) await press(text);
await find("h1", "New study");
await press("Class-by-year tables");
for (const [field, text] of Object.entries(${JSON.stringify(Object.fromEntries(Object.entries(TABLES).map(([field, file]) => [field, read(`crate/core/data/qld/${file}.tsv`)])))})) await type("data." + field, text);
await press("Next: Relativities");
await find("tr", "250.7%");
await type("adopted.6", "115");
await find("canvas[width]");
await press("Premiums");
await type("pricing.floor", "200.10");
await type("pricing.ceiling", "220");
await find("tr", "$230.12$253.00");
await find("span", "Saved on this device");
await fetch("passed");
</script>`;

/** Pastes the report's tables into a new study, and prices a vehicle. `visit` opens an address in some browser. */
export async function mainJob(folder: string, visit: (url: string) => unknown): Promise<void> {
  const site = await serve({ folder, headers: {} });
  site.replaced.set("drive.html", DRIVER).set("passed", "");
  await visit(`${site.url}drive.html`);
  for (let waited = 0; !site.sent.some(({ file }) => file === "passed"); waited++) {
    if (waited === 120) throw new Error("The main job did not finish in two minutes.");
    await pause(1000);
  }
  await site.stop();
}
