// The process that `backsolve check` hands each file to. It is built apart, as lib/checkWorker.js, with Univer in it.
import { readBuiltAddIn } from "../../sandbox/node/builtAddIn";
import { ADD_IN_FOLDER } from "../folders";
import { checkFile } from "./checkFile";
import type { Reply, Request } from "./result";

const addIn = readBuiltAddIn(ADD_IN_FOLDER);
const send = (reply: Reply): void => void process.send?.(reply);

process.on("message", async (request: Request) => {
  send({ result: await checkFile(addIn, request, (progress) => send({ progress })) });
});
process.on("disconnect", () => process.exit());
