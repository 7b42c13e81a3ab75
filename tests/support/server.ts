// A plain static server, as a regulator's would be: a sub-folder, a strict policy, and gzip.

import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";
import { gzipSync } from "node:zlib";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".webmanifest": "application/manifest+json",
};
const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; connect-src 'self'; img-src 'self'; worker-src 'self'; manifest-src 'self'";
const zipped = new Map<string, Buffer>();

export async function serve({
  folder = "dist",
  headers = { "Content-Security-Policy": POLICY } as Record<string, string>,
} = {}) {
  /** Files that stand in for the folder's own. */
  const replaced = new Map<string, string>();
  /** Files whose answer a test gives itself. */
  const answered = new Map<string, (response: ServerResponse) => void>();
  const sent: { file: string; bytes: number }[] = [];
  const server = createServer((request, response) => {
    const [, file] =
      /^\/ctp(?:-other)?\/(.*)$/.exec(
        normalize(new URL(request.url, "http://site").pathname.replace(/\/$/, "/index.html")),
      ) ?? [];
    if (answered.has(file)) return answered.get(file)(response);
    const path = join(folder, file ?? "");
    if (!file || !(replaced.has(file) || (existsSync(path) && statSync(path).isFile())))
      return void response.writeHead(404).end();
    if (!replaced.has(file) && !zipped.has(path)) zipped.set(path, gzipSync(readFileSync(path)));
    const body = replaced.has(file) ? gzipSync(replaced.get(file)) : zipped.get(path);
    sent.push({ file, bytes: body.length });
    response
      .writeHead(200, {
        "Content-Type": TYPES[extname(file)] ?? "application/octet-stream",
        "Content-Encoding": "gzip",
        ...headers,
      })
      .end(body);
  });
  const listen = (port: number) => new Promise<void>((resolve) => server.listen(port, "127.0.0.1", resolve));
  await listen(0);
  const { port } = server.address() as AddressInfo;
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  const kilobytes = () => sent.reduce((sum, { bytes }) => sum + bytes, 0) / 1000;
  const deploy = (next: string) => {
    folder = next;
  };
  return {
    url: `http://127.0.0.1:${port}/ctp/`,
    replaced,
    answered,
    deploy,
    sent,
    kilobytes,
    stop,
    restart: () => listen(port),
  };
}
