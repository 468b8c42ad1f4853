import { defineConfig } from "@playwright/test";

// These tests run other tools on what the command line writes. They need no browser.
export default defineConfig({
  outputDir: "../../test-results/peers",
  reporter: "list",
  forbidOnly: Boolean(process.env.CI),
  workers: 1,
  timeout: 120_000,
});
