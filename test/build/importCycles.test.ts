import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { temporaryFolder } from "../support/temporaryFolder";

it("finds a cycle through a type, a re-export and an import(), and takes a shared import for none", () => {
  const root = temporaryFolder();
  mkdirSync(path.join(root, "c"));
  const files = {
    "a.ts": 'import type { B } from "./b"; import "./shared";',
    "b.tsx": 'export * from "./c"; import "./shared";',
    "c/index.ts": 'void import("../a");',
    "shared.ts": "",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(root, name), text);
  const { status, stderr } = spawnSync(process.execPath, ["build/importCycles.js", root], {
    encoding: "utf8",
  });
  expect(stderr.replaceAll(root + path.sep, "")).toBe(
    `Import cycle: a.ts → b.tsx → c${path.sep}index.ts → a.ts\n`,
  );
  expect(status).toBe(1);
});
