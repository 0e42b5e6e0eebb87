import { setTimeout as pause } from "node:timers/promises";
import { Sandbox } from "../../src/sandbox/node/sandbox";
import { builtAddIn } from "../support/builtAddIn";
import { addVba } from "../support/vba";

const CODE = `Function Typed(x As Double, y As Double) As Double
    Typed = x * y
End Function
Function Untyped(x, y)
    Untyped = x * y
End Function`;

/** The catalog's function shows what the sandbox itself costs for as many calls. */
const CALLS = {
  "As Double": (n: number) => `=UDF.VBA("Typed",A${n},B${n})`,
  "Variant (Ranges)": (n: number) => `=UDF.VBA("Untyped",A${n},B${n})`,
  "UDF.ADDARGUMENTS": (n: number) => `=UDF.ADDARGUMENTS(A${n},B${n})`,
};

/** Some of a closed workbook is let go only after a timer. */
async function heapMegabytes(): Promise<number> {
  for (let pass = 0; pass < 3; pass++) {
    await pause(200);
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed / 2 ** 20;
}

async function measure(formulaFor: (n: number) => string, calls: number) {
  const excel = await Sandbox.create(builtAddIn);
  await excel.start();
  await addVba(excel, CODE);
  const rows = Array.from({ length: calls }, (_, index) => index + 1);
  await excel.user.enter({ A1: rows.map((n) => [n, n % 3]), E1: [[{ formula: formulaFor(1) }]] });
  await excel.settle();
  excel.resetCounts();
  const [heap, start] = [await heapMegabytes(), process.cpuUsage()];
  await excel.user.enter({ C1: rows.map((n) => [{ formula: formulaFor(n) }]) });
  await excel.settle();
  const { user, system } = process.cpuUsage(start);
  const figures = {
    syncs: excel.counts().syncs,
    ms: (user + system) / 1000,
    megabytes: (await heapMegabytes()) - heap,
  };
  if (excel.values(`C1:C${calls}`).some(([value]) => typeof value !== "number"))
    throw new Error("A call failed.");
  excel.dispose();
  return figures;
}

export async function benchOwnFunctions(): Promise<void> {
  console.log("From 1,000 to 10,000 calls that use only their arguments, the sandbox's own work included:");
  console.log("syncs (wanted: 5 or fewer), processor time, heap kept (in step: a ratio near 10)");
  await measure(CALLS["Variant (Ranges)"], 1000);
  for (const [name, formulaFor] of Object.entries(CALLS)) {
    const [few, many] = [await measure(formulaFor, 1000), await measure(formulaFor, 10_000)];
    const growth = (figure: "ms" | "megabytes", unit: string) =>
      [few, many].map((size) => `${size[figure].toFixed(1)} ${unit}`.padStart(11)).join("") +
      (many[figure] / few[figure]).toFixed(1).padStart(6);
    console.log(
      `  ${name.padEnd(18)}${few.syncs}, ${many.syncs}${growth("ms", "ms")}${growth("megabytes", "MB")}`,
    );
  }
}
