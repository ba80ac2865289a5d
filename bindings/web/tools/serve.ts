// Serves `dist` on this machine as the plainest static host would: with gzip, and no other header
// than a file's type. The argument is the port.

import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

const port = Number(process.argv[2] ?? 8000);
const files = new Map(
  readdirSync("dist").map((name) => [`/${name}`, gzipSync(readFileSync(`dist/${name}`))]),
);

createServer((request, response) => {
  const path = (request.url ?? "/").replace(/\?.*/, "").replace(/\/$/, "/index.html");
  const body = files.get(path);
  const headers = {
    "Content-Type": TYPES[extname(path)] ?? "text/plain; charset=utf-8",
    "Content-Encoding": "gzip",
  };
  if (body) response.writeHead(200, headers).end(body);
  else response.writeHead(404).end();
}).listen(port, "127.0.0.1", () => {
  console.log(`The playground is at http://127.0.0.1:${String(port)}/`);
});
