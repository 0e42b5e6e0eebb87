import { Sandbox } from "../../src/sandbox/node/sandbox";
import { runSeekCase } from "../cases/seekCase";
import { rulesOf, saveDraft, viewOf } from "../support/addIn";
import { builtAddIn } from "../support/builtAddIn";
import { printBesideLibreOffice } from "./goalSeekComparison";
import defaults from "./models/seek-default.json";
import models from "./models/seek.json";

const family = (name) => models.filter((model) => model.family === name);

function percentile(values, share) {
  return [...values].sort((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

const spread = (values) => `${percentile(values, 0.5)} / ${percentile(values, 0.95)}`;

async function each(items, measure) {
  const results = [];
  for (const item of items) results.push(await measure(item));
  return results;
}

/** A column of loans, each with its own principal, term and payment, and a rate to find. */
function loans(rows) {
  const cells = {};
  for (let row = 1; row <= rows; row += 1) {
    const [principal, months, rate] = [
      50_000 + ((row * 397) % 400_000),
      120 + 12 * (row % 21),
      0.02 + (row % 97) / 1000,
    ];
    const payment = (principal * rate) / 12 / (1 - (1 + rate / 12) ** -months);
    cells[`A${row}`] = 0;
    cells[`B${row}`] = `=-PMT(A${row}/12,${months},${principal})-${payment.toFixed(2)}`;
  }
  return { cells, changing: `A1:A${rows}`, target: `B1:B${rows}`, goal: 0, tolerance: 1e-6 };
}

async function printCounts() {
  const groups = {
    practical: family("practical"),
    "after an edit": family("edit"),
    "no tolerance": defaults.filter((model) => ["plain", "scaled"].includes(model.family)),
    "no tolerance, after an edit": family("edit").map((model) => ({ ...model, tolerance: undefined })),
    impossible: family("impossible"),
    "1,000 rows": [loans(1000)],
  };
  const table = {};
  for (const [name, cases] of Object.entries(groups)) {
    const results = await each(cases, runSeekCase);
    table[name] = {
      solved: `${results.filter(({ solved }) => solved).length} of ${cases.length}`,
      rounds: spread(results.map(({ rounds }) => rounds)),
      recalculations: spread(results.map(({ recalcs }) => recalcs)),
      "other syncs": spread(results.map(({ syncs, rounds }) => syncs - rounds)),
    };
  }
  const { syncs, recalcs } = await runSeekCase({ ...family("practical")[0], edit: { Z1: 1 } });
  console.log("Goal seek, median / p95");
  console.table(table);
  console.log(`An unrelated edit: ${recalcs} writes, ${syncs} sync\n`);
}

/** The simplest goal seek that an add-in could have: the secant method, one trial per sync. */
function secant({ changing, target, goal, tolerance }) {
  return async (context) => {
    const sheet = context.workbook.worksheets.getItem("Sheet1");
    async function sample(x?) {
      if (x !== undefined) sheet.getRange(changing).values = [[x]];
      const [input, output] = [changing, target].map((address) => sheet.getRange(address).load("values"));
      await context.sync();
      return { x: input.values[0][0], miss: output.values[0][0] - goal };
    }
    let [last, before] = [await sample(), undefined];
    for (let trials = 0; Math.abs(last.miss) > tolerance && trials < 100; trials += 1) {
      const x = before
        ? last.x - (last.miss * (last.x - before.x)) / (last.miss - before.miss)
        : last.x * 1.01 || 0.01;
      if (!Number.isFinite(x)) break;
      [before, last] = [last, await sample(x)];
    }
    return Math.abs(last.miss) <= tolerance;
  };
}

/** The simulated waits plus the real work, from an edit until the answer is known to hold. */
async function timeToAnswer(model, latencyMs, method) {
  const excel = await Sandbox.create(builtAddIn, { sheets: { Sheet1: model.cells } });
  await excel.start();
  const { target, changing, goal, tolerance } = model;
  await saveDraft(excel, { target, changing, goal, tolerance, once: method === "secant" });
  await excel.settle();
  await excel.advance(1000);
  excel.session.latencyMs = latencyMs;
  const now = () => excel.clock.now + performance.now();

  const began = now();
  let answer;
  if (method === "Backsolve") {
    const isDone = () => ["met", "failed"].includes(viewOf(excel).status.kind);
    answer = new Promise((resolve) =>
      rulesOf(excel).subscribe(() => isDone() && resolve(viewOf(excel).status.kind === "met")),
    );
  }
  for (const [address, value] of Object.entries(model.edit)) await excel.user.type(address, value);
  const solved = await excel.until(answer ?? excel.window.Excel.run(secant(model)));
  const ms = now() - began;
  excel.dispose();
  return solved ? Math.round(ms) : Infinity;
}

async function printLatency() {
  const table = {};
  for (const method of ["Backsolve", "secant"]) {
    table[method] = {};
    for (const latencyMs of [5, 150]) {
      const times = await each(family("edit"), (model) => timeToAnswer(model, latencyMs, method));
      table[method][`${latencyMs} ms latency`] = spread(times);
      table[method].solved = `${times.filter(Number.isFinite).length} of ${times.length}`;
    }
  }
  console.log("Milliseconds from edit to answer, median / p95");
  console.table(table);
}

function heapInUse() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** The add-in's share is what remains when the time inside the sandbox's workbook is taken off. */
async function measureColumn(rows) {
  const { cells, ...rule } = loans(rows);
  const excel = await Sandbox.create(builtAddIn, { sheets: { Sheet1: cells } });
  await excel.start();
  const { workbook } = excel;
  const actAs = workbook.actAs.bind(workbook);
  let workbookMs = 0;
  workbook.actAs = (...args) => {
    const began = performance.now();
    return actAs(...args).finally(() => (workbookMs += performance.now() - began));
  };
  const began = performance.now();
  const { id } = await saveDraft(excel, rule);
  await excel.settle();
  const totalMs = performance.now() - began;
  const [{ rounds }, { sentence }, withRule] = [excel.counts(rule.changing), viewOf(excel), heapInUse()];
  const [addInMs, sandboxMs] = [totalMs - workbookMs, workbookMs].map(Math.round);
  await excel.until(rulesOf(excel).remove(id));
  await excel.settle();
  const megabytes = Number(((withRule - heapInUse()) / 1e6).toFixed(1));
  excel.dispose();
  return {
    sentence,
    rounds,
    "add-in ms": addInMs,
    "sandbox ms": sandboxMs,
    "MB held by the rule": megabytes,
  };
}

export async function benchGoalSeek() {
  await printCounts();
  await printBesideLibreOffice();
  await printLatency();
  console.log("A column of loans");
  console.table({ "1,000 rows": await measureColumn(1000), "10,000 rows": await measureColumn(10_000) });
}
