import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evaluateFormula } from "../../../src/vba/objects/formulas/evaluate";
import { WORKSHEET_FUNCTIONS } from "../../../src/vba/objects/worksheetFunctions";
import { Matrix } from "../../../src/vba/objects/worksheetFunctions/operands";
import { VbaError } from "../../../src/vba/values/errors";
import libreOfficeResults from "./libreOfficeResults.json";
import { block, formula, memoryWorkbook } from "./memoryWorkbook";

// prettier-ignore
const NUMBERS = [[3, 5, 10], [4, 9, 14.5], [4, 7, 13], [7, 12, 22], [9, 11, 25.5], [12, 20, 36], [2, 6, 8]];
// prettier-ignore
const STOCK = [["Part", "Count"], ["bolt", 5], ["Nut", 7], ["nut cap", 11], ["a*b", 13], [null, 17]];

const { workbook, untilFetched } = memoryWorkbook(
  {
    Sheet1: {
      ...block("A1", NUMBERS),
      ...block("E1", [[1], ["2"], [true], [null], [4], [""]]),
      ...block("G1", STOCK),
      ...block("J1", [["Part"], ["nut"]]),
      F1: { code: "#DIV/0!" },
      F2: 8,
    },
    Totals: { A1: 1, A2: { values: 2, hiddenRows: true }, A3: formula("=SUBTOTAL(9,A1:A2)", 3), A4: 10 },
  },
  {
    names: [
      { name: "Rate", formula: "=0.25" },
      { name: "Firsts", formula: "=OFFSET(Sheet1!$A$1,0,0,COUNT(Sheet1!$E:$E),1)" },
      { name: "Circle", formula: "=Circle+1" },
    ],
    tables: [{ name: "Stock", place: "G1:H6", columns: STOCK[0] }],
  },
);

function valueOf(text) {
  return untilFetched(() => {
    const result = evaluateFormula(text, { workbook, sheet: "Sheet1", callOwn: () => undefined });
    const cells = result instanceof Matrix ? result.whole() : [[result]];
    return cells.flat().length > 1 ? cells : (cells[0][0]?.code ?? cells[0][0]);
  });
}

const isClose = (actual, expected, digits = 11) =>
  actual === expected || Math.abs(actual - expected) <= 10 ** -digits * Math.abs(expected);

