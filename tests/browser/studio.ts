// The studio as a user meets it. Every test also fails on a console error, a dialog, or a request to another site.

import { readFile } from "node:fs/promises";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { serve } from "./site";

export { expect };

export class Studio {
  readonly editor: Locator;
  readonly diagram: Locator;
  readonly result: Locator;
  readonly problems: Locator;
  readonly inspector: Locator;

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    this.editor = page.getByRole("textbox", { name: "Model text" });
    this.diagram = page.getByRole("application", { name: "Diagram" });
    this.result = page.getByRole("status", { name: "Result" });
    this.problems = page.getByRole("region", { name: "Problems" });
    this.inspector = page.getByRole("region", { name: "Inspector" });
  }

  async visit(query = ""): Promise<void> {
    await this.page.goto(this.url + query);
    await expect(this.diagram.locator("[data-id]").first()).toBeAttached();
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  element(id: string): Locator {
    return this.diagram.locator(`[data-id="${id}"]`);
  }

  ofType(type: string): Locator {
    return this.diagram.locator(`[data-type="${type}"]`);
  }

  rule(name: string): Locator {
    return this.page.getByRole("listitem").filter({ has: this.button(`Run ${name}`) });
  }

  async replaceText(text: string): Promise<void> {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async runSequence(sequence: string): Promise<void> {
    await this.page.getByLabel("Any sequence").fill(sequence);
    await this.button("Run the sequence").click();
  }

  async choose(menu: string, item: RegExp): Promise<void> {
    await this.button(menu).click();
    await this.button(item).click();
  }

  async open(name: string, text: string): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.button("Open").click();
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  }

  async exported(item = /^Text \(/): Promise<{ name: string; text: string }> {
    const started = this.page.waitForEvent("download");
    await this.choose("Export", item);
    const download = await started;
    return { name: download.suggestedFilename(), text: await readFile(await download.path(), "utf8") };
  }
}

export const test = base.extend<{ studio: Studio }, { site: string }>({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await serve(process.env.SITE ?? "dist");
      await use(server.url);
      server.close();
    },
    { scope: "worker" },
  ],
  studio: async ({ page, site }, use) => {
    const faults: string[] = [];
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("request", (request) => request.url().startsWith(site) || faults.push(`requested ${request.url()}`));
    page.on("dialog", (dialog) => {
      if (dialog.type() !== "beforeunload") faults.push(`opened a dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    await use(new Studio(page, site));
    expect(faults).toEqual([]);
  },
});
