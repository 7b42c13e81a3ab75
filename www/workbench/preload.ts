// Starts the workbench's largest downloads while its own code is still coming.

import { chosen } from "../address.ts";
import charts from "../generated/charts_bg.wasm?url";
import example from "../generated/qld-2016.study.json?url";
import starter from "../generated/starter_bg.wasm?url";

export function preloadWorkbench(): void {
  if (ONE_FILE || chosen("step") || navigator.serviceWorker?.controller || document.querySelector("link[as=fetch]"))
    return;
  for (const href of [starter, charts, example]) {
    document.head.append(
      Object.assign(document.createElement("link"), { rel: "preload", as: "fetch", crossOrigin: "anonymous", href }),
    );
  }
}
