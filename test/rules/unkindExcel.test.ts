import { describe, expect, it } from "vitest";
import { openWorkbook } from "../support/openWorkbook";
import {
  addRule,
  edit,
  openWithRule,
  rowsOf,
  rulesOf,
  saveDraft,
  viewOf,
  viewsOf,
  whileSuspended,
} from "../support/rules";

const CUBE = { target: "B1", changing: "A1", goal: 50 };
const open = (host, cells = { A1: 3, B1: "=A1^3" }) => openWorkbook({ host, sheets: { Sheet1: cells } });
const failureOf = (excel) => viewOf(excel).status.failed[0].failure.kind;

describe("on a slow model, a goal seek", () => {
  it("never asks for more than one recalculation at a time, from its first sync on", async () => {
    const excel = await open({ recalculationMs: 5000 });
    await addRule(excel, CUBE);
    expect(excel.value("A1")).toBeCloseTo(Math.cbrt(50), 8);
    expect(Math.max(...excel.session.syncs.map(({ writes }) => writes.length))).toBe(1);
  });

  it("solves although one recalculation outlasts the usual wait for a sync", async () => {
    const excel = await open({ recalculationMs: 40_000 });
    await addRule(excel, CUBE);
    expect(excel.value("A1")).toBeCloseTo(Math.cbrt(50), 8);
  });

  it("finds out soon that its target changes by itself", async () => {
    const excel = await open({ recalculationMs: 300 }, { A1: 3, B1: "=A1^2+RAND()" });
    await addRule(excel, CUBE);
    expect([failureOf(excel), excel.counts().rounds < 40]).toEqual(["changesByItself", true]);
  });

  it("solves a running total, though reads are stale and Excel gives no sign", async () => {
    const cells = rowsOf(4, (n) => ({ A: 1, B: `=SUM(A1:A${n})-${3 * n}` }));
    const excel = await open({ recalculationMs: 300, staleReads: true, neverPending: true }, cells);
    await addRule(excel, { target: "B1:B4", changing: "A1:A4", goal: 0 });
    expect(excel.values("A1:A4").flat()).toEqual(Array(4).fill(expect.closeTo(3, 8)));
  });

  it("shows its progress, and stops when told to", async () => {
    const excel = await open({ recalculationMs: 5000 });
    await saveDraft(excel, CUBE);
    await excel.advance(18_000);
    expect(viewOf(excel).status).toMatchObject({ kind: "solving", progress: { trials: 2 } });
    rulesOf(excel).stop();
    await excel.advance(11_000);
    expect([excel.value("A1"), failureOf(excel)]).toEqual([3, "stopped"]);
  });
});

describe("a goal seek", () => {
  it("keeps every row's value when a filter is set in mid-search", async () => {
    const cells = { ...rowsOf(6, (n) => ({ A: n + 0.5, B: `=A${n}^2-D1*${n}` })), A5: "=2+2", D1: 1 };
    const excel = await openWithRule(cells, { target: "B1:B6", changing: "A1:A6", goal: 0 });
    const before = excel.values("A1:A6");
    whileSuspended(excel, () => excel.user.filterOut("2:3"), 2);
    await edit(excel, "D1", -1);
    expect([excel.values("A1:A6"), excel.content("A5")]).toEqual([before, { formula: "=2+2" }]);
  });

  it("finds an edge from beyond it, though reads are stale and Excel gives no sign", async () => {
    const excel = await open({ staleReads: true, neverPending: true }, { A1: 90, B1: "=IF(A1<5,5-A1,0)" });
    await addRule(excel, { ...CUBE, goal: 0 });
    expect(excel.value("A1")).toBe(5);
  });

  it("solves through a circle that iterative calculation settles, and goes quiet", async () => {
    const excel = await open({ iterativeCalculation: true }, { A1: 1, B1: "=A1+C1", C1: "=B1*0.05" });
    await addRule(excel, CUBE);
    expect([viewOf(excel).status.kind, excel.value("A1")]).toEqual(["met", expect.closeTo(47.5, 7)]);
    await edit(excel, "C1", "=B1*0.08");
    expect(excel.value("A1")).toBeCloseTo(46, 7);
    await addRule(excel, {
      ...CUBE,
      kind: "answerTable",
      goal: "D1",
      input: "D1",
      values: "E1",
      answers: "F1",
    });
    await edit(excel, "E1", 200);
    expect(excel.value("F1")).toBeCloseTo(184, 6);
  });

  it("leaves a cell that is formatted as Text alone", async () => {
    const excel = await open({ textFormatStoresText: true });
    await excel.user.format("A1", (range) => range.setNumberFormat("@"));
    await addRule(excel, CUBE);
    expect(excel.counts().writes).toBe(0);
    expect(viewOf(excel).status.kind).toBe("failed");
  });

  it("finds a merged area that begins outside its range", async () => {
    const excel = await open({ mergesNeedFirstCell: true }, { B1: "=E3-3" });
    await excel.user.format("D2:E3", (range) => range.merge());
    await addRule(excel, { ...CUBE, changing: "E3" });
    expect(failureOf(excel)).toBe("merged");
  });

  it("opens in a read-only workbook that refuses every batch sent as a write", async () => {
    const excel = await open({ readOnlyRefusesWriteBatches: true });
    await addRule(excel, CUBE);
    excel.workbook.readOnly = true;
    await excel.reopen();
    expect([rulesOf(excel).getState().error, viewOf(excel).status.kind]).toEqual([undefined, "met"]);
  });

  it("shares batches where a second new setting in one batch is refused", async () => {
    const excel = await open(
      { newSettingFailsAfter: "anyChange" },
      { ...rowsOf(2, (n) => ({ A: 1, B: `=A${n}*D1` })), D1: 2 },
    );
    for (const n of [1, 2]) await addRule(excel, { target: `B${n}`, changing: `A${n}`, goal: 8 * n });
    await edit(excel, "D1", 4);
    expect([excel.values("A1:A2").flat(), ...viewsOf(excel).map(({ status }) => status.kind)]).toEqual([
      [2, 4],
      "met",
      "met",
    ]);
  });
});
