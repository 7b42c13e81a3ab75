// Puts the premium lookup where this script stands, and keeps its frame as tall as its content.
(() => {
  const script = document.currentScript;
  const address = new URL("index.html", script.src);
  address.search = new URLSearchParams({ ...script.dataset, embed: "1" });
  const frame = Object.assign(document.createElement("iframe"), { src: address, title: "Find a CTP premium" });
  Object.assign(frame.style, { display: "block", width: "100%", height: "640px", border: "0" });
  script.after(frame);
  addEventListener("message", ({ source, data }) => {
    if (source === frame.contentWindow && data?.ratebookHeight > 0) frame.style.height = `${data.ratebookHeight}px`;
  });
})();
