// Runs recorded cases on the WebAssembly build, as `tests/cases.rs` does on the native one.

import init, { sameOutput, Workspace } from "../generated/minij.js";
import { causeOf } from "../src/engine/outside.ts";
import { lendStack } from "../src/engine/stack.ts";

export interface Case {
  j: string;
  out: string;
}

export interface Outcome {
  passes: boolean;
  printed: string;
  hasTrapped?: true;
}

export interface Batch {
  module: WebAssembly.Module;
  cases: Case[];
}

/** A case gets a workspace of its own, unless it can leave no trace. */
function print(input: string, shared: Workspace): string {
  if (!/\n|=[:.]|!:|\?/.test(input)) return shared.transcribe(input);
  const own = new Workspace();
  const printed = own.transcribe(input);
  own.free();
  return printed;
}

/** Gives the outcomes up to the first trap. */
async function run({ module, cases }: Batch): Promise<Outcome[]> {
  lendStack((await init({ module_or_path: module })).resume);
  const shared = new Workspace();
  const outcomes: Outcome[] = [];
  try {
    for (const { j, out } of cases) {
      const printed = print(j, shared);
      const passes = sameOutput(printed, out);
      outcomes.push({ passes, printed: passes ? "" : printed.slice(0, 2000) });
    }
    shared.free();
  } catch (trap) {
    outcomes.push({ passes: false, printed: `a trap: ${causeOf(trap)}`, hasTrapped: true });
  }
  return outcomes;
}

addEventListener(
  "message",
  ({ data }: MessageEvent<Batch>) =>
    void run(data).then((outcomes) => {
      postMessage(outcomes);
    }),
);
