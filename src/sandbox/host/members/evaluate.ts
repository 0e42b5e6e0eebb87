import { ICalculateFormulaService } from "@univerjs/engine-formula";
import { asTyped, isFormula, type Value } from "../../workbook/cells";
import type { Workbook } from "../../workbook/workbook";

/** What a formula gives that stands in no cell, as a name's does. */
export async function evaluate(workbook: Workbook, formula: string, onSheetId?: string): Promise<Value[][]> {
  const text = formula.slice(1);
  if (text.includes("#REF!")) return [[{ error: "#REF!" }]];
  if (/^"(?:[^"]|"")*"$/.test(text)) return [[text.slice(1, -1).replaceAll('""', '"')]];
  const constant = asTyped(text);
  if (typeof constant !== "string" && !isFormula(constant)) return [[constant]];

  const unitId = workbook.facade.getId();
  const sheetId = onSheetId ?? workbook.activeSheet.id;
  const results = await workbook.injector
    .get(ICalculateFormulaService)
    .executeFormulas({ [unitId]: { [sheetId]: { 0: { 0: [formula] } } } });
  const value = results[unitId]?.[sheetId]?.[0]?.[0]?.[0]?.value ?? null;
  const rows = (Array.isArray(value) ? value : [[value]]) as Value[][];
  return rows.map((row) => row.map((each) => (/^#\S+$/.test(String(each)) ? { error: String(each) } : each)));
}
