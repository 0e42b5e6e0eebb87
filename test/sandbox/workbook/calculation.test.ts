import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { User } from "../../../src/sandbox/host/user";
import { asTyped, formatRange } from "../../../src/sandbox/workbook/cells";
import { headlessEngine } from "../../../src/sandbox/workbook/engine";
import { textOf, tokensOf } from "../../../src/sandbox/workbook/formulas/tokens";
import { Workbook } from "../../../src/sandbox/workbook/workbook";

/** A workbook with no add-in. */
async function open(cells = {}) {
  const workbook = new Workbook(headlessEngine());
  onTestFinished(() => workbook.dispose());
  const user = new User(workbook, "user");
  const enter = (entries) =>
    user.enter(
      Object.fromEntries(Object.entries(entries).map(([cell, entry]) => [cell, [[asTyped(entry)]]])),
    );
  const read = (address) => {
    const { sheetId, range } = user.locate(address);
    return workbook.sheet(sheetId).values(range).flat();
  };
  await enter(cells);
  return { workbook, user, enter, read };
}

const SPILL = { error: "#SPILL!" };

describe("results", () => {
  it("are Excel's where Univer's are not", async () => {
    const expected = {
      "=INDEX({11;12;13},{1;2})": [11, 12],
      "=SUM(INDEX({11;12;13},{1;3}))": [24],
      "=IF(TRUE,A1:A2)": [1, 2],
      "=A3:A4": [3, 0],
      "=Next*3": [6],
      "=Twice(A3)": [6],
      "=SUM(B1#)": [10],
      "=-@A1:A3": [-1],
      "=@SEQUENCE(2)": [1],
      "='Q1! plan '!A1+Odd": [14],
      "=TAKE(IF(SEQUENCE(2,1),{5;6;7}),2,1)": [5, 6],
      "=TAKE(IF(SEQUENCE(2,1),5),2,1)": [5, 5],
      "=INDEX(5,1,1)": [5],
      "=A2*{-1;2}": [-2, 4],
      "=-A9": [{ error: "#N/A" }],
      '={"a,b";"}";"007"}': ["a,b", "}", "007"],
      "=SUM(Ends)": [4],
    };
    const { user, enter, read } = await open({ A1: 1, A2: 2, A3: 3, A9: "=NA()", B1: "=SEQUENCE(4)" });
    await user.addSheet("Q1! plan ");
    await enter({ "'Q1! plan '!A1": 7 });
    await user.defineName("Odd", "='Q1! plan '!$A$1");
    await user.defineName("Ends", "=Sheet1!$A$1,Sheet1!$A$3");
    await user.defineName("Next", "=Sheet1!$A$1+1");
    await user.defineName("Twice", "=LAMBDA(x,x*2)");
    const results = {};
    for (const formula of Object.keys(expected)) {
      await enter({ D1: formula });
      results[formula] = read("D1:D3").filter((value) => value !== null);
    }
    expect(results).toEqual(expected);
  });

  it("follow a name that is defined, changed and removed", async () => {
    const { workbook, user, read } = await open({ A1: 2, B1: "=Rate*10" });
    await user.defineName("Rate", "=Sheet1!$A$1");
    expect(read("B1")).toEqual([20]);
    await user.defineName("Rate", "=5");
    expect(read("B1")).toEqual([50]);
    await workbook.actAs({ person: "user", viaAddIn: false }, () => workbook.names.remove("Rate"));
    expect(read("B1")).toEqual([{ error: "#NAME?" }]);
  });

  it("follow the cells that OFFSET and INDIRECT reach", async () => {
    const { enter, read } = await open({
      A1: "=SUM(OFFSET(C1,0,0,B1))",
      A2: '=INDIRECT("C"&B1)',
      B1: 1,
      C1: 1,
      C2: "=D1*2",
      D1: 5,
    });
    await enter({ B1: 2, D1: 6 });
    expect(read("A1:A2")).toEqual([13, 12]);
    await enter({ D1: 7 });
    expect(read("A1:A2")).toEqual([15, 14]);
  });

  it("are those of a full calculation, after any edits", async () => {
    const row = fc.integer({ min: 1, max: 5 });
    const entryIn = (left) =>
      fc.oneof(
        fc.constantFrom(null, 1, 2, 3),
        row.map((n) => `=${left}${n}+1`),
        row.map((n) => `=SUM(${left}1:${left}${n})`),
        row.map((n) => `=OFFSET(${left}1,MOD(${left}${n},5),0)`),
        row.map((n) => `=SEQUENCE(MOD(${left}${n},3)+1)`),
      );
    const edit = fc
      .constantFrom("AB", "BC", "CD")
      .chain(([left, column]) => fc.tuple(row, entryIn(left)).map(([n, entry]) => ({ [column + n]: entry })));
    const { workbook, user, enter, read } = await open({ A1: 1, A2: 2, A4: 4 });
    const everything = [user.locate("A1:D9")];
    for (const each of fc.sample(edit, { seed: 1, numRuns: 300 })) {
      await enter(each);
      const incremental = read("A1:D9");
      await workbook.calculation.recalculate(everything);
      expect(incremental, JSON.stringify(each)).toEqual(read("A1:D9"));
    }
  });
});

