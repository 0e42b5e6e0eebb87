import { format, isDateFormat } from "numfmt";
import type { Cells } from "../../excel/model/anchoredCells";
import { cellsOf, type WorkbookSnapshot } from "../run/snapshot";
import type { Role } from "../store/anchors";
import type { Rule } from "../store/schema";
import { CellFormat, DAYS_FROM_1900_TO_1904, type Conventions } from "./cellFormat";
import { withLocalDate } from "./patterns";

const numbersIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);

/** Asking Excel for the date system counts as a write, but a cell that shows a date gives it away. */
function dateSystemOf({
  values: [value],
  numberFormats: [pattern],
  firstText,
}: Cells): 1900 | 1904 | undefined {
  if (typeof value !== "number" || !pattern || !isDateFormat(pattern)) return undefined;
  const shown = numbersIn(firstText);
  const [from1900, from1904] = [0, DAYS_FROM_1900_TO_1904].map((days) =>
    numbersIn(format(pattern, value + days, { throws: false })).every((number) => shown.includes(number)),
  );
  return from1900 === from1904 ? undefined : from1900 ? 1900 : 1904;
}

const known = new WeakMap<WorkbookSnapshot, Conventions>();

function conventionsOf(snapshot: WorkbookSnapshot): Conventions {
  const conventions = known.get(snapshot) ?? {
    decimalSeparator: snapshot.decimalSeparator,
    dateSystem: [...snapshot.anchors.values()].map(({ cells }) => cells && dateSystemOf(cells)).find(Boolean),
  };
  known.set(snapshot, conventions);
  return conventions;
}

/** The format of one of a rule's cells. Where only the first cell's has been read, that stands for all. */
export function formatOf(snapshot: WorkbookSnapshot, rule: Rule, role: Role, index = 0): CellFormat {
  const patterns = cellsOf(snapshot, rule, role)?.numberFormats ?? [];
  const pattern = patterns[index] ?? patterns[0] ?? "General";
  return new CellFormat(withLocalDate(pattern, snapshot.shortDatePattern), conventionsOf(snapshot));
}
