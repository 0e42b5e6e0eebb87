import { existsSync } from "node:fs";
import { Command, InvalidArgumentError } from "commander";
import { Checker } from "./check/checker";
import { filesToCheck } from "./check/files";
import { exitCodeOf, type Result } from "./check/result";
import { describe, printable, total } from "./check/text";
import { CHECK_WORKER } from "./folders";

const DEFAULT_TIMEOUT_SECONDS = 300;
const MAX_TIMEOUT_SECONDS = 86_400;
const CANNOT_CHECK = 2;

interface Options {
  json?: boolean;
  timeout: number;
  with?: string[];
}

function parseSeconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= MAX_TIMEOUT_SECONDS) return Number(text);
  throw new InvalidArgumentError(`Give a number of seconds above 0, up to ${MAX_TIMEOUT_SECONDS}.`);
}

function addCodeFile(file: string, earlier: string[] = []): string[] {
  if (existsSync(file)) return [...earlier, file];
  throw new InvalidArgumentError("There is no such file.");
}

/** A terminal gets one line that changes, and a log gets a line for each file. */
function startProgress(label: string): { show(stage: string): void; end(): void } {
  const { stderr } = process;
  const rewrite = (text: string): void => {
    if (!stderr.isTTY) return;
    stderr.cursorTo(0);
    stderr.write(printable(text).slice(0, (stderr.columns || 80) - 1));
    stderr.clearLine(1);
  };
  if (stderr.isTTY) rewrite(label);
  else console.error(printable(label));
  return { show: (stage) => rewrite(`${label}  ${stage}`), end: () => rewrite("") };
}

async function check(
  places: string[],
  { json, timeout, with: codeFiles = [] }: Options,
  command: Command,
): Promise<void> {
  const files = filesToCheck(places, codeFiles.length > 0);
  if (files.length === 0) {
    command.error(`error: there is no macro workbook in ${places.join(", ")}.`, { exitCode: CANNOT_CHECK });
  }
  const checker = new Checker(CHECK_WORKER, timeout);
  process.once("exit", () => checker.stop());
  // By default these end the program without its "exit" event, and a busy checker would run on.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(CANNOT_CHECK));

  const results: Result[] = [];
  for (const file of files) {
    const progress = startProgress(`[${results.length + 1}/${files.length}] ${file}`);
    const result = await checker.check({ file, codeFiles }, progress.show);
    progress.end();
    results.push(result);
    if (!json) console.log(files.length > 1 ? `${describe(result)}\n` : describe(result));
  }
  checker.stop();
  if (json) console.log(JSON.stringify(results, null, 2));
  else if (files.length > 1) console.log(total(results));
  process.exitCode = exitCodeOf(results);
}

export const checkCommand = new Command("check")
  .description(
    "Say what Convert would make of macro workbooks, and compare with Excel's saved values. No file is changed.",
  )
  .argument("<files...>", "workbooks, files of VBA code, or folders to search")
  .option("--json", "print the results as JSON")
  .option(
    "--with <file>",
    "an .xlam, .bas or .cls file that the workbooks call; may be repeated",
    addCodeFile,
  )
  .option("--timeout <seconds>", "the time allowed for each file", parseSeconds, DEFAULT_TIMEOUT_SECONDS)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : CANNOT_CHECK))
  .action(check);
