// Prints the figures in docs/convert.md. Usage: npx tsx test/convert/measure.ts [FORMULAS]
import { Sandbox } from "../../src/sandbox/node/sandbox";
import { builtAddIn } from "../support/builtAddIn";
import { convert, revert, scan } from "./support";

const count = Number(process.argv[2] ?? 100_000);
const excel = await Sandbox.create(builtAddIn, { profile: "web" });
await excel.start();
// The engine walks all its formulas after each chunk, which takes minutes and says nothing about Excel.
excel.workbook.calculation.settle = async () => undefined;
await excel.user.paste(
  "A1",
  Array.from({ length: count }, (_, row) => [`item ${row}`, `=GetNumeric(A${row + 1})`]),
);

let largest = 0;
const sync = excel.session.sync.bind(excel.session);
excel.session.sync = async (request, flags) => {
  const response = await sync(request, flags);
  largest = Math.max(largest, request.length, String(response).length);
  return response;
};

async function measure<T extends { summary: string }>(step: string, run: () => Promise<T>) {
  excel.resetCounts();
  largest = 0;
  const start = process.cpuUsage();
  const result = await run();
  const seconds = (process.cpuUsage(start).user / 1e6).toFixed(1);
  console.log(
    `${step}: ${excel.counts().syncs} syncs, at most ${Math.round(largest / 1000)} KB, ${seconds} s. ${result.summary}`,
  );
  return result;
}

await measure("Scan", () => scan(excel));
await measure("Convert", () => convert(excel));
await measure("Revert", () => revert(excel));
excel.dispose();
