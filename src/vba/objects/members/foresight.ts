/** What can be told of a member before the code runs: whether it is missing here, and the class of what it gives. */
import type { Foresight } from "../../types";
import { knownMember } from ".";

const byMember = (table: Record<string, string>): ReadonlyMap<string, string> =>
  new Map(
    Object.entries(table).flatMap(([result, names]) =>
      names.split(/\s+/).map((name) => [name.toLowerCase(), result] as const),
    ),
  );

const RESULTS = byMember({
  Range: `Range Cells Rows Columns Offset Resize EntireRow EntireColumn End CurrentRegion Find UsedRange Caller ThisCell
    ActiveCell Selection Intersect Union RefersToRange DataBodyRange HeaderRowRange TotalsRowRange`,
  Worksheet: "Worksheet ActiveSheet",
  Workbook: "ThisWorkbook ActiveWorkbook",
  Application: "Application",
  WorksheetFunction: "WorksheetFunction",
  Font: "Font",
  Interior: "Interior",
  ListObject: "ListObject",
});

/** What a collection gives when it has an index. */
const ITEMS = byMember({
  Range: "Areas",
  Worksheet: "Sheets Worksheets",
  Workbook: "Workbooks",
  Name: "Names",
  ListObject: "ListObjects",
});

const PARENTS = new Map(Object.entries({ Range: "Worksheet", Worksheet: "Workbook" }));

const CLASSES = new Map(
  ["Global", ...RESULTS.values(), ...ITEMS.values()].map((name) => [name.toLowerCase(), name]),
);

/** These names show that an object of no declared class is one of Excel's. */
const TELLING_MEMBERS = byMember({
  Range: `MergeArea MergeCells FormulaR1C1 FormulaArray ColumnWidth RowHeight SpecialCells DisplayFormat FormatConditions
    Precedents Dependents DirectPrecedents DirectDependents`,
  Worksheet: "Shapes ChartObjects PivotTables OLEObjects PageSetup",
});

function resultOf(owner: string, name: string, hasArguments: boolean): string | undefined {
  if (name === "parent") return PARENTS.get(owner);
  if (owner === "Range" && (name === "item" || name === "")) return hasArguments ? owner : undefined;
  return RESULTS.get(name) ?? (hasArguments ? ITEMS.get(name) : undefined);
}

export function foresee(className: string | undefined, name: string, hasArguments: boolean): Foresight {
  const owner = className === undefined ? TELLING_MEMBERS.get(name) : CLASSES.get(className.toLowerCase());
  if (!owner) return {};
  const member = knownMember(owner, name);
  if (!member || member.acts === "unavailable")
    return { missingFrom: owner === "Global" ? "Application" : owner };
  return className === undefined ? {} : { gives: resultOf(owner, name, hasArguments) };
}
