// The editor, the kinds of output, and the site as a whole.

import { expect, type Locator, test } from "@playwright/test";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { idle, open, run, start } from "./pad.ts";

/** A drawn tree on one line, with each value after an `=`. */
function outline(output: Locator): Promise<string> {
  return output.locator(".tree > .forest > .root").evaluate((root) => {
    const list = (parts: Element): string => [...parts.children].map(part).join(" ; ");
    const part = ({ children: [node, parts] }: Element): string => {
      const [word, value] = [
        node?.querySelector("code")?.textContent,
        node?.querySelector(".value")?.textContent,
      ];
      return `${word ?? ""}${value ? `=${value}` : ""}${parts ? ` [${list(parts)}]` : ""}`;
    };
    return list(root);
  });
}

test("the site is small, and loads nothing from elsewhere", async ({ page, baseURL }) => {
  const sizes = readdirSync("dist").map((name) => gzipSync(readFileSync(`dist/${name}`)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(2_500_000);
  const [origins, faults] = [new Set<string>(), [] as string[]];
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await open(page);
  expect([[...origins], faults]).toEqual([[baseURL], []]);
});

test("words have the console's colours, and a name that of its value", async ({ page }) => {
  await open(page);
  await run(page, "twice=: ^:2");
  const cell = page.locator(".cell").last();
  await cell.getByRole("textbox").fill("'😀' , +: twice @ 3 NB. so");
  for (const [style, words] of Object.entries({
    noun: ["'😀'", "3"],
    verb: [",", "+:"],
    adverb: ["twice"],
    conjunction: ["@"],
    comment: ["NB. so"],
  })) {
    await expect(cell.locator(`.j-${style}`)).toHaveText(words);
  }
});

test("the keyboard alone completes, asks for help, defines, runs and moves", async ({ page }) => {
  await open(page);
  const { keyboard } = page;
  const cells = page.locator(".cell");
  while (
    !(await cells
      .first()
      .getByRole("textbox")
      .evaluate((box) => box === document.activeElement))
  )
    await keyboard.press("Tab");
  for (let presses = 0; presses < 4; presses++) await keyboard.press("ArrowDown");
  await expect(cells.nth(3).getByRole("textbox")).toBeFocused();
  await keyboard.type("area=: 3 : 0\nHero");
  await expect(page.getByRole("option")).toHaveText(["Heronverb"]);
  await keyboard.press("Tab");
  await keyboard.press("F1");
  await expect(page.getByRole("tooltip")).toContainText("area of the triangle");
  await keyboard.type(" y\n)");
  await keyboard.press("Shift+Enter");
  await keyboard.type("area 3 4 5\n");
  await expect(cells.nth(4).locator(".output")).toHaveText("6");
  await keyboard.press("ArrowUp");
  await expect(cells.nth(4).getByRole("textbox")).toBeFocused();
  await keyboard.press("Tab");
  await expect(cells.nth(4).getByRole("textbox")).not.toBeFocused();
});

test("pointing at a word gives its help", async ({ page }) => {
  await open(page);
  await page.locator(".cm-content .j-verb", { hasText: "#" }).hover();
  await expect(page.getByRole("tooltip")).toContainText("Tally");
});

test("an error has its caret, and ends the cell", async ({ page }) => {
  await open(page);
  expect(await run(page, "1 2 + 1 2 3\n'next'")).toBe(
    "|length error: the shapes 2 and 3 do not agree\n|   1 2 + 1 2 3\n|       ^\n",
  );
  await expect(page.locator(".error b")).toHaveText("^");
  expect(await run(page, "f=: 3 : 0\ny")).toContain("not closed");
});

test(")explain draws sentences and verbs as trees", async ({ page }) => {
  await open(page);
  const trees = {
    "(+/ % #) 1 2 6": "%=3 [+/=9 [1 2 6] ; #=3 [1 2 6]]",
    "+/ , 10 * i. 2 2": "+/=60 [,=0 10 20 30 [*= 0 10\n20 30 [10 ; i.=0 1\n2 3 [2 2]]]]",
    "(1 + 1) - 4 % 2": "-=0 [+=2 [1 ; 1] ; %=2 [4 ; 2]]",
    "# 'a b' , |. 'cd'": "#=5 [,=a bdc ['a b' ; |.=dc ['cd']]]",
    "1 2 + i. 3": "+=fails [1 2 ; i.=0 1 2 [3]]",
    "[: %: +/@:*:": "(f g h) [[: ; %: ; @: [/ [+] ; *:]]",
  };
  for (const [phrase, tree] of Object.entries(trees))
    expect(await outline(await start(page, `)explain ${phrase}`))).toBe(tree);
});

test("the colours follow the system, until the button says otherwise", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await open(page);
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(20, 23, 29)");
  await page.getByRole("button", { name: "Light or dark" }).click();
  await page.reload();
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(255, 255, 255)");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 340, height: 700 }, isMobile: true, hasTouch: true });

  test("symbols, help, running and the menu are a tap away, and nothing sticks out", async ({
    page,
  }) => {
    await open(page);
    const cell = page.locator(".cell").last();
    await cell.getByRole("textbox").tap();
    await cell.getByRole("button", { name: "%", exact: true }).tap();
    await cell.getByRole("button", { name: "help" }).tap();
    await expect(page.getByRole("tooltip")).toContainText("Reciprocal");
    await page.keyboard.type(" 4");
    await cell.getByRole("button", { name: "Run" }).tap();
    await expect(cell.locator(".output")).toHaveText("0.25");
    await page.getByRole("button", { name: "Lessons and files" }).tap();
    await page.getByRole("link", { name: "The magical matrix" }).tap();
    await expect(page.locator("figure")).toBeVisible();
    await idle(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  });
});
