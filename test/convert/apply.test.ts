import { describe, expect, test } from "vitest";
import type { Sandbox } from "../../src/sandbox/node/sandbox";
import { ask } from "../support/officeJs";
import { openWorkbook } from "../support/openWorkbook";
import {
  convert,
  convertAll,
  revert,
  stateOf,
  stopWhen,
  formulas,
  placesOf,
  scan,
  setSavedValues,
} from "./support";

const CELLS = { A1: "a1b2", B1: "=GetNumeric(A1)", B3: "=GetText(A1)", D1: "=StringLength(A1)" };
const ORIGINAL = [CELLS.B1, CELLS.B3, CELLS.D1];
const CONVERTED = ["=UDF.GETNUMERIC(A1)", "=UDF.GETTEXT(A1)", "=LEN(A1)"];
const held = (excel: Sandbox) => formulas(excel, "B1", "B3", "D1");
const open = (profile?) => openWorkbook({ profile, sheets: { Jan: CELLS, Feb: {} } });
const writes = ({ members }) => members.includes("Formulas");

describe("converting a workbook", () => {
  test.each(["desktop", "web", "manual", "stale"])(
    "brings its values back, and reverts (%s)",
    async (profile) => {
      const excel = await open(profile);
      const report = await convertAll(excel);
      expect(held(excel)).toEqual(CONVERTED);
      expect(["B1", "B3", "D1"].map((cell) => excel.value(cell))).toEqual([12, "ab", 4]);
      expect(report).toMatchObject({
        status: "finished",
        count: 3,
        differences: [],
        warnings: [],
        skipped: [],
      });

      const undone = await revert(excel);
      expect(held(excel)).toEqual(ORIGINAL);
      expect(undone).toMatchObject({ summary: "Put back 3 formulas." });
      expect((await stateOf(excel)).canRevert).toBe(false);
    },
  );

  test("changes only the functions that are ticked", async () => {
    const excel = await openWorkbook({
      sheets: { Jan: { A1: "=GetText(C1)&Numbers(C1)", A2: "=Numbers(C1)" } },
    });
    await scan(excel).then(() => convert(excel, ["GetText"]));
    expect(formulas(excel, "A1", "A2")).toEqual(["=UDF.GETTEXT(C1)&Numbers(C1)", "=Numbers(C1)"]);
  });

  test("converts and reverts names of both scopes, and leaves the workbook's own functions", async () => {
    const excel = await openWorkbook({ sheets: { Jan: { A1: "a1", B1: "=User()" } } });
    const { names, sheets } = excel.workbook;
    await excel.user.defineName("User", "=LAMBDA(1)");
    await excel.user.defineName("Part", "=GetText(Jan!$A$1)");
    names.define({ name: "Part", formula: "=Numbers(Jan!$A$1)", visible: false, sheetId: sheets[0].id });
    const parts = () => [names.find("Part").formula, names.find("Part", sheets[0].id).formula];

    await convertAll(excel);
    expect(parts()).toEqual(["=UDF.GETTEXT(Jan!$A$1)", "=UDF.GETNUMERIC(Jan!$A$1)"]);
    expect(formulas(excel, "B1")).toEqual(["=User()"]);
    await revert(excel);
    expect(parts()).toEqual(["=GetText(Jan!$A$1)", "=Numbers(Jan!$A$1)"]);
  });

  test.each(["desktop", "web"] as const)(
    "reports the cells whose value has changed (%s)",
    async (profile) => {
      const more = { E1: "=StaticRand()", E2: '=StatFunction(A1,"none")' };
      const excel = await openWorkbook({ profile, sheets: { Jan: { ...CELLS, ...more } } });
      await excel.user.defineName("Size", "=StringLength(Jan!$A$1)");
      await excel.user.type("E3", "=Size+0");
      await excel.settle();
      setSavedValues(excel, { B1: 12, B3: "AB", E1: 0.5, E3: 5 });
      const { summary, differences, warnings } = await convertAll(excel);
      expect(differences.map(({ location, before, after }) => [location.label, before, after])).toEqual([
        ["Jan!E3", "5", "4"],
        ["Jan!B3", '"AB"', '"ab"'],
      ]);
      expect(summary).toContain("1 of 3 cells give the same as before. Not compared: 1 cell");
      expect(placesOf(warnings, "show an error now")).toEqual(["Jan!E2"]);
    },
  );

  test("gives up on results that never come, and says so", async () => {
    const excel = await open();
    excel.workbook.functions.runner = () => undefined;
    const { warnings, summary } = await convertAll(excel);
    expect(placesOf(warnings, "still waiting")).toEqual(["Jan!B1", "Jan!B3"]);
    expect(summary).toContain("so far");
  });
});

