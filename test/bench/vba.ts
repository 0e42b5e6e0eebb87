// The interpreter beside LibreOffice Basic and plain JavaScript. Alone: `npx tsx test/bench/vba.ts`.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { runInThisContext } from "node:vm";
import { buildSync } from "esbuild";
import type * as Interpreter from "../../src/vba/project";
import { runInLibreOffice } from "./libreOffice/run";
import { processorTime } from "./processorTime.js";
import { benchmarks } from "./vba/twins.js";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const CODE = readFileSync(here("vba/bench.bas"), "utf8");

/** Bundled, as it is in the add-in: tsx would wrap every closure to keep its name. Each load starts cold. */
function interpreterLoader(): () => typeof Interpreter {
  const { outputFiles } = buildSync({
    entryPoints: [here("../../src/vba/project.ts")],
    bundle: true,
    write: false,
    minify: true,
    target: "es2022",
    globalName: "vba",
  });
  let loads = 0;
  return () => runInThisContext(`(() => { ${outputFiles[0].text}; return vba; })() // ${loads++}`);
}

function caller({ compileProject }: typeof Interpreter, code: string) {
  const project = compileProject([{ name: "Bench", kind: "standard", code }]);
  return (name: string, argument: number): number => {
    const outcome = project.call(project.find(name), [argument], { milliseconds: Infinity });
    if (!outcome.ok) throw new Error(`${name}: ${outcome.error.description}`);
    return outcome.value.value ?? outcome.value;
  };
}

const ms = (value: number) => `${value.toFixed(1)} ms`;
const row = (label: string, ...figures: string[]) =>
  console.log(`  ${label.padEnd(16)}${figures.map((figure) => figure.padStart(14)).join("")}`);

function checkResult(name: string, result: number, expected: number): void {
  if (!(Math.abs(result - expected) <= 1e-9 * Math.abs(expected))) {
    throw new Error(`${name} gave ${result}, and its twin ${expected}.`);
  }
}

async function benchSpeed(interpreter: typeof Interpreter): Promise<void> {
  console.log("VBA, in processor time: the mean of 10 runs after one to warm up; LibreOffice's best of 2");
  const call = caller(interpreter, CODE);
  const peer = runInLibreOffice<{ result: number; ms: number }[]>("basic.py", {
    code: CODE,
    calls: benchmarks,
    runs: 2,
  });
  row("", "Backsolve", "JavaScript", "LibreOffice", "Speed-up");
  let logOfProduct = 0;
  for (const [at, { name, twin, argument }] of benchmarks.entries()) {
    const expected = twin(argument);
    const ours = await processorTime(() => checkResult(name, call(name, argument), expected), 10);
    const plain = await processorTime(() => twin(argument), 10);
    if (!peer) {
      row(name, ms(ours), ms(plain));
      continue;
    }
    checkResult(`${name} in LibreOffice`, peer[at].result, expected);
    logOfProduct += Math.log(peer[at].ms / ours);
    row(name, ms(ours), ms(plain), ms(peer[at].ms), (peer[at].ms / ours).toFixed(0));
  }
  if (peer) row("Geometric mean", "", "", "", Math.exp(logOfProduct / benchmarks.length).toFixed(0));
  else console.log("  To compare with LibreOffice, install libreoffice-calc and python3-uno on Linux.");
}

/** Copies of the five functions under new names, and one function that calls them all. */
function moduleOf(lines: number): string {
  const copies = Math.round(lines / (CODE.split("\n").length + benchmarks.length));
  const names = new RegExp(`\\b(${[...benchmarks.map(({ name }) => name), "Letters"].join("|")})\\b`, "g");
  const numbers = Array.from({ length: copies }, (_, copy) => copy);
  const calls = numbers.flatMap((copy) => benchmarks.map(({ name }) => `All = All + ${name}${copy}(n)`));
  const functions = numbers.map((copy) => CODE.replace(names, `$1${copy}`));
  return [...functions, "Function All(n As Long)", ...calls, "End Function"].join("\n");
}

async function benchFirstResult(load: () => typeof Interpreter): Promise<void> {
  console.log("From text to the first result, on a cold interpreter, for a call that reaches every line");
  row("", "Best wait", "All threads");
  for (const lines of [900, 9000]) {
    const code = moduleOf(lines);
    let wait = Infinity;
    const time = await processorTime(() => {
      const start = performance.now();
      caller(load(), code)("All", 1);
      wait = Math.min(wait, performance.now() - start);
    }, 3);
    row(`${code.split("\n").length} lines`, ms(wait), ms(time));
  }
}

export async function benchVba(): Promise<void> {
  const load = interpreterLoader();
  await benchSpeed(load());
  await benchFirstResult(load);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await benchVba();
