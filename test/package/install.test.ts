import { exec } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { ROOT } from "../../build/ensureBuilt.js";
import { describeInBrowser, visitSandbox } from "../support/browser";
import { startScript } from "../support/command";
import { expectExampleToResolve } from "../support/mainJob";
import { temporaryFolder } from "../support/temporaryFolder";
import { xlsmBytes } from "../support/xlsm";
import { setCells } from "../support/xlsx";

const INSTALL_TIMEOUT_MS = 20 * 60_000;

const shell = async (command, cwd) => (await promisify(exec)(command, { cwd })).stdout.trim();

const SOURCES = {
  async "npm pack"() {
    const folder = temporaryFolder();
    return path.join(folder, await shell(`npm pack --silent --pack-destination "${folder}"`, ROOT));
  },
  // This is the last commit, without changes made since.
  "a git URL": async () =>
    `git+${pathToFileURL(path.resolve(ROOT))}#${await shell("git rev-parse HEAD", ROOT)}`,
};

describeInBrowser("the package, outside the checkout", { timeout: INSTALL_TIMEOUT_MS }, () => {
  it.each(Object.keys(SOURCES))("works when installed from %s", async (source) => {
    const project = temporaryFolder();
    writeFileSync(path.join(project, "package.json"), "{}");
    await shell(`npm install --no-audit --no-fund "${await SOURCES[source]()}"`, project);

    const installed = path.join(project, "node_modules/backsolve");
    const files = readdirSync(installed, { recursive: true });
    expect(files.filter((name) => /office\.js$|^src|^test/.test(name))).toEqual([]);
    expect(files).toContain("LICENSE");
    expect(existsSync(path.join(project, "node_modules/webpack"))).toBe(false);

    await shell("npm exec --no -- backsolve site --url https://addins.test/ --out site", project);
    expect(readdirSync(path.join(project, "site"))).toEqual(
      expect.arrayContaining(["manifest.xml", "help.html"]),
    );

    const modules = [{ name: "Module1", code: "Function Twice(x)\nTwice = 2 * x\nEnd Function" }];
    writeFileSync(
      path.join(project, "a.xlsm"),
      await xlsmBytes((sheet) => setCells(sheet, { A1: ["Twice(2)", 4] }), modules),
    );
    expect(JSON.parse(await shell("npm exec --no -- backsolve check --json a.xlsm", project))).toMatchObject([
      { outcome: "matches" },
    ]);

    const server = startScript(path.join(installed, "lib/cli.js"), ["sandbox", "--port", "0"], project);
    await expectExampleToResolve(await visitSandbox(await server.address()));
  });
});
