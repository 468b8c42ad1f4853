import { defineConfig } from "@playwright/test";
import base from "../../playwright.config";

export default defineConfig({
  ...base,
  testDir: ".",
  outputDir: "../../test-results/package",
  globalSetup: "./install.ts",
  snapshotPathTemplate: "../released/{arg}{ext}",
});
