import { defineConfig } from "@playwright/test";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const PORT = process.env.PLAYGROUND_PORT ?? "8642";
const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));

export default defineConfig({
  testDir: "tests",
  reporter: "list",
  workers: 2,
  // Deadlines only catch a hang. Speed is for `tools/measure.ts`.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: {
    baseURL: `http://127.0.0.1:${PORT}`,
    launchOptions: { executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) },
  },
  webServer: { command: `node --import tsx tools/serve.ts ${PORT}`, port: Number(PORT) },
});
