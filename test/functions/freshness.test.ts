import { describe, expect, test } from "vitest";
import type { Sandbox } from "../../src/sandbox/node/sandbox";
import { createWorkbook, openWorkbook } from "../support/openWorkbook";
import { expectStory } from "../support/story";
import { embolden, evaluate, fill, PLATFORMS, recalculations, settleAfter } from "./support";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** January opens with 100, and each later month adds its own number to the balance before it. */
const YEAR = Object.fromEntries(
  MONTHS.map((month, index) => [
    month,
    index === 0 ? { C9: 100 } : { C8: index + 1, C9: '=UDF.SHEETOFFSET(-1,"C9")+C8' },
  ]),
);

function expectBalances(excel: Sandbox, opening: number, order = MONTHS): void {
  let balance = opening - 1;
  const expected = order.map((month) => (balance += MONTHS.indexOf(month) + 1));
  expect(order.map((month) => excel.value(`${month}!C9`))).toEqual(expected);
}

describe.each([...PLATFORMS, "stale"] as const)("on %s", (profile) => {
  test("twelve sheets carry a balance after an edit, a reopening and a new order of tabs", async () => {
    const excel = await openWorkbook({ profile, sheets: YEAR });
    expectBalances(excel, 100);
    await settleAfter(excel, excel.user.type("Jan!C9", 500));
    expectBalances(excel, 500);

    excel.kill();
    await excel.user.type("Jan!C9", 700);
    await excel.start();
    expectBalances(excel, 700);
    await settleAfter(excel, excel.user.type("Jan!C9", 900));
    expectBalances(excel, 900);

    await settleAfter(excel, excel.user.moveSheet("Dec", 1));
    expectBalances(excel, 900, ["Jan", "Dec", ...MONTHS.slice(1, -1)]);
  });

  test("a chain settles where IFERROR or a spill hides that a cell is being calculated", async () => {
    const link = { A1: '=IFERROR(UDF.SHEETOFFSET(-1,"A1"),0)+B1', B1: 1 };
    const sheets = {
      One: { ...link, C1: "=UDF.SHEETNAMES()" },
      Two: { ...link, C1: '=UDF.SHEETOFFSET(-1,"C3")' },
    };
    const excel = await openWorkbook({ profile, sheets: { ...sheets, Three: link, Four: link, Five: link } });
    await settleAfter(excel, excel.user.type("One!B1", 10));
    expect([excel.value("Five!A1"), excel.value("Two!C1")]).toEqual([14, "Three"]);
  });

  test("a reader of RAND goes quiet, and holds no other result back", async () => {
    const formulas = { A1: '=UDF.SHEETOFFSET(1, "A1")', A2: "=UDF.ISBOLD(B1)" };
    const excel = await openWorkbook({ profile, sheets: { One: formulas, Two: { A1: "=RAND()" } } });
    excel.resetCounts();
    await settleAfter(excel, embolden(excel, "B1"));
    expect(excel.values("A1:A2").flat()).toEqual([expect.any(Number), true]);
    expect(recalculations(excel)).toBeLessThanOrEqual(4);
  });

  test("results follow formats and hidden rows with no F9", async () => {
    const formulas = {
      C1: "=UDF.COUNTBYCOLOR(A1:A3, B1)",
      D1: "=UDF.ISBOLD(A1)",
      E1: "=UDF.COUNTVISIBLE(A1:A3)",
    };
    const excel = await openWorkbook({ profile, sheets: { Sheet1: { A1: 1, A2: 2, A3: 3, ...formulas } } });
    expect(excel.values("C1:E1")).toEqual([[3, false, 3]]);
    await settleAfter(excel, fill(excel, "A2", "#ff0000"));
    expect(excel.values("C1:E1")).toEqual([[2, false, 3]]);
    await settleAfter(excel, embolden(excel, "A1"));
    expect(excel.values("C1:E1")).toEqual([[2, true, 3]]);
    await settleAfter(excel, excel.user.changeRows("3:3", "hideRows"));
    expect(excel.values("C1:E1")).toEqual([[2, true, 2]]);
  });

  test("no recalculation is asked for when nothing differs", async () => {
    const formulas = {
      A1: '=UDF.SHEETOFFSET(1, "A1")',
      A2: "=UDF.ISBOLD(B1)",
      A3: '=UDF.MAXALLSHEETS("A3")',
    };
    const excel = await openWorkbook({ profile, sheets: { One: formulas, Two: { A1: 1 } } });
    excel.resetCounts();
    await settleAfter(excel, fill(excel, "B1", "#00ff00"));
    await settleAfter(excel, excel.user.type("Two!A1", 2));
    await settleAfter(excel, excel.user.addSheet("Three"));
    expect([excel.value("A1"), recalculations(excel)]).toEqual([2, 0]);
  });

  test("cells that read each other go quiet, and recover when the circle is broken", async () => {
    const excel = await openWorkbook({
      profile,
      sheets: { One: { A1: '=UDF.SHEETOFFSET(1,"A1")+1' }, Two: { A1: 1 } },
    });
    excel.resetCounts();
    await evaluate(excel, '=UDF.SHEETOFFSET(-1,"A1")+1', "Two!A1");
    expect(recalculations(excel)).toBeLessThanOrEqual(6);
    await settleAfter(excel, excel.user.type("Two!A1", 40));
    expect(excel.value("A1")).toBe(41);
  });

  test("a read made while a cell is being edited waits", async () => {
    const excel = await openWorkbook({ profile, sheets: { One: {}, Two: { A1: 7 } } });
    await excel.user.type("A1", '=UDF.SHEETOFFSET(1, "A1")');
    excel.session.editingCell = true;
    await excel.advance(120_000);
    expect(excel.value("A1")).toEqual({ error: "#BUSY!" });
    excel.session.editingCell = false;
    await excel.settle();
    expect(excel.value("A1")).toBe(7);
  });

  test("a read that failed is made again", async () => {
    const excel = await openWorkbook({ profile, sheets: { One: { A1: "=UDF.ISBOLD(B1)" }, Two: { A1: 7 } } });
    for (const fault of [{ failAtAction: 0 }, { hang: "beforeActions" }] as const) {
      excel.resetCounts();
      excel.session.beforeSync = (number) => (number === 1 ? fault : undefined);
      await excel.user.type("A2", null);
      expect(await evaluate(excel, '=UDF.SHEETOFFSET(1, "A1")', "A2")).toBe(7);
    }
  });
});