describe("the user's own edits", () => {
  test("survive both converting and reverting", async () => {
    const excel = await open();
    await scan(excel);
    await excel.user.type("B1", 7);
    await excel.user.renameSheet("Jan", "January");
    const report = await convert(excel);
    expect(placesOf(report.skipped, "in the meantime")).toEqual(["Jan!B1"]);

    await excel.user.type("B3", "=A1");
    const undone = await revert(excel);
    expect(held(excel)).toEqual([7, "=A1", CELLS.D1]);
    expect(placesOf(undone.skipped, "in the meantime")).toEqual(["Jan!B3"]);
    expect((await stateOf(excel)).canRevert).toBe(false);
  });

  test("survive when they are under way just as the write is sent", async () => {
    const excel = await open();
    let began = false;
    excel.session.beforeSync = async (_, sync) => {
      if (excel.session.editingCell) await excel.user.type("B1", 7);
      excel.session.editingCell = !began && writes(sync);
      began ||= writes(sync);
    };
    await convertAll(excel);
    expect(held(excel)).toEqual([7, CONVERTED[1], CONVERTED[2]]);
  });

  test("may protect a sheet, which holds up a revert only until it is lifted", async () => {
    const excel = await open();
    await convertAll(excel);
    excel.user.protectSheet("Jan");
    const refused = await revert(excel);
    expect(placesOf(refused.skipped, "protected")).toHaveLength(3);
    excel.workbook.sheets[0].protected = false;
    await revert(excel);
    expect(held(excel)).toEqual(ORIGINAL);
  });

  test("may delete a sheet without holding up the others", async () => {
    const excel = await openWorkbook({ sheets: { Gone: { A1: "=User()", A2: "=User()" }, Jan: CELLS } });
    await scan(excel);
    await excel.user.deleteSheet("Gone");
    const report = await convert(excel);
    expect(held(excel)).toEqual(CONVERTED);
    expect(placesOf(report.skipped, "deleted")).toEqual(["Gone!A1:A2"]);
  });
});

