// Builds everything: the site into dist/, and the npm module into lib/.

import { cpSync, rmSync } from "node:fs";
import { run } from "./shell.ts";
import { buildSite } from "./site.ts";
import { buildWasm, GENERATED } from "./wasm.ts";

buildWasm(process.argv.includes("--quick"));
await buildSite();
rmSync("lib", { recursive: true, force: true });
run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "www/module"]);
cpSync(GENERATED, "lib/generated", {
  recursive: true,
  filter: (file) => !/(lookup|tariffs|charts|sheets|starter|constants)[^/\\]*$|schedule\.json$/.test(file),
});
console.log("Built the site in dist/ and the module in lib/.");
