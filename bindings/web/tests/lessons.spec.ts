import { expect, test } from "@playwright/test";
import { readLessons } from "../tools/lessons.ts";
import { idle, open, write } from "./pad.ts";

const trimmed = (text: string | null): string => (text ?? "").replace(/ +$/gm, "");

for (const { name, title, sections } of readLessons()) {
  test(`the lesson ${name} prints what the manual says, and takes its answers`, async ({
    page,
  }) => {
    await open(page, `#lesson=${name}`);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(title);
    const cells = sections.filter((section) => !("html" in section));
    expect(cells.filter((section) => "exercise" in section).length).toBeGreaterThan(1);
    await expect(page.locator(".cell")).toHaveCount(cells.length);
    for (const [at, section] of cells.entries()) {
      const cell = page.locator(".cell").nth(at);
      if ("example" in section) {
        const { code, output } = section.example;
        if (/\b(plot|viewmat) /.test(code))
          await expect(cell.locator("img")).toHaveJSProperty("naturalWidth", 1200);
        else if (code.includes(")explain"))
          expect(trimmed(await cell.locator(".tree ~ details pre").textContent())).toBe(output);
        else expect(trimmed(await cell.locator(".output").textContent()), code).toBe(output);
      } else if ("exercise" in section) {
        for (const [answer, verdict] of [
          [`${section.exercise.name}=: 1:`, ".wrong"],
          [section.exercise.answer, ".right"],
        ] as const) {
          await write(cell, answer);
          await cell.getByRole("button", { name: "Check" }).click();
          await expect(cell.locator(verdict)).toBeVisible();
        }
      }
    }
  });
}

test("an exercise takes any right answer, and says what a wrong one gives", async ({ page }) => {
  await open(page, "#lesson=first-steps");
  const cell = page.locator(".exercise").first();
  const check = async (answer: string): Promise<string> => {
    await write(cell, answer);
    await page.keyboard.press("Control+Enter");
    await idle(page);
    return cell.locator(".output").innerText();
  };
  expect(await check("range=: >./")).toMatch(
    /range 3 1 4 1 5\s+should give\s+4\s+and yours gives\s+5/,
  );
  expect(await check("range=: {{ ({: - {.) /:~ y }}")).toContain("Right");
  expect(await check("other=: 1")).toContain("value error");
  await cell.getByText("Show an answer").click();
  await expect(cell.locator(".answer pre")).toHaveText("range=: >./ - <./");
});

test("a changed example outlasts a reload, and can be put back", async ({ page }) => {
  await open(page, "#lesson=first-steps");
  const cell = page.locator(".cell").first();
  await write(cell, "9 % 2");
  await page.keyboard.press("Enter");
  await idle(page);
  await page.reload();
  await expect(cell.locator(".output")).toHaveText("4.5");
  await cell.hover();
  await cell.getByRole("button", { name: "Put back" }).click();
  await expect(cell.locator(".output")).toHaveText("3.5");
});
