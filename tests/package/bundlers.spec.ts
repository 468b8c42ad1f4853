// The main job in Chromium, in the page and in a worker, with no configuration that is about the package.

import { join } from "node:path";
import { expect, type Page, test } from "@playwright/test";
import * as vite from "vite";
import * as vite6 from "vite6";
import webpack from "webpack";
import { serve } from "../browser/site";
import { MAIN_JOB, OUTCOME, project, write } from "./project";

const MODULE = 'type="module" src="main.js"';

function application(folder: string, script: string, index = "omnigraph-studio", element = `${index}/element`): void {
  const job = `import { init, Model } from "${index}";\nasync function work() {${MAIN_JOB}return outcome; }\n`;
  write({
    [`${folder}index.html`]: `<!doctype html><output></output><omnigraph-view>a: Node</omnigraph-view><script ${script}></script>`,
    [`${folder}worker.js`]: `${job}work().then(postMessage);`,
    [`${folder}main.js`]: `import "${element}";\n${job}
      const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      worker.onmessage = async ({ data }) => (document.querySelector("output").value = data + " " + (await work()));`,
  });
}

async function expectWorking(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await expect(page.locator("output")).toHaveText(`${OUTCOME} ${OUTCOME}`);
  await expect(page.locator('omnigraph-view [data-id="a"]')).toBeVisible();
}

async function expectWorkingFrom(page: Page, folder: string): Promise<void> {
  const server = await serve(join(project, folder));
  await expectWorking(page, server.url).finally(server.close);
}

test("a plain page", async ({ page }) => {
  const folder = "./node_modules/omnigraph-studio/pkg";
  application("", MODULE, `${folder}/index.js`, `${folder}/element.js`);
  await expectWorkingFrom(page, "");
});

for (const [name, { build, createServer }] of Object.entries({ Vite: vite, "Vite 6": vite6 })) {
  const settings = { root: project, configFile: false, logLevel: "error" } as const;

  test(`${name}'s dev server`, async ({ page }) => {
    application("", MODULE);
    const server = await createServer({ ...settings, server: { host: "127.0.0.1", port: 0 } });
    await server.listen();
    await expectWorking(page, server.resolvedUrls?.local[0] ?? "").finally(() => server.close());
  });

  test(`${name}'s build`, async ({ page }) => {
    application("", MODULE);
    await build({ ...settings, base: "./" });
    await expectWorkingFrom(page, "dist");
  });
}

test("webpack", async ({ page }) => {
  application("packed/", 'src="dist/main.js"');
  const output = { path: join(project, "packed/dist") };
  const settings = { mode: "production", entry: join(project, "packed/main.js"), output, performance: false } as const;
  const problems = await new Promise((done) =>
    webpack(settings, (error, stats) => done(error ?? stats?.toString("errors-warnings"))),
  );
  expect(problems).toBe("webpack compiled successfully");
  await expectWorkingFrom(page, "packed");
});
