import type { InstalledAddIn } from "../host/customFunctions";
import { readManifest } from "../manifest";
import { ADD_IN_PATH } from "../paths";

export interface ServedAddIn extends InstalledAddIn {
  name: string;
  pageUrl: string;
}

async function download(url: string): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The add-in's file ${url} could not be loaded (${response.status}).`);
  return response;
}

/** Reads the add-in the way Excel would, from its manifest onwards, but from the sandbox's own server. */
export async function fetchAddIn(): Promise<ServedAddIn> {
  const manifest = readManifest(await (await download(`${ADD_IN_PATH}manifest.xml`)).text());
  const home = new URL(".", manifest.pageUrl).href;
  const served = (url: string): string => ADD_IN_PATH + url.slice(home.length);
  return {
    name: manifest.name,
    namespace: manifest.namespace,
    pageUrl: served(manifest.pageUrl),
    metadata: await (await download(served(manifest.metadataUrl))).json(),
  };
}