test("in manual mode results wait for F9, and one F9 settles the whole chain", async () => {
  const excel = await openWorkbook({ profile: "manual", sheets: YEAR });
  excel.workbook.functions.keepOldValues = true;
  excel.resetCounts();
  await settleAfter(excel, excel.user.type("Jan!C9", 500));
  await evaluate(excel, "=UDF.SHEETNAME()", "Feb!A1");
  expect([excel.value("Feb!C9"), recalculations(excel)]).toEqual([102, 0]);
  await settleAfter(excel, excel.user.pressF9());
  expectBalances(excel, 500);
});

test("Refresh catches what raises no event", async () => {
  const excel = await createWorkbook({
    sheets: { One: { A1: "=UDF.COUNTVISIBLE(B1:C1)", B1: 1, C1: 2, A2: "=UDF.SHEETNAMES()" }, Two: {} },
  });
  excel.session.excelApi = 14;
  await excel.start();
  await settleAfter(excel, excel.user.changeColumns("B:B", "hideColumns"));
  expect(excel.value("A1")).toBe(2);
  await settleAfter(excel, excel.until(excel.window.Backsolve.refreshFunctions()));
  expect(excel.value("A1")).toBe(1);
});

test("a workbook without such functions, or no longer with them, costs no reads", async () => {
  const excel = await openWorkbook({ sheets: { Sheet1: { A1: "=UDF.GETNUMERIC(B1)", B1: "a1" } } });
  const syncsForEdits = async (text: string) => {
    excel.resetCounts();
    await settleAfter(excel, excel.user.type("B1", text));
    await settleAfter(excel, embolden(excel, "B1"));
    return excel.counts().syncs;
  };
  expect(await syncsForEdits("a2")).toBe(0);
  await evaluate(excel, "=UDF.ISITALIC(B1)", "A2");
  expect(await syncsForEdits("a3")).toBeGreaterThan(0);
  await settleAfter(excel, excel.user.type("A2", null));
  expect(await syncsForEdits("a4")).toBe(0);
});

