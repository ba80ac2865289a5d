// The licences of all that the site holds, which most of them ask to have passed on.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";

const TARGET = "wasm32-unknown-unknown";

interface Crate {
  name: string;
  version: string;
  manifest_path: string;
}

function cargo(command: string): string {
  return execFileSync("cargo", [...command.split(" "), "--locked"], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
}

/** The name and the folder of each crate that is compiled into the module. */
function crates(): [string, string][] {
  const tree = cargo(
    `tree --package minij-web --target ${TARGET} --edges normal,no-proc-macro --prefix none`,
  );
  const used = new Set(tree.match(/^\S+ \S+/gm));
  const { packages } = JSON.parse(
    cargo(`metadata --format-version 1 --filter-platform ${TARGET}`),
  ) as { packages: Crate[] };
  return packages
    .filter(({ name, version }) => used.has(`${name} v${version}`))
    .map(({ name, manifest_path }) => [name, dirname(manifest_path)]);
}

/** Each text once, under the names of those that have it. */
export function licences(packages: string[]): string {
  const holders = new Map<string, string[]>();
  for (const [name, folder] of [
    ...crates(),
    ...packages.map((name) => [name, `node_modules/${name}`] as const),
  ]) {
    const entries = readdirSync(folder, { withFileTypes: true });
    for (const entry of entries.filter(
      (entry) => entry.isFile() && /^(licen[cs]e|copying)/i.test(entry.name),
    )) {
      const text = readFileSync(`${folder}/${entry.name}`, "utf8").trim();
      holders.set(text, [...(holders.get(text) ?? []), name]);
    }
  }
  return [...holders].map(([text, names]) => `== ${names.join(", ")} ==\n\n${text}\n`).join("\n\n");
}
