import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { Hands } from "./hands";
import { expect, test } from "./studio";

async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
  ).toEqual([]);
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe-core finds nothing in the ${colorScheme} theme`, async ({ studio, page }) => {
    await page.emulateMedia({ colorScheme });
    await studio.visit();
    await expectAccessible(page);

    await studio.button("Run resolveXor").click();
    await expect(studio.ofType("Constraint")).toHaveCount(0);
    await studio.element("talk").click();
    await studio.button("Examples").click();
    await expectAccessible(page);

    await studio.button(/^Traceability/).click();
    await studio.element("t1").locator(".og-title").dblclick();
    await studio.button("Tint features").click();
    await studio.editor.pressSequentially("x: Nod;\n");
    await expect(studio.problems).toContainText("error");
    await expectAccessible(page);
  });

  test(`axe-core finds nothing while editing in the ${colorScheme} theme`, async ({ studio, page }) => {
    const hands = new Hands(studio);
    await page.emulateMedia({ colorScheme });
    await studio.visit("?example=petri");
    await studio
      .button(/look at the matches of/)
      .first()
      .click();
    await hands.click(studio.ofType("Place").first(), "right");
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await page.getByLabel("Any sequence").fill("fire*");
    await studio.button("Step the sequence").click();
    await expect(studio.result).toContainText("Paused");
    await expectAccessible(page);

    for (const dialog of ["Command palette", "Keyboard shortcuts"]) {
      await studio.button(dialog).click();
      await expectAccessible(page);
      await page.keyboard.press("Escape");
    }
    await studio.button("Types").click();
    await hands.click(studio.element("Place"));
    await expectAccessible(page);
    await page.keyboard.press("Delete");
    await expect(page.getByRole("dialog")).toContainText("no longer fit");
    await expectAccessible(page);
  });
}

test("menus work from the keyboard", async ({ studio, page }) => {
  await studio.visit();
  await studio.button("Examples").press("Enter");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(studio.element("Customer")).toBeVisible();
  await expect(studio.button("Examples")).toBeFocused();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
  await expect(studio.button(/^Petri net/)).toBeHidden();
});