describe("in an unkind Excel", () => {
  test("each row of a filtered list keeps its own formula, there and back", async () => {
    const excel = await openWorkbook();
    const rows = (name) => [1, 2, 3, 4, 5].map((row) => `=${name}(A${row})`);
    const column = () => formulas(excel, "B1", "B2", "B3", "B4", "B5");
    await excel.user.paste(
      "B1",
      rows("StringLength").map((formula) => [formula]),
    );
    await excel.user.filterOut("2:3");
    await convertAll(excel);
    expect(column()).toEqual(rows("LEN"));
    await revert(excel);
    expect(column()).toEqual(rows("StringLength"));
  });

  test("a formula in a cell formatted as Text stays a formula, and the cell keeps its format through a failure", async () => {
    const excel = await openWorkbook({ sheets: { Jan: CELLS }, host: { textFormatStoresText: true } });
    await excel.user.format("B1", (range) => range.setNumberFormat("@"));
    excel.session.beforeSync = (_, sync) => {
      if (!writes(sync)) return undefined;
      excel.session.beforeSync = undefined;
      return { failAtAction: sync.actionCount >> 1 };
    };
    await convertAll(excel);
    expect([excel.value("B1"), ...held(excel)]).toEqual([12, ...CONVERTED]);
    expect((await ask(excel, (sheet) => sheet.getRange("B1").load("numberFormat"))).numberFormat).toEqual([
      ["@"],
    ]);
  });

  test("a name with a union is converted where the list separator is a semicolon", async () => {
    const excel = await openWorkbook({ sheets: { Jan: {} }, host: { listSeparator: ";" } });
    await excel.user.defineName("Both", "=SumArray((Jan!$A$1,Jan!$A$3))");
    expect(await convertAll(excel)).toMatchObject({ count: 1, skipped: [] });
    await revert(excel);
    expect(excel.workbook.names.find("Both").formula).toBe("=SumArray((Jan!$A$1,Jan!$A$3))");
  });

  test("a formula that a table has copied down its column counts as converted", async () => {
    const excel = await open();
    await scan(excel);
    await excel.user.type("B3", CONVERTED[1]);
    expect(await convert(excel)).toMatchObject({ count: 3, skipped: [] });
    await revert(excel);
    expect(held(excel)).toEqual(ORIGINAL);
  });
});

describe("when Excel fails", () => {
  test("a write that stops at any action is finished, and can be reverted", async () => {
    const excel = await open();
    let actions = Infinity;
    for (let failAtAction = 0; failAtAction < actions; failAtAction += 1) {
      excel.session.beforeSync = (_, sync) => {
        if (!writes(sync)) return undefined;
        [actions, excel.session.beforeSync] = [sync.actionCount, undefined];
        return { failAtAction };
      };
      const report = await convertAll(excel);
      expect([report.count, ...held(excel)]).toEqual([3, ...CONVERTED]);
      await revert(excel);
      expect(held(excel)).toEqual(ORIGINAL);
    }
  });

  test("a write that is never answered can be reverted", async () => {
    const excel = await open();
    excel.session.beforeSync = (_, sync) => (writes(sync) ? { hang: "afterActions" } : undefined);
    const report = await convertAll(excel);
    expect([report.status, ...held(excel)]).toEqual(["failed", ...CONVERTED]);
    excel.session.beforeSync = undefined;
    expect((await revert(excel)).count).toBe(3);
    expect(held(excel)).toEqual(ORIGINAL);
  });

  test("an Excel that refuses every write is not asked for each formula", async () => {
    const excel = await openWorkbook();
    await excel.user.paste(
      "A1",
      Array.from({ length: 200 }, (_, row) => [`=StringLength(B${row + 1})`]),
    );
    await scan(excel);
    excel.workbook.readOnly = true;
    const report = await convert(excel);
    expect(report).toMatchObject({ status: "failed", count: 0 });
    expect(excel.session.syncs.filter(writes).length).toBeLessThan(60);
  });
});

describe("a large workbook", () => {
  test("is converted in chunks, with progress, and can be stopped and reverted", async () => {
    const excel = await openWorkbook();
    await excel.user.paste("A1", Array(2500).fill(['=StringLength("a")']));
    await stopWhen(excel, ({ text, fraction }) => text === "Converting formulas" && fraction > 0);
    const report = await convertAll(excel);
    expect(report.summary).toContain("Stopped. Converted 2,000 of 2,500 formulas.");
    expect(formulas(excel, "A2000", "A2001")).toEqual(['=LEN("a")', '=StringLength("a")']);
    expect(excel.counts().rounds).toBe(1);
    expect((await revert(excel)).count).toBe(2000);
  });

  test("stays under the web's limit on payloads, however long its formulas", async () => {
    const excel = await openWorkbook({ profile: "web" });
    await excel.user.paste("A1", Array(700).fill([`=StringLength("${"x".repeat(8000)}")`]));
    expect(await convertAll(excel)).toMatchObject({ status: "finished", count: 700, skipped: [] });
    expect(excel.value("A700")).toBe(8000);
  });
});
