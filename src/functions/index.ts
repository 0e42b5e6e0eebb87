/// <reference types="webpack/module" />
import { onUserNameChanged } from "../excel/devicePreferences";
import { setStaleResultCheck } from "../excel/functionActivity";
import { forgetFileDates } from "../excel/reading/fileDates";
import { staleResults } from "./freshness/keepFresh";

export function startFunctions(): void {
  // Loading a file of families/ registers its functions: see build/functions.js.
  const families = require.context("./families", false, /^\.\/.*\.ts$/);
  families.keys().forEach(families);
  setStaleResultCheck(() => staleResults.check());
  onUserNameChanged(() => staleResults.noteEdit());
}

/** Has every function that reads the workbook or its file look again, even in manual calculation mode. */
export function refreshFunctions(): Promise<void> {
  forgetFileDates();
  return staleResults.refresh();
}
