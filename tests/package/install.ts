// Packs the package, and installs the tarball into a project outside the checkout.

import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export default function install(): () => void {
  const project = realpathSync(mkdtempSync(join(tmpdir(), "omnigraph-")));
  const npm = (cwd: string, ...args: string[]) => execFileSync("npm", args, { cwd, encoding: "utf8" }).trim();
  const tarball = join(
    project,
    npm(resolve(import.meta.dirname, "../.."), "pack", "--silent", "--pack-destination", project),
  );
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  npm(project, "install", "--offline", "--no-audit", "--no-fund", tarball);
  Object.assign(process.env, { PROJECT: project, TARBALL: tarball });
  return () => rmSync(project, { recursive: true });
}
