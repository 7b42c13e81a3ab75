import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the site live in any folder.
  base: "./",
  appType: "mpa",
  publicDir: "www/public",
  define: { ONE_FILE: "false", LOOKUP_ONLY: "false" },
  build: {
    target: ["safari16.4", "chrome111", "firefox115"],
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
  },
});
