import { once } from "node:events";
import { readFile } from "node:fs/promises";
import type { AddressInfo } from "node:net";
import path from "node:path";
import express, { type RequestHandler } from "express";
import { OFFICE_JS_FOLDERS } from "./manifest";
import { officeJsFolder, readBuiltAddIn } from "./node/builtAddIn";
import { ADD_IN_PATH, CONNECT_SCRIPT, OFFICE_JS_PATH } from "./paths";

const LOOPBACK = "127.0.0.1";

export interface SandboxFolders {
  /** The built sandbox page. */
  page: string;
  /** The built add-in, with its manifest. */
  addIn: string;
}

export interface SandboxServer {
  url: string;
  close(): void;
}

/** Keeps out a web page that points a name of its own at this machine. */
const localNamesOnly: RequestHandler = (request, response, next) => {
  if (["localhost", LOOPBACK].includes(request.hostname)) next();
  else response.sendStatus(403);
};

/** The one change to the add-in: its page takes Microsoft's library from here, with Excel's stand-in ahead of it. */
function hostedHere(html: string): string {
  const local = `<script src="${CONNECT_SCRIPT}"></script><script src="${OFFICE_JS_PATH}`;
  return OFFICE_JS_FOLDERS.reduce((page, folder) => page.replace(`<script src="${folder}`, local), html);
}

/** Port 0 takes any free port. */
export async function serveSandbox(folders: SandboxFolders, port: number): Promise<SandboxServer> {
  const { pageUrl, fileOf } = readBuiltAddIn(folders.addIn);
  const app = express();
  // In any other mode, Express puts stack traces into its error pages.
  app.set("env", "production");
  app.use(localNamesOnly);
  app.get(ADD_IN_PATH + path.posix.basename(pageUrl), (_request, response, next) => {
    readFile(fileOf(pageUrl), "utf8").then((html) => response.send(hostedHere(html)), next);
  });
  app.use(ADD_IN_PATH, express.static(folders.addIn));
  app.use(OFFICE_JS_PATH, express.static(officeJsFolder()));
  app.use(express.static(folders.page));

  const server = app.listen(port, LOOPBACK);
  await once(server, "listening");
  return {
    url: `http://localhost:${(server.address() as AddressInfo).port}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
