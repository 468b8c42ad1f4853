// Drawing on the canvas with real pointer events.

import type { Locator } from "@playwright/test";
import { expect, type Studio } from "./studio";

export type Point = [x: number, y: number];

export class Hands {
  constructor(readonly studio: Studio) {}

  /** Opens a model of this text. */
  async start(text: string): Promise<void> {
    await this.studio.visit();
    await this.studio.open("model.omni", text);
    await expect(this.studio.page).toHaveTitle(/^model/);
    await this.settle();
  }

  async settle(): Promise<void> {
    await expect(this.studio.page.getByRole("region", { name: "Canvas" })).toHaveAttribute("aria-busy", "false");
  }

  async text(): Promise<string> {
    return (await this.studio.editor.locator(".cm-line").allTextContents()).join("\n");
  }

  /** A place on the canvas, by shares of its width and height. */
  async spot(across: number, down: number): Promise<Point> {
    const { x, y, width, height } = (await this.studio.diagram.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
    return [x + width * across, y + height * down];
  }

  async middle(target: Locator): Promise<Point> {
    await this.settle();
    return target.evaluate((group) => {
      const line = group.querySelector<SVGPathElement>(".og-hit");
      if (line && !group.classList.contains("og-movable")) {
        const { x, y } = line
          .getPointAtLength(line.getTotalLength() / 2)
          .matrixTransform(line.getScreenCTM() ?? undefined);
        return [x, y];
      }
      const { x, y, width, height } = (
        group.querySelector("rect, ellipse, circle, .og-diamond") ?? group
      ).getBoundingClientRect();
      return [x + width / 2, y + height / 2];
    });
  }

  async click(target: Locator, button: "left" | "right" = "left"): Promise<void> {
    await this.studio.page.mouse.click(...(await this.middle(target)), { button });
  }

  async drag(from: Point, to: Point, release = true): Promise<void> {
    const { mouse } = this.studio.page;
    await mouse.move(...from);
    await mouse.down();
    await mouse.move(...to, { steps: 5 });
    if (release) await mouse.up();
  }

  tool(name: string): Locator {
    return this.studio.page.getByRole("region", { name: "Palette" }).getByRole("button", { name, exact: true });
  }

  async place(tool: string, name: string, at: Point): Promise<void> {
    await this.tool(tool).click();
    await this.studio.page.mouse.click(...at);
    await this.name(name);
  }

  async name(name: string): Promise<void> {
    await expect(this.studio.page.getByLabel("New name")).toBeFocused();
    await this.studio.page.keyboard.insertText(name);
    await this.studio.page.keyboard.press("Enter");
    await this.settle();
  }

  /** Drags from the handle that shows when the pointer is over a box. */
  async connect(id: string, to: Point, release = true): Promise<void> {
    await this.studio.page.mouse.move(...(await this.middle(this.studio.element(id))));
    await this.drag(await this.middle(this.studio.diagram.locator(`[data-handle="${id}"]`).first()), to, release);
  }

  async choose(name: string | RegExp): Promise<void> {
    const { page } = this.studio;
    await page
      .getByRole("menuitem", { name })
      .or(page.getByRole("dialog").getByRole("option", { name }))
      .first()
      .click();
  }

  field(label: string): Locator {
    return this.studio.inspector.getByLabel(label, { exact: true });
  }

  async enter(label: string, text: string): Promise<void> {
    await this.field(label).fill(text);
    await this.field(label).press("Enter");
  }
}
