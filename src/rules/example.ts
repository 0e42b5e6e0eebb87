import { quoteSheet } from "../excel/address";
import { addSheets, readNamesInUse, type CellStyle, type NewSheet } from "../excel/sheetWriter";
import type { RuleEngine } from "./api";
import { BLANK_DRAFTS } from "./forms/drafts";

const TITLE: CellStyle = { bold: true, size: 15, color: "#0e5c2f" };
const NOTE: CellStyle = { color: "#616161" };
const HEADER: CellStyle = { bold: true, fill: "#e7f3ec" };
const INPUT: CellStyle = { color: "#0f54c9" };
const PERCENT: CellStyle = { numberFormat: "0.00%" };
const MONEY: CellStyle = { numberFormat: "#,##0" };

const STAFF: [role: string, salary: number, rating: number][] = [
  ["Analyst", 52_000, 4],
  ["Engineer", 78_000, 5],
  ["Designer", 61_000, 3],
  ["Accountant", 58_000, 2],
  ["Buyer", 47_000, 3],
  ["Recruiter", 49_000, 4],
  ["Manager", 92_000, 3],
  ["Technician", 43_000, 5],
];

const NAMES = { TargetRaise: "$B$4", MaxRaise: "$B$5", Adjustment: "$B$8", Check: "$B$10" };
const SHEETS = ["Raise pool", "Functions"];

/** `suffix` keeps a second copy of the example apart from the first. */
function raisePool(name: string, suffix: string): NewSheet {
  const staff = STAFF.map((person, index) => {
    const row = 13 + index;
    return [...person, `=MAX(0,MIN($B$5,C${row}*$B$6+$B$8))`, `=B${row}*(1+D${row})`];
  });
  return {
    name,
    rows: [
      ["Raise pool"],
      ["Change any blue number. Backsolve finds the adjustment that brings the overall raise to its target."],
      ["", "", "", "Adjustment for each target"],
      ["Target overall raise", 0.05, "", "Target", "Adjustment"],
      ["Maximum raise", 0.07, "", 0.03],
      ["Raise per rating point", 0.0125, "", 0.04],
      ["", "", "", 0.05],
      ["Adjustment", 0, "", 0.06],
      ["Overall raise", "=E21/B21-1"],
      ["Check (overall less target)", "=B9-B4"],
      [],
      ["Role", "Salary", "Rating", "Raise", "New salary"],
      ...staff,
      ["Total", "=SUM(B13:B20)", "", "", "=SUM(E13:E20)"],
    ],
    columnWidths: [140, 70, 56, 60, 76],
    styles: [
      ["A1", TITLE],
      ["A2", NOTE],
      ["B4:B6", INPUT],
      ["B4:B10", PERCENT],
      ["A8:B8", { bold: true, fill: "#fff4ce" }],
      ["D3", NOTE],
      ["D4:E4", { ...HEADER, alignRight: true }],
      ["D5:D8", INPUT],
      ["D5:E8", PERCENT],
      ["A12:E12", HEADER],
      ["B12:E12", { alignRight: true }],
      ["B13:C20", INPUT],
      ["B13:B21", MONEY],
      ["D13:D20", PERCENT],
      ["E13:E21", MONEY],
      ["A21:E21", { bold: true }],
    ],
    names: Object.fromEntries(Object.entries(NAMES).map(([defined, address]) => [defined + suffix, address])),
  };
}

/** Below the spill of the last sample. */
function ownSample(ownFunction: string): (string | number)[][] {
  const formula = `=UDF.VBA("${ownFunction}",A16)`;
  const note = "A function in this workbook's own VBA. Read and change it in the pane, under Functions.";
  return [[], [], [], [], [note], [64_000, `'${formula}`, formula]];
}

function functionSamples(name: string, ownFunction: string | undefined): NewSheet {
  const samples: [input: string | number, formula: string][] = [
    ["Invoice 2041-B", "=UDF.GETNUMERIC(A5)"],
    ["eu_fr_lyon_07", '=UDF.EXTRACTELEMENT(A6,3,"_")'],
    ["AB-1234", '=UDF.ISLIKE(A7,"[A-Z][A-Z]-####")'],
    ["median", "=UDF.STATFUNCTION({12,7,30,9,15},A8)"],
    [-1, '=UDF.SHEETOFFSET(A9,"B21")'],
    [4, "=UDF.RANDOMINTEGERS(A10)"],
  ];
  return {
    name,
    rows: [
      ["Functions"],
      ["Six of the functions that used to need VBA. The pane lists them all."],
      [],
      ["Input", "Formula", "Result"],
      ...samples.map(([input, formula]) => [input, `'${formula}`, formula]),
      ...(ownFunction ? ownSample(ownFunction) : []),
    ],
    columnWidths: [90, 230, 70],
    styles: [
      ["A1", TITLE],
      ["A2", NOTE],
      ["A4:C4", HEADER],
      ["A5:A10", INPUT],
      ["A15", NOTE],
      ["A16", INPUT],
      ["C4:C16", { alignRight: true }],
    ],
    names: {},
  };
}

/** Builds the raise pool with its two rules, and a sheet of functions. It changes nothing that is there. */
export async function buildExample(engine: RuleEngine, ownFunction?: string): Promise<void> {
  const { sheet, suffix } = await engine.whileRulesRest(async () => {
    const taken = await readNamesInUse();
    for (let copy = 1; ; copy += 1) {
      const [pool = "", samples = ""] = SHEETS.map((name) => (copy > 1 ? `${name} ${copy}` : name));
      const ending = copy > 1 ? `_${copy}` : "";
      const wanted = [pool, samples, ...Object.keys(NAMES).map((name) => name + ending)];
      if (wanted.some((name) => taken.has(name.toLowerCase()))) continue;
      await addSheets([raisePool(pool, ending), functionSamples(samples, ownFunction)]);
      return { sheet: quoteSheet(pool), suffix: ending };
    }
  });
  const seek = { target: `Check${suffix}`, goal: "0", changing: `Adjustment${suffix}` };
  const table = { input: `TargetRaise${suffix}`, values: `${sheet}!D5:D8`, answers: `${sheet}!E5:E8` };
  for (const draft of [
    { ...BLANK_DRAFTS.goalSeek, ...seek },
    { ...BLANK_DRAFTS.answerTable, ...seek, ...table },
  ]) {
    const saved = await engine.save(draft);
    if ("problems" in saved) throw new Error(Object.values(saved.problems).join(" "));
  }
}
