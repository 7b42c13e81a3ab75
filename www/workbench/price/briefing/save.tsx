// The briefing as one HTML file, with its charts inside it and no script.

import { render } from "preact";
import { loadCharts } from "../../../charts/canvas.ts";
import { svg } from "../../../charts/pictures.ts";
import type { Plot } from "../../../charts/plots.ts";
import styles from "../../../styles/briefing.css?inline";
import { type Contents, Document } from "./document.tsx";

/** `shown` is the briefing on the screen, which gives the charts their colours. */
export async function briefingFile(shown: Element, contents: Contents): Promise<Blob> {
  await loadCharts();
  const [holder, charts] = [document.createElement("div"), new Map<string, Plot>()];
  const chart = (plot: Plot) => {
    charts.set(plot.exhibit.title, plot);
    return <img alt={`Chart: ${plot.exhibit.title}`} data-title={plot.exhibit.title} />;
  };
  render(<Document {...contents} chart={chart} />, holder);

  // The page's own policy forbids a picture written into its address, so these are set in a document that is never shown.
  const file = document.implementation.createHTMLDocument(contents.report.figures.title);
  file.body.append(file.importNode(holder, true));
  render(null, holder);
  const source = shown.querySelector("canvas") ?? shown;
  for (const image of file.images) {
    const plot = charts.get(image.dataset.title ?? "");
    if (plot) image.src = `data:image/svg+xml,${encodeURIComponent(await svg(source, plot).text())}`;
  }
  const head = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    file.head.innerHTML,
    `<style>${styles}</style>`,
  ];
  const html = `<!doctype html>\n<html lang="en-AU"><head>${head.join("")}</head><body><main>${file.body.innerHTML}</main></body></html>\n`;
  return new Blob([html], { type: "text/html" });
}
