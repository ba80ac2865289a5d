// Writes the site to `dist`, from `src`, the lessons, and the module in `generated`.
// A file's name holds a digest of it, so a cache never mixes two versions.

import { build, type BuildOptions } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { licences } from "./licences.ts";
import { readLessons } from "./lessons.ts";

const packages = new Set<string>();

/** Gives the name of the bundle. */
async function bundle(entry: string, constants: Record<string, unknown> = {}): Promise<string> {
  const options = {
    entryPoints: [entry],
    outdir: "dist",
    entryNames: "[name]-[hash]",
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    loader: { ".woff2": "file" },
    define: Object.fromEntries(
      Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
    ),
    // wasm-bindgen names the module of its imports once for each function.
    logOverride: { "duplicate-object-key": "silent" },
    metafile: true,
  } satisfies BuildOptions;
  const { inputs, outputs } = (await build(options)).metafile;
  for (const input of Object.keys(inputs)) {
    const name = /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1];
    if (name) packages.add(name);
  }
  return basename(Object.keys(outputs).find((output) => outputs[output]?.entryPoint) ?? "");
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");

const code = readFileSync("generated/minij_bg.wasm");
const module = `minij-${createHash("sha256").update(code).digest("hex").slice(0, 8)}.wasm`;
writeFileSync(`dist/${module}`, code);

const worker = await bundle("src/engine/worker.ts");
const names: Record<string, string> = {
  module,
  style: await bundle("src/style/site.css"),
  script: await bundle("src/main.ts", {
    MODULE_ADDRESS: module,
    WORKER_ADDRESS: worker,
    LESSONS: readLessons(),
  }),
};
const page = readFileSync("src/index.html", "utf8");
writeFileSync(
  "dist/index.html",
  page.replace(/\{\{(\w+)\}\}/g, (_, name: string) => names[name] ?? ""),
);

writeFileSync("dist/licences.txt", licences([...packages].sort()));
