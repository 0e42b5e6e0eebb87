import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { readManifest } from "../sandbox/manifest";
import { escapeMarkup } from "../site/html";
import { sitePages } from "../site/pages";
import type { Publisher } from "../site/publisher";

const SCRIPT = "main.js";
const VBA_FUNCTIONS = ["VBA", "VBAVOLATILE"];
const VBA_SCRIPT = /^(ownFunctions|vbaWorker|editor)\./;

/** The add-in looks for this before it offers VBA. */
const NO_VBA_MARK = '<meta id="no-vba" name="backsolve" content="no-vba">';

export interface Site {
  /** Where it will be served. It ends with a slash. */
  url: string;
  publisher: Publisher;
  vba: boolean;
}

/** Copies the built add-in to `out`. */
export function writeSite(addIn: string, out: string, { url, publisher, vba }: Site): void {
  const read = (name: string): string => readFileSync(path.join(addIn, name), "utf8");
  const isOffered = ({ name }: { name: string }): boolean => vba || !VBA_FUNCTIONS.includes(name);
  const manifest = read("manifest.xml");
  const developmentUrl = new URL(".", readManifest(manifest).pageUrl).href;
  const script = read(SCRIPT);
  // The manifest names the script, so that name must last. The page loads a copy that no cache can outlive.
  const hashedScript = `main.${createHash("sha256").update(script).digest("hex").slice(0, 20)}.js`;
  const catalog = JSON.parse(read("catalog.json")).filter(isOffered);
  const metadata = JSON.parse(read("functions.json").replaceAll(developmentUrl, () => url));
  const pages = sitePages(catalog, publisher);

  const files = {
    ...pages,
    "index.html": pages["help.html"],
    [hashedScript]: script,
    "taskpane.html": read("taskpane.html")
      .replace(`"${SCRIPT}"`, `"${hashedScript}"`)
      .replace("<title>", vba ? "$&" : `${NO_VBA_MARK}$&`),
    "catalog.json": JSON.stringify(catalog, null, 2),
    "functions.json": JSON.stringify(
      { ...metadata, functions: metadata.functions.filter(isOffered) },
      null,
      2,
    ),
    "manifest.xml": manifest
      .replaceAll(developmentUrl, () => escapeMarkup(url))
      .replace(/(?<=<ProviderName>)[^<]*/, () => escapeMarkup(publisher.name)),
  };
  cpSync(addIn, out, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(out, name), text);
  // Those of an earlier site go too, or a cached page could still load them.
  if (!vba) for (const name of readdirSync(out)) if (VBA_SCRIPT.test(name)) rmSync(path.join(out, name));
}
