import { chromium } from "playwright-core";
import { ensureBuilt } from "../../build/ensureBuilt.js";
import { findBrowser, NO_BROWSER } from "./findBrowser";

/** Builds what is out of date, and starts the one browser that all tests use. Returns the teardown. */
export default async function prepareTools(project) {
  const executablePath = findBrowser();
  if (!executablePath && process.env.CI) throw new Error(NO_BROWSER);
  ensureBuilt("addIn", "tools");
  if (!executablePath) return console.warn(`Browser tests are skipped. ${NO_BROWSER}`);

  const server = await chromium.launchServer({ executablePath, host: "127.0.0.1", args: ["--disable-gpu"] });
  project.provide("browserAddress", server.wsEndpoint());
  return () => server.close();
}
