import { ensureBuilt } from "../../build/ensureBuilt.js";
import { findBrowser, NO_BROWSER } from "./findBrowser";

export default function buildTools() {
  if (!findBrowser()) {
    if (process.env.CI) throw new Error(NO_BROWSER);
    console.warn(`Browser tests are skipped. ${NO_BROWSER}`);
  }
  ensureBuilt("addIn", "tools");
}