describe("worksheet functions", () => {
  it("agree to eleven digits with what LibreOffice 7.4 calculated from the same formulas and cells", () => {
    const results = Object.entries(libreOfficeResults).map(([text, expected]) => [
      text,
      valueOf(text),
      expected,
    ]);
    expect(results.length).toBeGreaterThan(300);
    expect(results.filter(([, actual, expected]) => !isClose(actual, expected))).toEqual([]);
  });

  it.each([
    ["BESSELJ(1.9,2)", 0.329925829],
    ["IRR({-70000,12000,15000},-0.1)", -0.443506941],
    ["BINOM.DIST.RANGE(60,0.75,45,50)", 0.523629793],
    ["TBILLEQ(39538,39600,0.0914)", 0.094151494],
    ["TBILLPRICE(39538,39600,0.09)", 98.45],
    ["TBILLYIELD(39538,39600,98.45)", 0.091416963],
    ["COT(1)*TAN(1)+SEC(1)*COS(1)+CSC(1)*SIN(1)+COTH(ACOTH(3))", 6],
    ["POWER(-8,1/3)", -2],
  ])("%s is %s", (text, expected) => expect(valueOf(text)).toBeCloseTo(expected, 8));

  // prettier-ignore
  it.each([
    // Text, Booleans and blanks count as arguments of their own, and not in ranges or arrays.
    ["SUM(E1:E6)", 5], ['SUM("2",TRUE)', 3], ['SUM({1,"2",TRUE})', 1], ['SUM("x")', "#VALUE!"], ["SUM(E2)", 0],
    ["AVERAGE(E1:E6)", 2.5], ["COUNT(E1:E6)", 2], ['COUNT("2",TRUE,"x")', 2], ["COUNTA(E1:E6)", 5],
    ["COUNTBLANK(E1:E6)", 2], ["MAX(E2:E4)", 0], ["SUMPRODUCT(E1:E5,A1:A5)", 39], ["AND(E1:E6)", true],
    ["SUM(F1:F2)", "#DIV/0!"], ["COUNT(F1:F2)", 1], ["AGGREGATE(9,6,F1:F2)", 8], ["ISERR(F1)", true],
    ["MMULT(E1:E2,{1,2})", "#VALUE!"], ["CORREL(A1:A7,B1:B6)", "#N/A"], ["SLOPE(A1:A5,E1:E5)", 2],
    // Outside the domain.
    ["LN(0)", "#NUM!"], ["NORMSINV(0)", "#NUM!"], ["NORMSINV(1.5)", "#NUM!"], ["ACOS(2)", "#NUM!"], ["STDEV(1)", "#DIV/0!"],
    ["MINVERSE({1,2;2,4})", "#NUM!"], ["LARGE(A1:A7,8)", "#NUM!"], ["IRR({1,2})", "#NUM!"], ['REPT("x",40000)', "#VALUE!"],
    ['HEX2DEC("1G")', "#NUM!"], ['CONVERT(1,"ft","sec")', "#N/A"], ["SEQUENCE(1E5,1E5)", "#VALUE!"],
    // Lookups.
    ['MATCH("NUT",G1:G6,0)', 3], ['MATCH("n*p",G1:G6,0)', 4], ['MATCH("a~*b",G1:G6,0)', 5], ["MATCH(2,E1:E6,0)", "#N/A"],
    ["MATCH(4,A1:A7,0)", 2], ["MATCH(1E300,E:E)", 5], ["MATCH(1,A1:B7,0)", "#N/A"], ["VLOOKUP(1,A1:B6,2)", "#N/A"],
    ["VLOOKUP(4,A1:B6,2)", 7], ["VLOOKUP(4,A1:B6,3)", "#REF!"], ["INDEX({1,2;3,4},0,2)", [[2], [4]]],
    ["INDEX({1,2;3,4},2)", [[3, 4]]], ["INDEX({1,2,3},2)", 2], ["INDEX({11;12;13},{1;3})", [[11], [13]]],
    ["INDEX(A1:B7,8,1)", "#REF!"], ["XLOOKUP(8,A1:A7,B1:C7,,1)", [[11, 25.5]]], ['XLOOKUP(8,A1:A7,B1:B7,"none")', "none"],
    ["XMATCH(4,A1:A7,0,-1)", 3],
    // Criteria.
    ["COUNTIF(E1:E6,2)", 1], ['COUNTIF(E1:E6,"")', 2], ['COUNTIF(E1:E6,"<>")', 5], ['COUNTIF(G:G,"=")', 1_048_571],
    ['SUMIF(G2:G6,"nut*",H2)', 18], ['SUMIFS(H:H,G:G,"<>nut",H:H,">6")', 41], ['DSUM(G1:H6,"count",J1:J2)', 18],
    ["DGET(G1:H6,2,J1:J2)", "#NUM!"], ["SUBTOTAL(109,Totals!A1:A4)", 11],
    // Arrays.
    ['SORT({"b";2;"A";1})', [[1], [2], ["A"], ["b"]]], ["SORTBY({1,2,3},{5,9,7},-1)", [[2, 3, 1]]],
    ['UNIQUE({"a";"A";"b"})', [["a"], ["b"]]], ["FILTER(B1:B7,A1:A7=4)", [[9], [7]]], ["FILTER(A1:A2,A1:A2=0)", "#CALC!"],
    ["MODE.MULT({1,2,2,1,3})", [[1], [2]]], ["ROUND(LINEST({3;5;7},{1,2;2,4;3,6}),9)", [[0, 2, 1]]],
  ])("%s is %j", (text, expected) => expect(valueOf(text)).toEqual(expected));

  it("gives a value or an error value for any arguments", () => {
    const cell = fc.constantFrom(
      0,
      1,
      2,
      3,
      -1,
      0.5,
      1e-300,
      170,
      1e15,
      -1e300,
      4500,
      "",
      "2",
      "a*",
      "[",
      true,
      null,
      { code: "#N/A" },
    );
    const grid = fc.array(fc.array(cell, { minLength: 2, maxLength: 2 }), { minLength: 1, maxLength: 2 });
    const operands = fc.array(fc.oneof({ arbitrary: cell, weight: 6 }, grid.map(Matrix.of)), {
      minLength: 7,
      maxLength: 7,
    });
    const samples = fc.sample(operands, { seed: 13, numRuns: 30 });
    for (const [name, { call, least, most }] of WORKSHEET_FUNCTIONS) {
      for (const [index, sample] of samples.entries()) {
        const result = call(sample.slice(0, index % 2 ? least : most));
        const cells = result instanceof Matrix ? result.whole().flat() : [result];
        if (cells.some((one) => one === undefined || (typeof one === "number" && !Number.isFinite(one))))
          expect.fail(name);
      }
    }
  });
});

describe("formulas", () => {
  // prettier-ignore
  it.each([
    ["=-2^2+3*(4-1)/50%", 22], ['"a""b"&1.5&TRUE', 'a"b1.5TRUE'], ["0.1+0.2=0.3", true], ['"b">"A"', true], ["1/0", "#DIV/0!"],
    ["SUMPRODUCT((A1:A7>4)*B1:B7)", 43], ["SUM(IF(A1:A7=4,B1:B7,0))", 16], ["ROW(2:3)", [[2], [3]]],
    ['SUM(A1:INDEX(A:A,2),INDIRECT("totals!A4"))', 17], ["rate*4", 1], ["SUM(Firsts)", 7], ["Circle", "#REF!"],
    ["SUM(Stock[Count])", 53], ["Stock[[#Headers],[Part]:[Count]]", [["Part", "Count"]]], ["ROWS(Stock)", 5],
    ["Nowhere!A1", "#REF!"], ["unknown", "#NAME?"], ["1+", "#VALUE!"], ["LN(1,2)", "#VALUE!"],
    ['YEAR(DATE(2024,14,1))&MID("abc",2,1)&MOD(-3,5)', "2025b2"],
  ])("%s is %j", (text, expected) => expect(valueOf(text)).toEqual(expected));

  it("ends in a value or a VBA error for any text", () => {
    const pieces = `( ) { } [ ] , ; : ! ' " % + - ^ & < = 1 . A1 Stock Rate SUM( IF( INDEX( #N/A constructor( __proto__`;
    const text = fc
      .array(fc.constantFrom(...pieces.split(" ")), { maxLength: 9 })
      .map((parts) => parts.join(""));
    const evaluates = (written) => {
      try {
        return valueOf(written) !== undefined;
      } catch (thrown) {
        return thrown instanceof VbaError;
      }
    };
    fc.assert(fc.property(text, evaluates), { seed: 13, numRuns: 2000 });
  });
});
