// Starts the workbench's engine and its largest downloads while its own code is still coming.

import { chosen } from "../address.ts";
import { workerFor } from "../engine/workers.ts";
import charts from "../generated/charts_bg.wasm?url";
import example from "../generated/qld-2016.study.json?url";

export function preloadWorkbench(): void {
  const isFirstStep = (chosen("step") ?? "relativities") === "relativities";
  void workerFor(!isFirstStep);
  if (ONE_FILE || !isFirstStep || navigator.serviceWorker?.controller || document.querySelector("link[as=fetch]"))
    return;
  for (const href of [example, charts]) {
    document.head.append(
      Object.assign(document.createElement("link"), { rel: "preload", as: "fetch", crossOrigin: "anonymous", href }),
    );
  }
}