describe("a circle", () => {
  it("keeps its results, unless calculation is iterative", async () => {
    const { workbook, enter, read } = await open({ A1: "=B1/2+C1", B1: "=A1", C1: 1 });
    expect(read("A1:B1")).toEqual([0, 0]);
    workbook.iterativeCalculation = true;
    await enter({ C1: 2 });
    expect(read("A1")[0]).toBeCloseTo(4, 2);
  });

  it("is none when no cell of it is read", async () => {
    const { read } = await open({ A3: "=INDEX(A:A,ROW()-1)+1", A2: "=OFFSET(A2,-1,0)+ROWS(A$1:A2)", A1: 1 });
    expect(read("A1:A3")).toEqual([1, 3, 4]);
  });
});

describe("a spill", () => {
  it("is blocked, freed and cleared, and its readers follow", async () => {
    const { enter, read } = await open({ A1: "=SEQUENCE(3)", B1: "=SUM(A2:A3)" });
    await enter({ A3: 9 });
    expect(read("A1:B3")).toEqual([SPILL, 9, null, null, 9, null]);
    await enter({ A3: null });
    expect(read("B1")).toEqual([5]);
    await enter({ A1: null });
    expect(read("A1:B2")).toEqual([null, 0, null, null]);
  });

  it("outlasts the formulas that it blocks", async () => {
    const { enter, read } = await open({ A1: "=SEQUENCE(3)", A2: "=SEQUENCE(3)", A3: "=SEQUENCE(3)" });
    expect(read("A1:A5")).toEqual([SPILL, SPILL, 1, 2, 3]);
    await enter({ A1: null, A2: null });
    expect(read("A1:A5")).toEqual([null, null, 1, 2, 3]);
    await enter({ A1: 7, A2: 8, A3: 9 });
    expect(read("A1:A5")).toEqual([7, 8, 9, null, null]);
  });

  it("of a legacy array keeps its shape, and moves with its cells", async () => {
    const { workbook, user, read } = await open({ A1: "={1;2}", C1: "=ROW()" });
    const [sheet] = workbook.sheets;
    sheet.legacyArrays.push(user.locate("A1:B3").range);
    await user.changeRows("1:1", "insertRows");
    expect(sheet.legacyArrays.map(formatRange)).toEqual(["A2:B4"]);
    expect(read("A1:B4")).toEqual([null, null, 1, 1, 2, 2, { error: "#N/A" }, { error: "#N/A" }]);
    expect(read("C2")).toEqual([2]);
  });
});

it("cuts any text into tokens that join up again", () => {
  const piece = fc.constantFrom(..."A1$:!'\"[]#@(), é".split(""), "Sheet1!", "SUM(", "#N/A", "1E5");
  fc.assert(
    fc.property(fc.array(piece), (pieces) => textOf(tokensOf(pieces.join(""))) === pieces.join("")),
    { seed: 1 },
  );
});
