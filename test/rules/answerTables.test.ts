import { describe, expect, it } from "vitest";
import {
  edit,
  openWithRule,
  PROFILES,
  rowsOf,
  rulesOf,
  saveDraft,
  addRule,
  viewOf,
  whileSuspended,
} from "../support/rules";

/** The side of a box of volume C3 and height C1. */
const BOX = { A1: 1, C1: 2, C2: 1, C3: 36, B1: "=A1^2*C1*C2", E1: 1, E2: 4, E3: 9 };
const TABLE = {
  kind: "answerTable",
  target: "B1",
  changing: "A1",
  goal: "C3",
  input: "C1",
  values: "E1:E3",
  answers: "F1:F3",
};

const openTable = (cells = {}, fields = {}, profile?) =>
  openWithRule({ ...BOX, ...cells }, { ...TABLE, ...fields }, profile);
const answers = (excel) => excel.values("F1:F3").flat();
const failures = (excel) =>
  [...viewOf(excel).status.failed].map(({ index, failure }) => [index, failure.kind]);

describe("an answer table", () => {
  it.each(PROFILES)("follows its model under %s, and leaves it as it was", async (profile) => {
    const excel = await openTable({}, {}, profile);
    await edit(excel, "C3", 144);
    expect([answers(excel), excel.value("A1"), excel.value("C1")]).toEqual([[12, 6, 4], 1, 2]);
  });

  it("varies the goal's own cell, also where reads are stale", async () => {
    const excel = await openTable({ C1: 1 }, { input: "C3" }, "stale");
    expect([answers(excel), excel.value("C3")]).toEqual([[1, 2, 3], 36]);
  });

  it("is not worked out again for its own input, an unrelated edit or a reopening", async () => {
    const excel = await openTable();
    for (const address of ["C1", "A1", "K9"]) {
      await edit(excel, address, 7);
      expect(excel.counts().writes).toBe(0);
    }
    await excel.reopen();
    expect([excel.counts().writes, viewOf(excel).status.kind]).toEqual([0, "met"]);
  });

  it("overwrites only its own answers, also after reopening and after the rule is edited", async () => {
    const excel = await openTable({ F1: "Side" });
    await excel.reopen();
    await edit(excel, "F2", 77);
    await saveDraft(excel, { ...viewOf(excel).draft, goal: 144 }, viewOf(excel).id);
    await excel.settle();
    expect(answers(excel)).toEqual(["Side", 77, 4]);
    expect(failures(excel)).toEqual([
      [0, "answerCellTaken"],
      [1, "answerCellTaken"],
    ]);
    await edit(excel, "F2", null);
    expect(answers(excel)).toEqual(["Side", 6, 4]);
  });

  it("clears the answer for a value that is cleared, and shows #N/A for one that is no number", async () => {
    const excel = await openTable();
    await edit(excel, "E1", null);
    await edit(excel, "E2", "soon");
    expect([answers(excel), failures(excel)]).toEqual([
      [null, { error: "#N/A" }, 2],
      [[1, "noScenarioValue"]],
    ]);
  });

  it("can wait for a request", async () => {
    const excel = await openTable({}, { onRequest: true });
    await edit(excel, "C3", 144);
    expect([answers(excel), viewOf(excel).status.kind]).toEqual([[6, 3, 2], "outOfDate"]);
    rulesOf(excel).solveNow(viewOf(excel).id);
    await excel.settle();
    expect(answers(excel)).toEqual([12, 6, 4]);
  });

  it("shares its changing cell with a live rule", async () => {
    const excel = await openTable();
    await addRule(excel, { target: "B1", changing: "A1", goal: "C3" });
    await edit(excel, "C3", 144);
    expect([answers(excel), excel.value("A1")]).toEqual([[12, 6, 4], expect.closeTo(Math.sqrt(72), 8)]);
  });

  it("keeps a value that is typed into its input in mid-run", async () => {
    const excel = await openTable();
    whileSuspended(excel, () => excel.user.type("C1", 55), 2);
    await edit(excel, "C3", 100);
    expect([excel.value("C1"), excel.value("A1"), excel.value("F2")]).toEqual([55, 1, 5]);
  });

  it("works through a worksheet function, and refuses a model that changes by itself", async () => {
    const excel = await openTable({ B1: '=UDF.STATFUNCTION(A1:A1,"SUM")*C1' });
    expect(answers(excel)).toEqual([36, 9, 4]);
    await edit(excel, "B1", "=A1*C1+RAND()");
    expect(failures(excel).map(([, kind]) => kind)).toEqual(Array(3).fill("changesByItself"));
  });

  it("solves 400 scenarios in 15 rounds, and refuses more", async () => {
    const cells = {
      ...rowsOf(21, (n) => ({ E: n })),
      ...Object.fromEntries([..."GHIJKLMNOPQRSTUVWXYZ"].map((column, at) => [`${column}30`, at + 1])),
    };
    const grid = { values: "E1:E20", secondInput: "C2", secondValues: "G30:Z30", answers: "G1:Z20" };
    const excel = await openTable(cells, grid);
    expect(excel.counts().rounds).toBeLessThanOrEqual(15);
    expect([excel.value("Z20"), excel.value("H3")]).toEqual([0.3, expect.closeTo(Math.sqrt(6), 8)]);
    const { problems } = await saveDraft(excel, { ...TABLE, ...grid, values: "E1:E21", answers: "G41:Z61" });
    expect(problems.answers).toBe("That is 420 cells. The limit is 400.");
  });
});
