// The project that `install.ts` has made.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "../..");
export const project = process.env.PROJECT ?? "";

export function write(files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), text);
  }
}

/** Gives what the program prints, and throws it if the program fails. */
export function run(program: string, ...args: string[]): string {
  try {
    return execFileSync(program, args, {
      cwd: project,
      env: { ...process.env, FORCE_COLOR: "0" },
      encoding: "utf8",
      stdio: "pipe",
      timeout: 150_000,
    });
  } catch (error) {
    const { stdout, stderr } = error as { stdout: string; stderr: string };
    throw new Error(`${program} failed:\n${stdout}${stderr}`);
  }
}

export const tool = (name: string, ...args: string[]) => run(join(root, "node_modules/.bin", name), ...args);

export function node(script: string, ...flags: string[]): string {
  write({ "script.js": script });
  return run(process.execPath, ...flags, "script.js").trim();
}

/** Defines `outcome`, which is {@link OUTCOME}. `init` and `Model` must be in scope. */
export const MAIN_JOB = `
await init();
const model = Model.parse('use uml; :Association[a: Class | AssociationEnd, b: Class | AssociationEnd, c: Class | AssociationEnd]');
model.declare('rule cut { pattern { x: Association; } modify { delete(x); } }');
const outcome = [model.run("cut*").rewrites, model.size, model.toSvg().includes('data-id="a"')].join();
`;
export const OUTCOME = "1,3,true";
