// Builds the sandbox's page and the command line into lib/. esbuild bundles Univer in seconds.
import { rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { noticesOf } from "./notices.js";

rmSync("lib", { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: ["page.ts", "connect.ts", "index.html"].map((name) => `src/sandbox/browser/${name}`),
  outdir: "lib/sandbox",
  loader: { ".html": "copy" },
  format: "esm",
  target: "es2022",
  bundle: true,
  splitting: true,
  minify: true,
  metafile: true,
});
writeFileSync("lib/sandbox/notices.txt", noticesOf(Object.keys(metafile.inputs)));

await build({
  entryPoints: ["src/cli/main.ts"],
  outfile: "lib/cli.js",
  platform: "node",
  format: "esm",
  bundle: true,
  packages: "external",
});

// `backsolve check` runs the sandbox in this script. Univer is no dependency of the package, so it is bundled.
const checker = await build({
  entryPoints: ["src/cli/check/worker.ts"],
  outfile: "lib/checkWorker.js",
  platform: "node",
  format: "esm",
  bundle: true,
  minify: true,
  metafile: true,
  // Some of the bundled packages still call require().
  banner: {
    js: 'import * as nodeModule from "node:module"; const require = nodeModule.createRequire(import.meta.url);',
  },
});
writeFileSync("lib/notices.txt", noticesOf(Object.keys(checker.metafile.inputs)));
