// Starts the workbench's engine and its largest downloads while its own code is still coming.

import { chosen } from "../address.ts";
import { workerFor } from "../engine/workers.ts";
import charts from "../generated/charts_bg.wasm?url";
import { exampleText, FIRST_EXAMPLE } from "../shared/examples.ts";

export function preloadWorkbench(): void {
  const isFirstStep = !chosen("step");
  workerFor(!isFirstStep);
  exampleText(FIRST_EXAMPLE, "study").catch(() => undefined);
  if (ONE_FILE || !isFirstStep || navigator.serviceWorker?.controller || document.querySelector("link[as=fetch]"))
    return;
  document.head.append(
    Object.assign(document.createElement("link"), {
      rel: "preload",
      as: "fetch",
      crossOrigin: "anonymous",
      href: charts,
    }),
  );
}
