import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { InstalledAddIn } from "../host/customFunctions";
import { OFFICE_JS_FOLDERS, readManifest } from "../manifest";

export interface BuiltAddIn extends InstalledAddIn {
  pageUrl: string;
  /** The addresses of the page's scripts, in order. */
  scripts: string[];
  /** The local file behind an address of the add-in or of Microsoft's library. */
  fileOf(url: string): string;
}

export function officeJsFolder(): string {
  return path.dirname(createRequire(import.meta.url).resolve("@microsoft/office-js/dist/office.js"));
}

/** Reads a build the way Excel would: from its manifest onwards. */
export function readBuiltAddIn(folder: string): BuiltAddIn {
  const { namespace, pageUrl, metadataUrl } = readManifest(
    readFileSync(path.join(folder, "manifest.xml"), "utf8"),
  );
  const home = new URL(".", pageUrl).href;
  const fileOf = (url: string): string => {
    const library = OFFICE_JS_FOLDERS.find((each) => url.startsWith(each));
    return path.join(library ? officeJsFolder() : folder, url.slice((library ?? home).length));
  };
  const page = readFileSync(fileOf(pageUrl), "utf8");
  const scripts = [...page.matchAll(/<script[^>]* src="([^"]+)"/g)].map(
    ([, src = ""]) => new URL(src, pageUrl).href,
  );
  return {
    namespace,
    pageUrl,
    scripts,
    fileOf,
    metadata: JSON.parse(readFileSync(fileOf(metadataUrl), "utf8")),
  };
}
