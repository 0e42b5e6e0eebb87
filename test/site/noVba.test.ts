import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { runScript } from "../support/command";
import { temporaryFolder } from "../support/temporaryFolder";

it("leaves VBA out with --no-vba, also from an earlier site in that folder", async () => {
  const out = temporaryFolder();
  const read = (name) => readFileSync(path.join(out, name), "utf8");
  async function offered(...options) {
    const run = await runScript("lib/cli.js", [
      "site",
      "--url",
      "https://addins.test",
      "--out",
      out,
      ...options,
    ]);
    expect(run).toMatchObject({ status: 0, stderr: "" });
    const lists = [JSON.parse(read("functions.json")).functions, JSON.parse(read("catalog.json"))];
    expect(lists.map((list) => list.some(({ name }) => name === "ISLIKE"))).toEqual([true, true]);
    return [
      ...lists.map((list) => list.some(({ name }) => name.startsWith("VBA"))),
      read("help.html").includes('id="vba"'),
      !read("taskpane.html").includes('id="no-vba"'),
      readdirSync(out).some((name) => name.endsWith(".js") && read(name).includes("the end of the line")),
    ];
  }
  expect(await offered()).toEqual(Array(5).fill(true));
  expect(await offered("--no-vba")).toEqual(Array(5).fill(false));
});
