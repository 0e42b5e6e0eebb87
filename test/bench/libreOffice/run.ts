import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const succeeds = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;

/** Runs a script of this folder with JSON in and out. Undefined where LibreOffice or its Python bridge is missing. */
export function runInLibreOffice<Output>(script: string, input: unknown): Output | undefined {
  const python = ["python3", "/usr/bin/python3"].find((each) => succeeds(each, "-c", "import uno"));
  if (process.platform !== "linux" || !python || !succeeds("soffice", "--version")) return undefined;
  const path = fileURLToPath(new URL(script, import.meta.url));
  const { status, stdout, stderr } = spawnSync(python, ["-B", path], {
    input: JSON.stringify(input),
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${script} failed:\n${stderr}`);
  return JSON.parse(stdout);
}