describe("a reader of random cells beside a rule", () => {
  const model = { D1: 1, D2: 2, E1: "=D1*D2" };
  const seek = { target: "E1", changing: "D1", goal: 10 };

  test.each([seek, { kind: "timestamp", watched: "H:H", stamp: "I" }])("goes quiet beside %j", (rule) =>
    expectStory({
      host: { latencyMs: 5 },
      sheets: { Sheet1: { ...model, A1: '=UDF.SHEETOFFSET(1,"A1")' }, Two: { A1: "=RAND()" } },
      steps: [{ rule }, { type: { D2: 5 }, expect: { atMost: { syncs: 60 } } }],
    }),
  );

  test("goes quiet when other cells are stale each time", async () => {
    const rows = Array.from({ length: 12 }, (_, index) => index + 1);
    const column = (formula) => Object.fromEntries(rows.map((row) => [`A${row}`, formula]));
    await expectStory({
      sheets: {
        Sheet1: { ...model, ...column("=UDF.SHEETOFFSET(1)") },
        Two: column("=RANDBETWEEN(0,1)"),
      },
      steps: [{ rule: seek }, { type: { D2: 5 }, expect: { values: { D1: 2 }, atMost: { syncs: 300 } } }],
    });
  });
});

test.each([
  ["a renamed sheet", { renameSheet: ["S3", "March"] }],
  ["a call replaced by a plain formula", { type: { "S2!C1": "=1+1" } }],
  ["a call that IF no longer makes", { type: { B1: 0 } }],
])("in manual mode %s does not stop F9 from following a chain", (_, step) => {
  const link = '=UDF.SHEETOFFSET(-1,"A1")+1';
  return expectStory({
    profile: "manual",
    host: { silentFunctions: true },
    sheets: {
      Sheet1: { A1: 1, B1: 1 },
      S2: { A1: link, C1: `=IF(Sheet1!B1,${link.slice(1)},0)` },
      S3: { A1: link },
      S4: { A1: link },
    },
    steps: [
      { f9: true },
      step,
      { f9: true },
      { type: { A1: 100 } },
      { f9: true, expect: { values: { "S4!A1": 103 } } },
    ],
  });
});

test("calls that are gone are not read again, however many there have been", async () => {
  const excel = await openWorkbook({
    sheets: { One: { A1: '=UDF.ISBOLD("Two!A"&B1)', B1: 1, C1: '=UDF.SHEETOFFSET(1,"A1")' }, Two: {} },
  });
  const costOfEdit = async (row: number) => {
    excel.resetCounts();
    await settleAfter(excel, excel.user.type("B1", row));
    return excel.traffic();
  };
  const atFirst = await costOfEdit(100);
  for (let round = 2; round < 6; round += 1) {
    await costOfEdit(round * 100);
    await settleAfter(excel, excel.user.type("E1", `=UDF.LASTINROW("Two!A${round}")`));
    await settleAfter(excel, excel.user.type("E1", "=1+1"));
    await settleAfter(excel, excel.user.addSheet(`Extra${round}`));
    await settleAfter(excel, excel.user.type(`Extra${round}!A1`, '=UDF.ISITALIC("Two!A1")'));
    await settleAfter(excel, excel.user.deleteSheet(`Extra${round}`));
  }
  expect(await costOfEdit(900)).toEqual(atFirst);
});

test.each([5, 200, 800])(
  "a goal seek waits for each result on a link of %i ms that shows no sign of them",
  (latencyMs) =>
    expectStory({
      profile: "web",
      host: { latencyMs },
      sheets: { Sheet1: { A1: 1000, A2: "=UDF.COMMISSION(A1)", B1: "=UDF.ADDARGUMENTS(A2,100)" } },
      steps: [
        {
          rule: { target: "B1", changing: "A1", goal: 1600 },
          expect: { values: { A1: 1500 / 0.105 }, digits: 6, states: ["met"] },
        },
      ],
    }),
);

test.each(["desktop", "manual"])(
  "on %s a call that is not volatile stays fresh when its sheet is renamed",
  (profile) => {
    const calculate = (step, values) =>
      profile === "manual" ? [step, { f9: true, expect: { values } }] : [{ ...step, expect: { values } }];
    return expectStory({
      profile,
      sheets: { Rates: { B1: 2 }, Calls: {} },
      steps: [
        { vba: 'Function Taxed(x)\nTaxed = x * Worksheets("Rates").Range("B1").Value\nEnd Function' },
        { type: { "Calls!A1": '=UDF.VBA("Taxed",10)' } },
        ...calculate({ type: { B1: 3 } }, { "Calls!A1": 30 }),
        { renameSheet: ["Calls", "Prices"] },
        ...calculate({ type: { B1: 4 } }, { "Prices!A1": 40 }),
        ...calculate({ type: { B1: 5 } }, { "Prices!A1": 50 }),
      ],
    });
  },
);
