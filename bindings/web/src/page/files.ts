// The list of a page's files, and the ways in and out: dropping, choosing and downloading.

import { button, byId, download, element, iconButton } from "../dom.ts";
import type { Owner } from "./cell.ts";
import { notice } from "./notice.ts";

/** As in `rust/disk`. */
const HOME = "/home/";
const LARGEST_FILE = 1 << 28;

function size(bytes: number): string {
  if (bytes < 1000) return `${String(bytes)} B`;
  return bytes < 999_500 ? `${(bytes / 1e3).toFixed(0)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

async function erase(
  { engine, store }: Owner,
  path: string,
  name: string,
  bytes: Uint8Array,
): Promise<void> {
  store.begin();
  const fault = await engine.change(path);
  if (fault) notice(`${name} cannot be erased: ${fault}`);
  else notice(`${name} is erased.`, () => void engine.change(path, bytes));
}

export function listFiles(owner: Owner): void {
  const files = [...owner.engine.disk].sort(([first], [second]) => first.localeCompare(second));
  const rows = files.flatMap(([path, bytes]) => {
    if (!bytes) return [];
    const name = path.startsWith(HOME) ? path.slice(HOME.length) : path;
    const save = () => {
      download(path.slice(path.lastIndexOf("/") + 1), bytes);
    };
    return element(
      "li",
      {},
      button(
        { class: "file", title: `Download ${name}`, "aria-label": `Download ${name}` },
        save,
        name,
      ),
      element("small", {}, size(bytes.length)),
      iconButton("remove", `Erase ${name}`, () => erase(owner, path, name, bytes)),
    );
  });
  const list = byId("files");
  list.replaceChildren();
  for (const row of rows) list.append(row);
}

async function addFile({ engine }: Owner, file: File): Promise<string | undefined> {
  if (file.size > LARGEST_FILE)
    return `a file in the browser holds at most ${String(LARGEST_FILE >> 20)} MB`;
  const bytes = await file.arrayBuffer().catch(() => undefined);
  return bytes
    ? engine.change(HOME + file.name, new Uint8Array(bytes))
    : "it is a folder, or cannot be read";
}

export async function addFiles(owner: Owner, files: File[]): Promise<void> {
  const { engine, store } = owner;
  const replaced = [...engine.disk].filter(([path]) =>
    files.some((file) => path === HOME + file.name),
  );
  const faults: string[] = [];
  store.begin();
  for (const file of files) {
    const fault = await addFile(owner, file);
    if (fault) faults.push(`${file.name} was not added: ${fault}.`);
  }
  const name = files.at(-1)?.name ?? "";
  const sentence = `${name.endsWith(".ijs") ? "load" : "fread"} '${name.replaceAll("'", "''")}'`;
  const undo = () => {
    for (const [path, bytes] of replaced) if (bytes) void engine.change(path, bytes);
  };
  if (faults.length > 0) notice(faults.join(" "));
  else if (replaced.length > 0) notice(`Replaced. Try ${sentence}`, undo);
  else if (files.length > 0) notice(`Added. Try ${sentence}`);
}

/** Takes files that are chosen, or dropped anywhere on the page. */
export function acceptFiles(take: (files: File[]) => void): void {
  const chooser = byId("chooser") as HTMLInputElement;
  byId("choose").onclick = () => {
    chooser.click();
  };
  chooser.onchange = () => {
    take([...(chooser.files ?? [])]);
    chooser.value = "";
  };
  const handle = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // An editor would paste the file's text.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") take([...event.dataTransfer.files]);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const)
    addEventListener(type, handle, { capture: true });
}
