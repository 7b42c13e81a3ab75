// Safari's engine, as WebKitGTK. Playwright cannot drive that build, so this speaks WebDriver to it.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import { installPackages, onPath } from "../../www/tools/shell.ts";
import { serve } from "../support/server.ts";
import { mainJob } from "./main-job.ts";

async function until(what: string, look: () => Promise<unknown>) {
  for (let tries = 0; tries < 300; tries++) {
    const found = await look().catch(() => undefined);
    if (found) return found;
    await pause(200);
  }
  throw new Error(`WebKit never gave ${what}.`);
}

async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function launch() {
  if (!onPath("WebKitWebDriver") || !onPath("xvfb-run"))
    installPackages("try the page in WebKit", ["webkit2gtk-driver", "xvfb", "xauth"]);
  const port = await freePort();
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  });
  process.on("exit", () => process.kill(-driver.pid));
  driver.unref();
  async function post(path: string, body: unknown) {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(value.message);
    return value;
  }
  const { sessionId, capabilities } = await until("a session", () => post("session", { capabilities: {} }));
  const run = (work, ...args) =>
    post(`session/${sessionId}/execute/sync`, { script: `return (${work})(...arguments)`, args });
  return {
    version: capabilities.browserVersion,
    run,
    visit: (url: string) => post(`session/${sessionId}/url`, { url }),
    see: (text: string) => until(text, () => run((text) => document.body.textContent.includes(text), text)),
    press: (text: string) =>
      until(text, () =>
        run((text) => {
          const control = [...document.querySelectorAll("a, button")].find((one) => one.textContent === text);
          control?.click();
          return control !== undefined;
        }, text),
      ),
  };
}

export async function tryWebKit(): Promise<void> {
  const { version, run, visit, see, press } = await launch();
  await mainJob("dist", visit);

  const site = await serve();
  await visit(`${site.url}?view=workbench&step=data`);
  await press("Start a study with your own data");
  await see("Saved on this device");
  await run(
    (bytes) => {
      const [input, transfer] = [document.querySelector("input[type=file]"), new DataTransfer()];
      transfer.items.add(new File([new Uint8Array(bytes)], "report.xlsx"));
      input.files = transfer.files;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    },
    [...readFileSync("tests/fixtures/tables/files/report.xlsx")],
  );
  await see("334 claims in 2 classes");
  await see("Saved on this device");
  await visit(`${site.url}?view=workbench&step=relativities`);
  // Three times the claims, each half as dear again.
  await see("450.0%");

  await run(() => {
    HTMLAnchorElement.prototype.click = () => {};
    URL.createObjectURL = (blob) => {
      window.downloaded = blob;
      return "";
    };
  });
  await press("Export");
  await press("Results for Excel");
  const workbook = await until("a workbook", () => run(() => window.downloaded?.text()));
  assert.match(workbook, /^PK.*xl\/workbook\.xml/s);

  await see("Ready to use offline");
  await until("a saved schedule", () => run(async () => (await caches.match("schedule.json")) !== undefined));
  await site.stop();
  await visit(`${site.url}?class=3`);
  await see("$5,000.00 to $5,400.00");
  await see("the prices saved on");
  console.log(`WebKitGTK ${version}`);
}
