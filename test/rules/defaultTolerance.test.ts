import { describe, expect, it } from "vitest";
import { createWorkbook } from "../support/openWorkbook";
import { edit, openWithRule, rowsOf, viewOf } from "../support/rules";

const FLOORED = { A1: 1, C1: 10, B1: "=IF(C1>2*A1,C1-2*A1,0)" };

/** A rule as version 1 stored it, with no read-back. */
async function openVersion1(cells, goal) {
  const excel = await createWorkbook({ sheets: { Sheet1: cells } });
  const rule = {
    version: 1,
    id: "old",
    created: 1,
    name: "",
    paused: false,
    labels: {},
    kind: "goalSeek",
    goal,
    resetValue: 0,
    alwaysReset: false,
    once: false,
  };
  excel.workbook.settings.set("backsolve.rule.old", JSON.stringify(rule));
  for (const [role, cell] of [
    ["target", "$B$1"],
    ["changing", "$A$1"],
  ])
    excel.workbook.names.define({
      name: `_Backsolve_old_${role}`,
      formula: `=Sheet1!${cell}`,
      visible: false,
    });
  await excel.start();
  return excel;
}

describe("with no tolerance, a goal seek", () => {
  it("of version 1 is not rewritten by opening the file, and is refined once its target moves", async () => {
    const excel = await openVersion1({ A1: 1.4142136, C1: 2, B1: "=A1^2-C1" }, 0);
    expect([
      excel.session.syncs.some(({ writes }) => writes.length > 0),
      excel.workbook.settings.size,
    ]).toEqual([false, 1]);
    expect(viewOf(excel).status.kind).toBe("met");
    await edit(excel, "C1", 2.0000001);
    expect(excel.value("A1")).toBeCloseTo(Math.sqrt(2.0000001), 9);
  });

  it("of version 1 that is plainly off is not called met, and is solved at the first edit", async () => {
    const excel = await openVersion1({ A1: 0, B1: "=4*A1^3" }, 3.2e-11);
    expect([excel.value("A1"), viewOf(excel).status.kind]).toEqual([0, "outOfDate"]);
    await edit(excel, "K1", 1);
    expect(excel.value("A1")).toBe(0.0002);
  });

  it("of version 1 that lies beyond an edge goes there once its model is edited", async () => {
    const excel = await openVersion1({ ...FLOORED, A1: 7 }, 0);
    await edit(excel, "K1", 1);
    expect([excel.value("A1"), excel.counts().syncs]).toEqual([7, 1]);
    await edit(excel, "C1", 6);
    expect(excel.value("A1")).toBe(3);
  });

  it("is solved again if the model was edited, however little, while the add-in was not running", async () => {
    const excel = await openWithRule({ A1: 1, C1: 7, B1: "=(A1-C1)*1E-12" }, { goal: 0 });
    excel.kill();
    await excel.user.type("C1", 8);
    await excel.reopen();
    expect(excel.value("A1")).toBe(8);
  });

  it("leaves a column alone when a row is inserted, also after reopening", async () => {
    const excel = await openWithRule(
      rowsOf(4, (n) => ({ A: 1, B: `=A${n}^2-${n + 1}` })),
      { target: "B1:B4", changing: "A1:A4", goal: 0 },
    );
    excel.resetCounts();
    await excel.user.changeRows("2:2", "insertRows");
    await excel.settle();
    await excel.reopen();
    expect([excel.counts().writes, viewOf(excel).status]).toEqual([0, { kind: "met", cells: 4 }]);
  });

  it("follows an edge after reopening, and is left alone by other edits", async () => {
    const excel = await openWithRule(FLOORED, { goal: 0 });
    excel.resetCounts();
    await excel.reopen();
    await excel.user.type("K1", 1);
    await excel.settle();
    expect([excel.counts().writes, viewOf(excel).status.alsoMet]).toEqual([0, "larger"]);
    await edit(excel, "C1", 6);
    expect(excel.value("A1")).toBe(3);
  });

  it("follows an edge that a named constant moves", async () => {
    const excel = await openWithRule(FLOORED, { goal: 0 });
    await excel.user.defineName("Loan", "=10");
    await edit(excel, "C1", "=Loan");
    await excel.user.defineName("Loan", "=4");
    await edit(excel, "K1", 1);
    expect(excel.value("A1")).toBe(2);
  });

  it("lives with noise that is too small to matter, and goes quiet", async () => {
    const excel = await openWithRule({ A1: 1, B1: "=A1*3-12+RAND()*1E-8" }, { goal: 0 });
    expect([excel.value("A1"), viewOf(excel).status.kind]).toEqual([expect.closeTo(4, 6), "met"]);
  });

  it("goes quiet when its target follows the clock, beside a volatile function", async () => {
    const cells = { A1: 1, B1: "=A1-NOW()*1E5", H1: '=UDF.SHEETOFFSET(0,"A1")' };
    const excel = await openWithRule(cells, { goal: 0 }, "web");
    await excel.user.type("K1", 1);
    expect(await excel.goesQuietWithin(600_000)).toBe(true);
  });

  it("refuses at once more rows that depend on each other than it can solve", async () => {
    const cells = rowsOf(1001, (n) => ({ A: 0, B: n > 1 ? `=A${n}+A${n - 1}/2-1` : "=A1-1" }));
    const excel = await openWithRule(cells, { target: "B1:B1001", changing: "A1:A1001", goal: 0 });
    expect(viewOf(excel).status.failed[0].failure).toEqual({ kind: "tooManyCoupled", cells: 1001 });
    expect([excel.counts().rounds <= 2, excel.value("A1001")]).toEqual([true, 0]);
  });
});
