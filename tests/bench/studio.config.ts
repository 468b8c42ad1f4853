import { defineConfig } from "@playwright/test";
import browser from "../../playwright.config";

export default defineConfig({
  ...browser,
  testDir: ".",
  testMatch: "studio.bench.ts",
  timeout: 600_000,
  use: { ...browser.use, actionTimeout: 30_000 },
  expect: { timeout: 30_000 },
});
