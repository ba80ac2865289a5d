// Every case of the project's `tests/cases`, in a worker in the browser.

import { expect, type Page, test } from "@playwright/test";
import { buildSync } from "esbuild";
import { readdirSync, readFileSync } from "node:fs";
import type { Batch, Case, Outcome } from "./cases-worker.ts";

const CASES = "../../tests/cases";
/** An axis of a dense array that is empty, or of a sparse one, is counted in an address. */
const LONG_AXIS = /an axis would be longer than 2147483647/;
/** The errors that name what a browser lacks. */
const NOT_OFFERED = /not offered by this host|without regular expressions/;

function read<Line>(path: string): Line[] {
  const lines = readFileSync(path, "utf8").split("\n");
  return lines.filter((line) => line !== "").map((line) => JSON.parse(line) as Line);
}

async function runAll(page: Page, files: Case[][]): Promise<Outcome[]> {
  const bundle = buildSync({
    entryPoints: ["tests/cases-worker.ts"],
    bundle: true,
    write: false,
    logLevel: "error",
  });
  const address = readdirSync("dist").find((name) => name.endsWith(".wasm")) ?? "";
  await page.goto("/licences.txt");
  // As one string, since Playwright is slow to pass many small objects.
  const outcomes = await page.evaluate(
    async ({ script, address, files }) => {
      const module = await WebAssembly.compileStreaming(fetch(address));
      const start = (): Worker => new Worker(URL.createObjectURL(new Blob([script])));
      let worker = start();
      const outcomes: Outcome[] = [];
      for (const cases of JSON.parse(files) as Case[][]) {
        while (cases.length > 0) {
          worker.postMessage({ module, cases } satisfies Batch);
          const { data } = await new Promise<MessageEvent<Outcome[]>>(
            (resolve) => (worker.onmessage = resolve),
          );
          outcomes.push(...data);
          cases.splice(0, data.length);
          if (!data.at(-1)?.hasTrapped) continue;
          worker.terminate();
          worker = start();
        }
      }
      return JSON.stringify(outcomes);
    },
    { script: bundle.outputFiles[0]?.text ?? "", address, files: JSON.stringify(files) },
  );
  return JSON.parse(outcomes) as Outcome[];
}

test("the recorded cases print what was recorded", async ({ page }) => {
  test.slow();
  const names = readdirSync(CASES, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".jsonl"),
  );
  const files = names.sort().map((name) => read<Case>(`${CASES}/${name}`));
  const inputsOf = (path: string): Set<string> => new Set(read<Case>(path).map(({ j }) => j));
  const [everywhere, here] = [
    inputsOf("../../tests/known-differences.jsonl"),
    inputsOf("tests/known-differences.jsonl"),
  ];
  const outcomes = await runAll(page, files);

  const counts = {
    pass: 0,
    "differ natively too": 0,
    "need what a browser lacks": 0,
    "need an axis past 2^31": 0,
    "differ here alone": 0,
  };
  const failures: string[] = [];
  for (const [at, { j, out }] of files.flat().entries()) {
    const { passes, printed, hasTrapped } = outcomes[at] ?? { passes: false, printed: "nothing" };
    if (passes && here.has(j))
      failures.push(JSON.stringify({ j, printed: "a known difference now passes" }));
    else if (passes) counts.pass++;
    else if (everywhere.has(j) && !hasTrapped) counts["differ natively too"]++;
    else if (NOT_OFFERED.test(printed)) counts["need what a browser lacks"]++;
    else if (LONG_AXIS.test(printed)) counts["need an axis past 2^31"]++;
    else if (here.has(j) && !hasTrapped) counts["differ here alone"]++;
    else failures.push(JSON.stringify({ j, out, printed }));
  }
  console.log(`Of ${String(outcomes.length)} cases:`, counts, ["", ...failures].join("\n"));
  expect(failures.length).toBe(0);
  expect(counts.pass).toBeGreaterThan(0.95 * outcomes.length);
});
