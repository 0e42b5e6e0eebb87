import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { contactLink, DEFAULT_PUBLISHER } from "../site/publisher";
import { ADD_IN_FOLDER } from "./folders";
import { writeSite } from "./writeSite";

/** The manifest's limit. */
const MAX_NAME_LENGTH = 125;

interface Options {
  url: string;
  out: string;
  publisher: string;
  contact?: string;
  vba: boolean;
}

function parseUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:")
    throw new InvalidArgumentError("Office loads add-ins only from https:// addresses.");
  if (url.username || url.password || url.search || url.hash) {
    throw new InvalidArgumentError("Give only a host and a path: no user name, ? or #.");
  }
  return url.origin + url.pathname.replace(/\/*$/, "/");
}

function parsePublisher(text: string): string {
  const name = text.trim();
  if (name && name.length <= MAX_NAME_LENGTH && !/\p{Cc}/u.test(name)) return name;
  throw new InvalidArgumentError(`A name is one line of 1 to ${MAX_NAME_LENGTH} characters.`);
}

function parseContact(text: string): string {
  if (contactLink(text)) return text;
  throw new InvalidArgumentError("Give an email address or an https:// address.");
}

/** Names that start with a dot, such as .git, are the host's own, and a site has none. */
function holdsOtherFiles(folder: string): boolean {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => !name.startsWith(".")) : [];
  const isEarlierSite = names.includes("index.html") && names.includes("functions.json");
  return names.length > 0 && !isEarlierSite;
}

function write({ url, out, publisher, contact, vba }: Options, command: Command): void {
  const folder = path.resolve(out);
  try {
    if (holdsOtherFiles(folder))
      command.error(`error: ${folder} holds other files. Choose an empty or a new folder.`);
    writeSite(ADD_IN_FOLDER, folder, { url, publisher: { name: publisher, contact }, vba });
  } catch (error) {
    command.error(`error: the site could not be written to ${folder}. ${(error as Error).message}`);
  }
  console.log(`Wrote the site to ${folder}\nServe it at ${url} and give Excel its manifest.xml.`);
  if (!contact) console.log("Its support page names no one. For the store, add --publisher and --contact.");
}

export const siteCommand = new Command("site")
  .description("Write the add-in, its manifest and its pages for any static host.")
  .requiredOption("--url <address>", "the https address at which the folder will be served", parseUrl)
  .requiredOption("--out <folder>", "a new or empty folder, or an earlier site")
  .option(
    "--publisher <name>",
    "the name in the manifest and on the pages",
    parsePublisher,
    DEFAULT_PUBLISHER.name,
  )
  .option("--contact <address>", "an email or https address for support", parseContact)
  .option("--no-vba", "leave out UDF.VBA, and all that runs or edits a workbook's own code")
  .action(write);
