// The browser that the tests and the measurements use.

import type { LaunchOptions } from "@playwright/test";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));

export const BROWSER: LaunchOptions = {
  executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
  // Without a graphics card, emulating one costs more than drawing without.
  args: ["--disable-gpu"],
};
