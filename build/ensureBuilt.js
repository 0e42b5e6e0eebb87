import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const TOOL_SOURCES = ["src/sandbox", "src/cli"];

const BUILDS = {
  addIn: {
    command: ["node_modules/webpack/bin/webpack.js", "--mode=production", "--no-output-compare-before-emit"],
    output: "dist/taskpane.html",
    sources: ["src", "assets", "manifest.xml", "LICENSE", "webpack.config.js"],
    except: TOOL_SOURCES,
  },
  tools: {
    command: ["build/tools.js"],
    output: "lib/cli.js",
    sources: [...TOOL_SOURCES, "src/site", "src/vba/files"],
  },
};

function lastChange(file, except) {
  if (except.includes(file)) return 0;
  const stats = statSync(path.join(ROOT, file));
  const inside = stats.isDirectory() ? readdirSync(path.join(ROOT, file)) : [];
  return Math.max(stats.mtimeMs, ...inside.map((name) => lastChange(`${file}/${name}`, except)));
}

/** Runs each named build whose output is older than its sources. Messages go to standard error. */
export function ensureBuilt(...names) {
  for (const { command, output, sources, except = [] } of names.map((name) => BUILDS[name])) {
    const changed = Math.max(
      ...[...sources, "build", "package.json"].map((file) => lastChange(file, except)),
    );
    if (existsSync(path.join(ROOT, output)) && lastChange(output, []) > changed) continue;
    console.error(`Building ${path.dirname(output)}/ …`);
    const { status } = spawnSync(process.execPath, command, { cwd: ROOT, stdio: ["ignore", 2, 2] });
    if (status !== 0) throw new Error(`The build of ${output} failed.`);
  }
}
