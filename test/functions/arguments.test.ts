import { describe, expect, test } from "vitest";
import { openWorkbook } from "../support/openWorkbook";
import { evaluate, failure, NA, PLATFORMS, settleAfter, VALUE } from "./support";

/** A2, B1, B3 and all of Z are blank. */
const CELLS = {
  ...{ A1: 4, A3: 0, A4: 8, B2: 7, B4: 9 },
  ...{ C1: "a1", C2: "=NA()", C3: "b22", C4: "=NOSUCHNAME", D1: 2, D2: "=1/0" },
  ...{ E1: "From", F1: "Rate", E2: 500, F2: 0.5, E3: 100, F3: 0.25, F4: 0.9 },
};

describe.each(PLATFORMS)("on %s", (profile) => {
  test("a blank is never a zero", async () => {
    const excel = await openWorkbook({ profile, sheets: { "Ann's Q1! 月": CELLS } });
    for (const [formula, expected] of Object.entries({
      'STATFUNCTION(A1:A4, "AVERAGE")': 4,
      'STATFUNCTION(A1:A4, "COUNT")': 3,
      'STATFUNCTION(B1:B4, "MIN")': 7,
      'STATFUNCTION(Z1:Z4, "AVERAGE")': { error: "#DIV/0!" },
      "COUNTBETWEEN(A1:A4, -1, 1)": 1,
      "COUNTBETWEEN(A1:A4, A3, 5)": 2,
      "COUNTBETWEEN(A1:A4, A2, 5)": VALUE,
      "MINSUM(A1:A4, B1:B4, Z1:Z4)": 19,
      "COMMISSION(50, E1:F4)": 0,
      'ISLIKE(A2, "#")': false,
      'ISLIKE(A3, "#")': true,
      'ISLIKE("0", A2)': false,
      "GETNUMERIC(A2, TRUE)": "",
      "REMOVEVOWELS(A2)": "",
      'EXTRACTELEMENT("102", 1, A2)': "102",
      'EXTRACTNUMBER("5 or 6", A2, A2)': 5,
      "EXTRACTNUMBER(A2)": NA,
      "RANGERANDOMIZE(Z1:Z2)": "",
      "SAYIT(A2)": "",
    })) {
      expect(await evaluate(excel, `=UDF.${formula}`), formula).toEqual(expected);
    }
  });

  test("a bad cell spoils only its own result", async () => {
    const excel = await openWorkbook({ profile, sheets: { Sheet1: CELLS } });
    await evaluate(excel, "=UDF.GETNUMERIC(C1:C5)");
    expect(excel.values("H20:H24")).toEqual([[1], [NA], [22], [VALUE], [0]]);
    await evaluate(excel, "=UDF.REMOVEVOWELS(A1:C1)");
    expect(excel.values("H20:J20")).toEqual([[VALUE, "", "1"]]);
  });
});

test("errors pass through, except in the functions that skip them", async () => {
  const excel = await openWorkbook({ sheets: { Sheet1: CELLS } });
  for (const formula of [
    'STATFUNCTION(D1:D2, "MAX")',
    "ADDARGUMENTS(1, D1:D2)",
    "MINSUM(D1:D2)",
    "COMMISSION(D2)",
  ]) {
    expect(await evaluate(excel, `=UDF.${formula}`), formula).toEqual({ error: "#DIV/0!" });
  }
  for (const formula of [
    'STATFUNCTION(A4:D4, "COUNT")',
    "SUMARRAY(D1:D2)",
    "ADDEVEN(D1:D2)",
    "COUNTBETWEEN(C1:F2, 0, 5)",
  ]) {
    expect(await evaluate(excel, `=UDF.${formula}`), formula).toBe(2);
  }
});

test("values are taken as people type them", async () => {
  const excel = await openWorkbook({ sheets: { Sheet1: CELLS } });
  for (const [formula, expected] of Object.entries({
    'STATFUNCTION(A1:A4, "\u00a0Sum ")': 12,
    'COMMISSION("$25,000")': 3000,
    'COMMISSION2("1.000,00", "２")': 81.6,
    "COMMISSION(499, E1:F4)": 124.75,
    'EXTRACTELEMENT("\u00a0a \u00a0b ", -1.9, " ")': "b",
    'EXTRACTELEMENT("a::b", 2, "::")': "b",
    'GETTEXT("straße ٣1", " true")': "STRAßE ",
    "GETNUMERIC(0.1+0.2)": 3,
    'GETNUMERIC("000123456789012345")': 123456789012345,
    'GETNUMERIC("1234567890123456")': "1234567890123456",
    'GETNUMERICFIRSTTHREE("0-0-7-1", 1)': "007",
    'REMOVEVOWELS("Øre\u0301 Niño 한글")': "r Nñ 한글",
    'MONTHNAMES(" de_DE")': "Januar",
    'EXTRACTNUMBER("1E999")': 1,
    'COMMISSION("1000E1")': 1050,
  })) {
    expect(await evaluate(excel, `=UDF.${formula}`), formula).toEqual(expected);
  }
});

