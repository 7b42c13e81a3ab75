// The lookup inside another site's frame. public/embed.js is the other end.

export const isEmbedded = new URLSearchParams(location.search).has("embed");

export function reportHeight(): void {
  // The height is all that is sent, so any site may hear it.
  const report = () =>
    parent.postMessage({ ratebookHeight: Math.ceil(document.body.getBoundingClientRect().height) }, "*");
  new ResizeObserver(report).observe(document.body);
}
