// Sentences that never end, ask for too much, or bring the instance down.

import { expect, type Page, test } from "@playwright/test";
import { idle, open, run, start } from "./pad.ts";

const DEPTH = "depth=: {{ if. y do. >: depth <: y else. 0 end. }}";

/** Runs a line in the worker before the worker's own code. */
async function alterWorker(page: Page, line: string): Promise<void> {
  await page.context().route("**/worker-*.js", async (route) => {
    await route.fulfill({
      contentType: "text/javascript",
      body: `${line};${await (await route.fetch()).text()}`,
    });
  });
}

test("Stop ends a runaway sentence in the same workspace, without isolation", async ({ page }) => {
  await open(page);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  // No replay could give this value again.
  const moment = await run(page, "] moment=: 0j3 \": 6!:1 ''");
  const runaways = [
    "{{ while. 1 do. end. }} 0",
    "-^:_ ] 1",
    "6!:3 ] 1e6",
    "{{ while. 1 do. y=. /:~ ? y $~ 1e6 [ y=. 1e9 end. }} 0",
    "{{ while. 1 do. echo i. 20 end. }} 0",
  ];
  for (const runaway of runaways) {
    const output = await start(page, `echo 'begun' [ 6!:3 ] 0\n${runaway}\necho 'never'`);
    await expect(output).toContainText("begun");
    await page.getByRole("button", { name: "Stop", exact: true }).click();
    await idle(page);
    await expect(output).toContainText("attention interrupt");
    await expect(output).not.toContainText("never");
    expect(await run(page, "moment")).toBe(moment);
  }
});

test("a worker that does not hear Stop is replaced, with its names and files", async ({ page }) => {
  await alterWorker(page, "XMLHttpRequest = class { status = 200; open() {} send() {} }");
  await open(page);
  const output = await start(page, "kept=: 6 7\n'a' fappend 'log'\n-^:_ ] 1");
  await expect(output).toHaveText("1");
  await page.keyboard.press("Escape");
  await expect(output).toContainText("attention interrupt");
  expect(await run(page, "(\": */ kept) , fread 'log'")).toBe("42a\n");
});

test("the page recovers from a trap", async ({ page }) => {
  await alterWorker(
    page,
    "Atomics.wait = () => { throw new WebAssembly.RuntimeError('unreachable') }",
  );
  await open(page);
  expect(await run(page, "kept=: 6 7\n6!:3 ] 1")).toContain("system error: unreachable");
  expect(await run(page, "*/ kept")).toBe("42\n");
});

for (const [where, line, depth] of [
  ["with new stacks", "", "10000"],
  ["on one stack", "delete WebAssembly.promising", "150"],
] as const) {
  test(`endless recursion is a stack error ${where}`, async ({ page }) => {
    await alterWorker(page, line);
    await open(page);
    expect(await run(page, `${DEPTH}\ndepth ${depth}`)).toBe(`${depth}\n`);
    for (const endless of [
      "depth _1",
      "$:@>: 0",
      "\". s=: '\". s'",
      "(g=: g&.>@<) 1",
      "] L: 0 <^:1e6 ] 1",
    ]) {
      // An adverse verb would not catch a trap.
      expect(
        await run(
          page,
          `{{ try. 0 [ ". y catch. 13!:11 '' end. }} '${endless.replaceAll("'", "''")}'`,
        ),
        endless,
      ).toBe("17\n");
    }
  });
}

test("a huge array is an error, and integers have 64 bits", async ({ page }) => {
  await open(page);
  expect(await run(page, "i. 1e9")).toMatch(/^\|out of memory/);
  expect(await run(page, "i. 4294967297")).toMatch(/^\|limit error/);
  expect(await run(page, "4294967296 { 1 2")).toMatch(/^\|index error/);
  expect(await run(page, "3037000499 * 3037000499")).toBe("9223372030926249001\n");
  expect(await run(page, "i. 3000 3000")).toContain("(shape 3000 3000)");
});

test("what a browser cannot offer is an error that names it", async ({ page }) => {
  await open(page);
  expect(await run(page, "2!:0 'ls'")).toMatch(/^\|.*not offered by this host: commands/);
  expect(await run(page, "1!:1 ] 1")).toMatch(/^\|.*not offered by this host: input/);
  expect(await run(page, "'a+' rxmatch 'baa'")).toMatch(/^\|.*regular expressions/);
  expect(await run(page, "exit 0")).toMatch(/^\|.*no program to exit/);
});

test("a module that cannot be loaded is reported", async ({ page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await open(page);
  expect(await run(page, "1 + 1")).toContain("could not be loaded: the server answered 404");
});