test("Excel's decimal separator decides what a number's shape cannot", async () => {
  const excel = await openWorkbook();
  expect(await evaluate(excel, '=UDF.EXTRACTNUMBER("1,234 kg")')).toBe(1234);
  excel.session.decimalSeparator = ",";
  expect(await evaluate(excel, '=UDF.EXTRACTNUMBER("1,234 km")')).toBe(1.234);
});

test("bad input gets a message that names the cause", async () => {
  const excel = await openWorkbook({ sheets: { Sheet1: CELLS } });
  for (const [formula, expected] of Object.entries({
    'EXTRACTELEMENT("a-b", 0, "-")': "#VALUE! n cannot be 0",
    'EXTRACTELEMENT("a-b", "second", "-")': '#VALUE! n must be a number, but it is "second"',
    'EXTRACTNUMBER("1", 1, ";")': "#VALUE! decimalMark must be",
    'EXTRACTNUMBER("1 and 2", -3)': "#N/A text holds fewer than 3 numbers",
    "EXTRACTNUMBER(C1:C3, 0)": "#VALUE! n can be 0 only for a single text",
    'GETTEXT("a", "please")': "#VALUE! upper must be TRUE, FALSE or a number",
    'STATFUNCTION(A1:A4, "constructor")': "#N/A operation must be one of SUM,",
    'STATFUNCTION(C4, "SUM")': "#VALUE! A cell that this function reads holds #NAME?",
    "MINSUM(A1:A4, B1:B3)": "#VALUE! Every range must be 4 × 1 like range1, but one is 3 × 1",
    "COMMISSION(1, E1:E3)": "#VALUE! tiers must have two columns",
    "COMMISSION(1, E1:F1)": "#VALUE! tiers has no row with two numbers",
    "RANDOMINTEGERS()": "#VALUE! Give the number of rows",
    "RANDOMINTEGERS(3, 0.5)": "#VALUE! columns must be at least 1",
    "RANDOMINTEGERS(1000000, 16000)": "the most is 500000",
    "CURRDATE(2)": "#VALUE! format must be 1",
    'MONTHNAMES("not a language")': "#VALUE! locale must be a language tag",
    'ISBOLD("total")':
      '#VALUE! ref must be a reference, or an address as text such as "C9", but "total" is no address',
    "COUNTBYCOLOR(A1:A4, 3)": "#VALUE! sample must be a reference",
    'LASTINROW("Nowhere!A1")': '#VALUE! This workbook has no sheet named "Nowhere"',
    "SHEETOFFSET(-1, A1)": '#VALUE! There is no sheet at offset -1 from "Sheet1"',
    "SHEETOFFSET(0)": "#VALUE! With an offset of 0, ref cannot include this cell",
  })) {
    expect(await failure(excel, `=UDF.${formula}`), formula).toContain(expected);
  }
});

test("random results hold every item once, and stay through a recalculation", async () => {
  const formulas = {
    H1: "=UDF.RANDOMINTEGERS(20, 2)",
    J1: "=UDF.RANGERANDOMIZE(H1:I20)",
    L1: "=UDF.STATICRAND()",
  };
  const excel = await openWorkbook({ sheets: { Sheet1: formulas } });
  const sorted = (address: string) =>
    excel
      .values(address)
      .flat()
      .sort((a, b) => a - b);
  const oneToForty = Array.from({ length: 40 }, (_, index) => index + 1);
  expect([sorted("H1:I20"), sorted("J1:K20")]).toEqual([oneToForty, oneToForty]);
  expect(excel.values("H1:I20").flat()).not.toEqual(oneToForty);
  expect(excel.values("J1:K20")).not.toEqual(excel.values("H1:I20"));

  const before = excel.values("H1:L20");
  await settleAfter(excel, excel.user.pressF9());
  expect(excel.values("H1:L20")).toEqual(before);
});
