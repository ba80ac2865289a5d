// Prints the size of the download, and the time from a cold load to the first answer.
// The argument is the address of the site, which `npm start` serves.

import { chromium } from "@playwright/test";
import { BROWSER } from "./browser.ts";

const LOADS = 5;
const address = `${process.argv[2] ?? "http://127.0.0.1:8000/"}#code=6*7`;

for (let load = 0; load < LOADS; load++) {
  // A new browser has neither the files nor their compiled code.
  const browser = await chromium.launch(BROWSER);
  const page = await browser.newPage();
  const sizes: Promise<number>[] = [];
  page.on("requestfinished", (request) =>
    sizes.push(request.sizes().then((size) => size.responseBodySize)),
  );
  await page.goto(address, { waitUntil: "commit" });
  const answered = await page.waitForFunction(
    `document.querySelector(".output")?.textContent === "42\\n" && performance.now()`,
  );
  const bytes = (await Promise.all(sizes)).reduce((sum, size) => sum + size);
  console.log(
    `${(bytes / 1e6).toFixed(2)} MB, ${Number(await answered.jsonValue()).toFixed(0)} ms`,
  );
  await browser.close();
}
