import { defineConfig } from "@playwright/test";
import { BROWSER } from "./tools/browser.ts";

const PORT = process.env.PLAYGROUND_PORT ?? "8642";

export default defineConfig({
  testDir: "tests",
  reporter: "list",
  workers: 2,
  // Deadlines only catch a hang. Speed is for `tools/measure.ts`.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: {
    baseURL: `http://127.0.0.1:${PORT}`,
    launchOptions: BROWSER,
  },
  webServer: { command: `node --import tsx tools/serve.ts ${PORT}`, port: Number(PORT) },
});
