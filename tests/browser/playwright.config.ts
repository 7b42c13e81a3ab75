import { defineConfig } from "@playwright/test";
import { launchOptions } from "../../www/tools/browser.ts";

export default defineConfig({
  outputDir: "../../test-results",
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: {
    launchOptions: launchOptions(),
    locale: "en-AU",
    actionTimeout: 30_000,
    serviceWorkers: "block",
    permissions: ["clipboard-read", "clipboard-write"],
  },
});
