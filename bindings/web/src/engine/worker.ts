// The worker: one workspace, and a report to the page of all that changes in it.

import init, { Workspace } from "../../generated/minij.js";
import type { Completions, Disk, Report, Request, Requests } from "./messages.ts";
import { causeOf, listen } from "./outside.ts";
import { Printer } from "./printer.ts";
import { lendStack } from "./stack.ts";
import { StopWatcher } from "./stop.ts";

/** A sentence that is quicker than this, in milliseconds, is worth repeating whatever it does. */
const QUICK = 100;

let workspace: Workspace;
let knownNames = "";
let knownVersions = new Map<string, number>();

function report(message: Report): void {
  postMessage(message);
}

function versions(): Map<string, number> {
  return new Map(JSON.parse(workspace.listing()) as [string, number][]);
}

function reportFiles(): void {
  const current = versions();
  const changed = [...current.keys()].filter(
    (path) => current.get(path) !== knownVersions.get(path),
  );
  const erased = [...knownVersions.keys()].filter((path) => !current.has(path));
  knownVersions = current;
  if (changed.length + erased.length === 0) return;
  const bytesOf = (path: string) => workspace.read(path) as Uint8Array<ArrayBuffer> | undefined;
  report({
    type: "files",
    written: new Map(changed.map((path) => [path, bytesOf(path) ?? null])),
    erased,
  });
}

/** Says whether there are new names, or names of a new kind. */
function reportNames(): boolean {
  const names = workspace.names();
  if (names === knownNames) return false;
  knownNames = names;
  report({ type: "names", names });
  return true;
}

function mount(disk: Disk): void {
  workspace.eraseAll();
  for (const [path, bytes] of disk) workspace.put(path, bytes);
  knownVersions = versions();
}

function replay(journal: string[], watcher: StopWatcher): number {
  listen(new Printer(watcher, () => undefined));
  const stopped = journal.findIndex((sentence) => {
    workspace.queue(sentence);
    workspace.step();
    watcher.look();
    return watcher.isStopped;
  });
  return stopped < 0 ? journal.length : stopped;
}

const requests: Requests = {
  async start(module, disk, journal, signal) {
    lendStack((await init({ module_or_path: module })).resume);
    workspace = new Workspace();
    mount(disk);
    const count = replay(journal, new StopWatcher(signal));
    // The files already hold what those sentences wrote.
    if (journal.length > 0) mount(disk);
    reportNames();
    return count;
  },

  run(code, signal) {
    const watcher = new StopWatcher(signal);
    const printer = new Printer(watcher, (chunks) => {
      report({ type: "output", chunks });
    });
    const lines = code.split("\n");
    const place = () => lines.length - workspace.countWaiting();
    listen(printer);
    workspace.queue(code);
    while (place() < lines.length) {
      const [first, began] = [place(), performance.now()];
      const command = /^\s*\)(\w*)/.exec(lines[first] ?? "")?.[1];
      printer.kind = command === "explain" ? "explanation" : "text";
      const hasSucceeded = workspace.step();
      const isQuick = performance.now() - began < QUICK && command === undefined;
      const sentence = lines.slice(first, place()).join("\n");
      printer.flush();
      reportFiles();
      const mayMatter =
        reportNames() || /=[.:]/.test(sentence) || (isQuick && /[a-z]|!:|\?|"\./i.test(sentence));
      if (mayMatter && (hasSucceeded || !watcher.isStopped)) report({ type: "journal", sentence });
      if (!hasSucceeded || printer.isStopped()) return false;
    }
    return true;
  },

  complete: (text) => JSON.parse(workspace.complete(text)) as Completions,

  help: (topic) => workspace.help(topic),

  change(path, bytes) {
    try {
      if (bytes) workspace.put(path, bytes);
      else workspace.erase(path);
      return undefined;
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
      return causeOf(error);
    } finally {
      reportFiles();
    }
  },
};

async function answer({ method, values }: Request): Promise<void> {
  try {
    const serve = requests[method].bind(requests) as (...values: unknown[]) => unknown;
    report({ type: "answer", value: await serve(...values) });
  } catch (trap) {
    report({ type: "trap", cause: causeOf(trap) });
  }
  listen(undefined);
}

addEventListener("message", (event: MessageEvent<Request>) => void answer(event.data));
