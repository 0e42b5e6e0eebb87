import vm from "node:vm";
import { describe, expect, test } from "vitest";
import { createWorkbook, openWorkbook } from "../support/openWorkbook";
import {
  convert,
  convertAll,
  revert,
  enterLegacyArray,
  formulas,
  placesOf,
  scan,
  setSavedValues,
} from "./support";

const open = () => openWorkbook({ sheets: { Jan: { A1: "a1", A2: "b2", A3: "c3" } } });

describe("a legacy array", () => {
  test("of RandomIntegers becomes a spill of its own size", async () => {
    const excel = await open();
    await enterLegacyArray(excel, "C1:D3", "=RandomIntegers()");
    const conversion = await scan(excel);
    expect(conversion.functions[0].examples).toMatchObject([
      { location: { label: "Jan!C1:D3" }, before: "{=RandomIntegers()}", after: "=UDF.RANDOMINTEGERS(3,2)" },
    ]);
    await convert(excel);
    expect(excel.values("C1:D3").flat().sort()).toEqual([1, 2, 3, 4, 5, 6]);

    const undone = await revert(excel);
    expect(formulas(excel, "C1", "D3")).toEqual(["=RandomIntegers()", null]);
    expect(placesOf(undone.warnings, "Ctrl+Shift+Enter")).toEqual(["Jan!C1:D3"]);
  });

  test("is replaced although it is so large that Office.js splits the write", async () => {
    const excel = await open();
    await enterLegacyArray(excel, "C1:D900", "=RandomIntegers()");
    await convertAll(excel);
    expect(formulas(excel, "C1", "D900")).toEqual(["=UDF.RANDOMINTEGERS(900,2)", null]);
  });

  test("gets its braces back where Excel has formulaArray", async () => {
    const excel = await open();
    await enterLegacyArray(excel, "C1:C3", "=RandomIntegers()");
    await convertAll(excel);
    // The pinned library is older than this member, so it is played at the library's edge.
    const entered = vm.runInContext(
      `Office.context.requirements.isSetSupported = () => true;
       var entered = [];
       Object.defineProperty(Excel.Range.prototype, "formulaArray", { set: (formula) => entered.push(formula) });
       entered`,
      excel.window,
    );
    expect((await revert(excel)).warnings).toEqual([]);
    expect(entered).toEqual(["=RandomIntegers()"]);
  });

  test.each([
    ["C1:C3", "=GetNumeric(A1:A3)", [1, 2, 3, null]],
    ["C1:C3", "=PRODUCT(GetNumeric($A$1:$A$3))", [6, 6, 6, null]],
    ["C1:C3", "=TRANSPOSE(Months())", ["January", "February", "March", null]],
    ["C1:C4", "=GetNumeric(A1:A3)", [1, 2, 3, { error: "#N/A" }]],
    ["C1:C12", "=TRANSPOSE(Months())", ["January", "February", "March", "April"]],
    ["C1:C3", "=GetNumeric(A2)", [2, 2, 2, null]],
  ])("%s, holding %s, keeps its shape", async (address, formula, values) => {
    const excel = await open();
    await enterLegacyArray(excel, address, formula);
    await convertAll(excel);
    expect(excel.values("C1:C4").flat()).toEqual(values);
    expect(excel.workbook.sheets[0].legacyArrays).toEqual([]);
  });

  test("is fitted without TAKE in Excel 2021", async () => {
    const excel = await createWorkbook();
    excel.session.excelApi = 14;
    await excel.start();
    await enterLegacyArray(excel, "C1:C2", "=TRANSPOSE(Months())");
    await convertAll(excel);
    expect(formulas(excel, "C1")[0]).toMatch(/^=INDEX/);
    expect(excel.values("C1:C3").flat()).toEqual(["January", "February", null]);
  });

  test("is converted apart from another that it touches, or left where the two cannot be told apart", async () => {
    const excel = await open();
    for (const address of ["C1:C3", "D1:D2", "F1:F3", "G1:G3"])
      await enterLegacyArray(excel, address, "=RandomIntegers()");
    await excel.settle();
    setSavedValues(excel, { F1: 2, G1: 2 });
    const report = await convertAll(excel);
    expect(placesOf(report.skipped, "where each ends")).toEqual(["Jan!F1:G3"]);
    expect(formulas(excel, "C1", "D1", "F1")).toEqual([
      "=UDF.RANDOMINTEGERS(3,1)",
      "=UDF.RANDOMINTEGERS(2,1)",
      "=RandomIntegers()",
    ]);
  });

  test("is converted across filtered-out rows, in a German Excel", async () => {
    const excel = await openWorkbook({
      sheets: { Jan: { A1: "a1", A2: "b2", A3: "c3" } },
      host: { germanErrors: true },
    });
    await enterLegacyArray(excel, "C1:C3", "=GetNumeric(A1:A3)");
    await excel.user.filterOut("2:2");
    await convertAll(excel);
    expect(excel.values("C1:C3").flat()).toEqual([1, 2, 3]);
    expect(formulas(excel, "C1")).toEqual(["=UDF.GETNUMERIC(A1:A3)"]);
  });

  test("loses no cell when its write across filtered-out rows stops at any action", async () => {
    const excel = await open();
    await excel.user.paste("C1", Array(3).fill(["=Numbers($A$2)"]));
    await excel.user.filterOut("2:2");
    for (let failAtAction = 0, actions = Infinity; failAtAction < actions; failAtAction += 2) {
      excel.session.beforeSync = (_, sync) => {
        if (!sync.members.includes("Formulas")) return undefined;
        [actions, excel.session.beforeSync] = [sync.actionCount, undefined];
        return { failAtAction };
      };
      await convertAll(excel);
      await revert(excel);
      expect(formulas(excel, "C1", "C2", "C3")).toEqual(Array(3).fill("=Numbers($A$2)"));
    }
  });

  test("is left when its RandomIntegers is not ticked", async () => {
    const excel = await open();
    await enterLegacyArray(excel, "C1:C3", "=RandomIntegers()*Numbers(A1)");
    const report = await scan(excel).then(() => convert(excel, ["Numbers"]));
    expect(placesOf(report.skipped, "the array's size")).toEqual(["Jan!C1:C3"]);
  });

  test("that has grown since the scan is refused alone", async () => {
    const excel = await open();
    await excel.user.type("E1", "=Numbers(A2)");
    await enterLegacyArray(excel, "C1:C2", "=RandomIntegers()");
    await scan(excel);
    excel.workbook.sheets[0].legacyArrays[0].endRow += 1;
    const report = await convert(excel);
    expect(placesOf(report.skipped, "part of an array")).toEqual(["Jan!C1:C2"]);
    expect(excel.value("E1")).toBe(2);
    expect((await revert(excel)).summary).toBe("Put back 1 formula.");
  });

  test.each(["=INDEX(Months(),ROW())", "=SumArray($F$1:$F$12)", "=@GetText($A$1:$A$12)"])(
    "is not what %s filled down is taken for",
    async (formula) => {
      const excel = await open();
      await excel.user.paste("C1", Array(12).fill([formula]));
      expect((await convertAll(excel)).count).toBe(12);
      expect(formulas(excel, "C12")[0]).toContain("UDF.");
    },
  );
});
