import { openStory, playStep } from "../cases/storyCase";
import stories from "../cases/stories.json";
import { rowsOf } from "../support/cells";

/** Plays a story, and resolves with what its last step cost. */
async function lastStepOf(story) {
  const excel = await openStory(story);
  try {
    let seen;
    for (const step of story.steps) seen = await playStep(excel, step);
    return seen;
  } finally {
    excel.dispose();
  }
}

const story = (id) => stories.find((each) => each.id === id);

/** Independent rules that all depend on D1. */
function manyRules(count) {
  const numbers = Array.from({ length: count }, (_, at) => at + 1);
  const [first] = Object.values(story("one-edit-unsettles-20-rules").stored.settings);
  const names = numbers.flatMap((n) => [
    [`_Backsolve_r${n}_target`, `=Sheet1!$B$${n}`],
    [`_Backsolve_r${n}_changing`, `=Sheet1!$A$${n}`],
  ]);
  const settings = numbers.map((n) => [`backsolve.rule.r${n}`, { ...first, id: `r${n}`, created: n }]);
  return {
    sheets: {
      Sheet1: { ...rowsOf(count, (n) => ({ A: 2, B: `=A${n}^3-$D$1*C${n}`, C: 1 + n / 50 })), D1: 8 },
    },
    stored: { names: Object.fromEntries(names), settings: Object.fromEntries(settings) },
    steps: [{ type: { D1: 8.2 } }, { type: { D1: 9 } }],
  };
}

const LOG = {
  sheets: { Sheet1: {} },
  steps: [
    { fill: ["A1:B10000", "open"] },
    { rule: { kind: "timestamp", watched: "A:B", stamp: "C" } },
    { type: { B5000: "done" } },
  ],
};

/** The heap holds the sandbox too, so what that keeps of past edits is dropped before each measurement. */
async function printMemory() {
  const cells = { A1: 1, B1: "=A1^3-D1", A2: 1, B2: "=MAX(0,D1-A2)", D1: 8, H1: '=UDF.SHEETOFFSET(1,"A1")' };
  const excel = await openStory({ sheets: { Sheet1: cells, Two: { A1: 1 } } });
  for (const n of [1, 2]) await playStep(excel, { rule: { target: `B${n}`, changing: `A${n}`, goal: 0 } });
  await playStep(excel, { rule: { kind: "timestamp", watched: "D1", stamp: "E" } });
  const heap = {};
  for (let edits = 1; edits <= 1000; edits += 1) {
    await playStep(excel, { type: { D1: 8 + edits } });
    if (edits % 250 > 0) continue;
    excel.resetCounts();
    globalThis.gc();
    heap[`${edits} edits`] = `${(process.memoryUsage().heapUsed / 1e6).toFixed(1)} MB`;
  }
  excel.dispose();
  console.log("Heap, sandbox included, with two goal seeks, a timestamp rule and a volatile function");
  console.table(heap);
}

export async function benchRules() {
  const table = {};
  const rows = {
    "One edit unsettles 20 rules": manyRules(20),
    "One edit unsettles 200 rules": manyRules(200),
    "An edit at 5 ms latency, beside a volatile function": story("unrelated-volatile-function"),
    "An unrelated edit beside 10 failed rules": story("unrelated-edit-beside-failed-rules"),
    "An impossible goal through a function": story("impossible-goal-through-a-function"),
    "One edit under a timestamp rule on 20,000 cells": LOG,
  };
  for (const [name, each] of Object.entries(rows)) {
    const { syncs, actions, cellsRead, writeMs } = await lastStepOf(each);
    table[name] = { syncs, actions, "cells read": cellsRead, "ms to the last write": Math.round(writeMs) };
  }
  console.log("The rule engine, by the sandbox's counts and clock");
  console.table(table);
  await printMemory();
}
