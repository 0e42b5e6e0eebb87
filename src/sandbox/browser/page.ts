import "@univerjs/preset-sheets-core/lib/index.css";
import "./page.css";
import type { WorkbookFile } from "../xlsx/open";
import { fetchAddIn } from "./addIn";
import { element, offerProfiles, offerToOpen, whileBusy } from "./bar";
import { keepFocusIn } from "./focus";
import { readOptions } from "./options";
import { BrowserSandbox } from "./sandbox";

const addIn = fetchAddIn();

/** Replaces the workbook, and the add-in with it, by what the page's address asks for. */
async function openWorkbook(file?: WorkbookFile): Promise<void> {
  const deviceTheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const options = readOptions(location.search, deviceTheme);
  document.documentElement.dataset.theme = options.theme;
  element<HTMLSelectElement>("#profile").value = options.profile;

  // Loading the grid's code changes Univer for good: from then on, it no longer runs without a grid.
  const gridModule = options.grid ? await import("./grid") : undefined;
  const served = await addIn;
  await window.sandbox?.close();
  const grid = gridModule?.createGrid(element("#grid"), options.theme);
  window.sandbox = new BrowserSandbox(served, options, grid, file);
  await window.sandbox.start();
  if (!file && !options.empty) await window.sandbox.pane.insertExample();
}

const start = (): void => void whileBusy("The sandbox could not start.", openWorkbook);

keepFocusIn(element("#dock"));
offerProfiles(start);
offerToOpen(async (file) => {
  const { readWorkbookFile } = await import("../xlsx/read");
  const opened = await readWorkbookFile(file);
  await openWorkbook(opened);
  if (!/\.xlsm$/i.test(file.name)) return;
  void whileBusy(`${file.name} is open, but Convert could not scan it.`, () =>
    window.sandbox.pane.previewConversion(file.name, opened.bytes),
  );
});
addEventListener("popstate", start);
start();
