// What is kept and passed on: cells, names, files and links.

import { expect, test } from "@playwright/test";
import { readFileSync } from "node:fs";
import { idle, open, run, write } from "./pad.ts";

test("cells, outputs, names and files survive a reload", async ({ page }) => {
  await open(page);
  await run(page, "n=: 20\nn=: n + 1\nrequire 'polynomial'\n'once' fappend 'log'");
  await write(page.locator(".cell").last(), "n=: 'not run'");
  const before = await page.locator("article").innerText();
  await page.reload();
  await expect.poll(() => page.locator("article").innerText()).toBe(before);
  expect(await run(page, "2 * n\nfread 'log'\nexpnd 2 ,: 7")).toBe("42\nonce\n0 0 7\n");
});

test("Restart clears the names and keeps the files", async ({ page }) => {
  await open(page);
  await run(page, "n=: 'abc' fwrite 'kept'");
  await page.getByRole("button", { name: "Restart" }).click();
  expect(await run(page, "fread 'kept'\nn + 1")).toMatch(/^abc\n\|value error/);
});

test("a removed cell can be had back, and a page can start over", async ({ page }) => {
  await open(page);
  const cells = page.locator(".cell");
  await cells.nth(1).hover();
  await cells.nth(1).getByRole("button", { name: "Remove" }).click();
  await expect(cells).toHaveCount(3);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(cells.nth(1)).toContainText("265252859812191058636308480000000");
  await run(page, "1 + 1");
  page.once("dialog", (dialog) => void dialog.accept());
  await page.getByRole("button", { name: "Start this page over" }).click();
  await expect(cells).toHaveCount(4);
});

test("files are dropped in, read, written and downloaded", async ({ page }) => {
  await open(page);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["double=: +:\n"], "tools.ijs"));
    transfer.items.add(new File([Uint8Array.of(0, 255, 10)], "<b>é.bin"));
    return transfer;
  });
  await page.getByRole("textbox").last().dispatchEvent("drop", { dataTransfer });
  await expect(page.locator("#files .file")).toHaveText(["<b>é.bin", "tools.ijs"]);
  expect(await run(page, "load 'tools.ijs'\ndouble a. i. fread '<b>é.bin'")).toBe("0 510 20\n");

  await run(page, "(|. fread '<b>é.bin') fwrite 'out.bin'");
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download out.bin" }).click();
  expect([...readFileSync(await (await download).path())]).toEqual([10, 255, 0]);
  await page.getByRole("button", { name: "Erase out.bin" }).click();
  expect(await run(page, "fexist 'out.bin'")).toBe("0\n");
});

test("a link runs its code, apart from the pad", async ({ page }) => {
  await open(page);
  await run(page, "mine=: 'x' fwrite 'mine'");
  await page.goto(
    `/#code=${encodeURIComponent("fexist 'mine'\nmine=: 'é' , ': ' , \": 1+2\nmine")}`,
  );
  await expect(page.locator(".output").first()).toHaveText("0\né: 3\n");
  await page.goto("/#code=1+7%20%%202");
  await expect(page.locator(".output").first()).toHaveText("4.5");
  await page.getByRole("link", { name: "your pad" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("J, in your browser");
  expect(await run(page, "mine")).toBe("1\n");
});

test("Share copies a link that gives the same results", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(page);
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.getByRole("status")).toContainText("copied");
  await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(page.locator(".cell")).toHaveCount(2);
  await expect(page.locator(".cell").first()).toContainText("265252859812191058636308480000000");
});

test("markup in a link, a result, an error, a tree or a picture stays text", async ({ page }) => {
  const markup = "<u>a</u>";
  const lines = [
    `echo '${markup}'`,
    `)explain |. '${markup}'`,
    `'title ${markup}' plot 1 2`,
    `1 + '${markup}'`,
  ];
  await open(page, `#code=${encodeURIComponent(lines.join("\n"))}`);
  await expect(page.locator("u")).toHaveCount(0);
  for (const place of [".cm-content", ".printed.line", ".tree", ".error"])
    await expect(page.locator(place).first()).toContainText(markup);
  await expect(page.locator("figure img")).toHaveJSProperty("naturalWidth", 1200);
});

test("a tab takes up what another has saved", async ({ page, context }) => {
  await open(page);
  const other = await context.newPage();
  await open(other);
  await run(other, "shared=: 42");
  await expect(async () => {
    await page.evaluate(() => dispatchEvent(new Event("focus")));
    await expect(page.locator(".cell")).toHaveCount(5, { timeout: 1000 });
  }).toPass();
  await idle(page);
  expect(await run(page, "shared")).toBe("42\n");
});
