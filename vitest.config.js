import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** The tests that need lib/: the sandbox's page and the command line. */
const TOOL_TESTS = ["test/{browser,cli,site}/**/*.test.ts", "test/sandbox/server.test.ts"];

const project = (name, include, setup, exclude = []) => ({
  test: {
    name,
    include,
    exclude,
    globalSetup: `test/support/${setup}.ts`,
    // Univer and the browser take seconds to load, so each worker loads them once for all its files.
    isolate: false,
    unstubGlobals: true,
    unstubEnvs: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});

export default defineConfig(({ mode }) => ({
  test: {
    maxWorkers: Math.min(availableParallelism(), 4),
    // Installing the package takes the network and minutes, so `npm run test:package` does it apart.
    projects:
      mode === "package"
        ? [project("package", ["test/package/*.test.ts"], "prepareTools")]
        : [
            project("node", ["test/**/*.test.ts"], "prepareAddIn", [...TOOL_TESTS, "test/package"]),
            project("tools", TOOL_TESTS, "prepareTools"),
          ],
  },
}));
