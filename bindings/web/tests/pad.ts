// What the tests do on a page, as a user would.

import { expect, type Locator, type Page } from "@playwright/test";

export async function idle(page: Page): Promise<void> {
  await expect(page.locator("body.busy, .cell[aria-busy=true]")).toHaveCount(0);
}

/** Opens a page, and waits until its code has run. */
export async function open(page: Page, fragment = ""): Promise<void> {
  await page.goto(`/${fragment}`);
  await page.locator(".cell[aria-busy], .output > *").first().waitFor();
  await idle(page);
}

export async function write(cell: Locator, code: string): Promise<void> {
  await cell.getByRole("textbox").fill(code);
}

/** Starts code in the empty cell at the end, and gives that cell's output. */
export async function start(page: Page, code: string): Promise<Locator> {
  const cell = page.locator(".cell").nth((await page.locator(".cell").count()) - 1);
  await write(cell, code);
  await page.keyboard.press("Shift+Enter");
  return cell.locator(".output");
}

/** Runs code, and gives what it printed. */
export async function run(page: Page, code: string): Promise<string> {
  const output = await start(page, code);
  await idle(page);
  return (await output.textContent()) ?? "";
}
