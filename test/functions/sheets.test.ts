import { describe, expect, test } from "vitest";
import { openWorkbook } from "../support/openWorkbook";
import { embolden, evaluate, fill, NA, PLATFORMS, settleAfter } from "./support";

describe.each(PLATFORMS)("on %s", (profile) => {
  test("SHEETOFFSET takes a reference, a text or its own address, on sheets of any name", async () => {
    const first = { A1: 1, B1: "'#N/A", A2: "=NA()", H20: "same place" };
    const excel = await openWorkbook({
      profile,
      sheets: { "Q1 plan": first, "Ann's!": { A1: 2 }, 予算: { A1: 3 } },
    });
    const middle = "'Ann''s!'!H20";
    expect(await evaluate(excel, "=UDF.SHEETOFFSET(1, A1)", middle)).toBe(3);
    expect(await evaluate(excel, '=UDF.SHEETOFFSET(0, " $a$1 ")', middle)).toBe(2);
    expect(await evaluate(excel, "=UDF.SHEETOFFSET(-1)", middle)).toBe("same place");
    expect(await evaluate(excel, '=UDF.SHEETOFFSET(-1, "A1") + UDF.SHEETOFFSET(1, "A1")', middle)).toBe(4);
    await evaluate(excel, '=UDF.SHEETOFFSET(-1, "A1:B2")', middle);
    expect(excel.values(`${middle}:I21`)).toEqual([
      [1, "#N/A"],
      [NA, ""],
    ]);
  });

  test("SHEETOFFSET spills a whole column down to its last value", async () => {
    const excel = await openWorkbook({ profile, sheets: { Here: {}, Next: { A2: 5, A3: 6, B9: 7 } } });
    await evaluate(excel, '=UDF.SHEETOFFSET(1, "A:A")');
    expect(excel.values("H20:H23")).toEqual([[""], [5], [6], [null]]);
  });

  test("MAXALLSHEETS and STATALLSHEETS skip blanks, texts and the calling cell", async () => {
    const sheets = {
      Total: {},
      North: { B1: -8, B2: -1 },
      South: { B1: -2 },
      East: { B1: "closed" },
      West: {},
    };
    const excel = await openWorkbook({ profile, sheets });
    expect(await evaluate(excel, "=UDF.MAXALLSHEETS(B1)")).toBe(-2);
    expect(await evaluate(excel, "=UDF.MAXALLSHEETS(C1)")).toBe(0);
    expect(await evaluate(excel, '=UDF.STATALLSHEETS("B1", "average")', "B1")).toBe(-5);
    expect(await evaluate(excel, '=UDF.STATALLSHEETS("B:B", "sum")', "B1")).toBe(-11);
    await settleAfter(excel, excel.user.type("West!B1", "=NA()"));
    expect(excel.value("B1")).toEqual(NA);
  });

  test("LASTINCOLUMN and LASTINROW pass over gaps, empty texts and the calling cell", async () => {
    const data = { A1: "top", A5: 0, A6: '=""', C1: false, D9: "elsewhere" };
    const excel = await openWorkbook({ profile, sheets: { Data: data, Other: {} } });
    expect(await evaluate(excel, "=UDF.LASTINCOLUMN(A1:D2)")).toBe(0);
    expect(await evaluate(excel, "=UDF.LASTINCOLUMN(B1)")).toBe("");
    expect(await evaluate(excel, "=UDF.LASTINCOLUMN(A1)", "A900")).toBe(0);
    expect(await evaluate(excel, "=UDF.LASTINROW(A1)", "F1")).toBe(false);
    expect(await evaluate(excel, '=UDF.LASTINROW("data!A9")', "Other!A1")).toBe("elsewhere");
    expect(await evaluate(excel, "=UDF.LASTINROW(A50)", "Other!A1")).toBe("");
    await settleAfter(excel, excel.user.type("A300", "later"));
    expect(excel.value("A900")).toBe("later");
  });

  test("COUNTVISIBLE leaves out blanks and hidden rows and columns", async () => {
    const data = { A2: 0, A3: 1, A4: "=NA()", B2: 1, C2: '=""', C3: 1 };
    const excel = await openWorkbook({ profile, sheets: { Sheet1: data } });
    await excel.user.changeRows("3:3", "hideRows");
    await excel.user.changeColumns("B:B", "hideColumns");
    expect(await evaluate(excel, "=UDF.COUNTVISIBLE(A1:C5)")).toBe(3);
    expect(await evaluate(excel, '=UDF.COUNTVISIBLE("A:H")')).toBe(3);
    expect(await evaluate(excel, '=UDF.COUNTVISIBLE("Z:Z")')).toBe(0);
  });

  test("SHEETNAME and SHEETNAMES follow the tabs", async () => {
    const formulas = { A1: "=UDF.SHEETNAME()", B1: "=UDF.SHEETNAME(Two!A1)", C1: "=UDF.SHEETNAMES()" };
    const excel = await openWorkbook({ profile, sheets: { One: formulas, Two: {} } });
    expect(excel.values("A1:C2")).toEqual([
      ["One", "Two", "One"],
      [null, null, "Two"],
    ]);
    await settleAfter(excel, excel.user.renameSheet("One", "It's 1!"));
    await settleAfter(excel, excel.user.addSheet("Three"));
    await settleAfter(excel, excel.user.moveSheet("Three", 1));
    expect(excel.values("A1:C1")).toEqual([["It's 1!", "Two", "It's 1!"]]);
    expect(excel.values("C2:C3").flat()).toEqual(["Three", "Two"]);
    await settleAfter(excel, excel.user.deleteSheet("Three"));
    expect(excel.values("C2:C3").flat()).toEqual(["Two", null]);
  });

  test("the font functions look at the first cell, or at all", async () => {
    const excel = await openWorkbook({ profile });
    await embolden(excel, "A1:A2");
    await excel.user.format("A2", (range) => range.setFontStyle("italic"));
    for (const [formula, expected] of Object.entries({
      "ISBOLD(A2:A3)": true,
      "ISBOLD(A3)": false,
      "ISITALIC(A1:A2)": false,
      'ISITALIC("A2")': true,
      "ALLBOLD(A1:A2)": true,
      "ALLBOLD(A1:A3)": false,
      'ALLBOLD("A:A")': false,
    })) {
      expect(await evaluate(excel, `=UDF.${formula}`), formula).toBe(expected);
    }
  });

  test("the colour functions can go by the font", async () => {
    const excel = await openWorkbook({ profile, sheets: { Sheet1: { A1: 1, A2: 2, A3: 4, A4: 8 } } });
    const redden = (address) => excel.user.format(address, (range) => range.setFontColor("#ff0000"));
    await redden("A2:A3");
    await fill(excel, "A3:A4", "#ff0000");
    const formulas = [
      "SUMBYCOLOR(A1:A4, A3, TRUE)",
      "SUMBYCOLOR(A1:A4, A3, B1)",
      "COUNTBYCOLOR(A1:A9, A3, 1)",
      'COUNTBYCOLOR("A:A", A1, TRUE)',
    ];
    await excel.user.enter({ C1: [formulas.map((formula) => ({ formula: `=UDF.${formula}` }))] });
    await excel.settle();
    expect(excel.values("C1:F1")).toEqual([[6, 12, 2, 1_048_574]]);
    await redden("A1");
    await excel.settle();
    expect(excel.values("C1:F1")).toEqual([[7, 12, 3, 3]]);
  });

  test("the colour functions tell white from no fill", async () => {
    const excel = await openWorkbook({
      profile,
      sheets: { Sheet1: { A1: 1, A2: 2, A3: 4, A4: "x", A5: 8 } },
    });
    await fill(excel, "A2", "#ffffff");
    await fill(excel, "A3:A7", "#0a05f0");
    for (const [formula, expected] of Object.entries({
      "FILLCOLOR(A1)": -4142,
      "FILLCOLOR(A2)": 2,
      "FILLCOLOR(A3)": 5,
      "FILLCOLOR(A1, TRUE)": "",
      "FILLCOLOR(A3, 1)": "#0A05F0",
      "COUNTBYCOLOR(A1:A9, A1)": 3,
      "COUNTBYCOLOR(A1:A9, A2)": 1,
      'COUNTBYCOLOR("A:A", A3)': 5,
      'COUNTBYCOLOR("A:A", A1)': 1_048_570,
      "SUMBYCOLOR(A1:A9, A3)": 12,
      'SUMBYCOLOR("A:H", A1)': 1,
    })) {
      expect(await evaluate(excel, `=UDF.${formula}`), formula).toBe(expected);
    }
  });
});
