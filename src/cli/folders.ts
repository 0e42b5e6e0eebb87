import { fileURLToPath } from "node:url";

// The command runs as lib/cli.js, in a checkout and in an installed package alike.
export const ADD_IN_FOLDER = fileURLToPath(new URL("../dist", import.meta.url));
export const SANDBOX_PAGE_FOLDER = fileURLToPath(new URL("sandbox", import.meta.url));
export const CHECK_WORKER = fileURLToPath(new URL("checkWorker.js", import.meta.url));
