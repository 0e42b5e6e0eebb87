// Everything about a workbook but its cells.
import type { IRange } from "@univerjs/core";
import type { DefinedName } from "../workbook/names";
import type { Parts } from "./archive";
import { asShown } from "./formulas";
import { firstElement, isTrue, parser, rangeOf, unescaped, type Attributes } from "./xml";

export interface Table {
  name: string;
  /** From the header row to the last row of data. */
  range: IRange;
  hasTotalsRow: boolean;
}

export interface SheetOutline {
  id: string;
  name: string;
  path: string;
  hidden: boolean;
  tables: Table[];
}

export interface Outline {
  savedAt: Date | undefined;
  uses1904Dates: boolean;
  precisionAsDisplayed: boolean;
  iterativeCalculation: boolean;
  names: DefinedName[];
  settings: Map<string, unknown>;
  sheets: SheetOutline[];
}

/** The paths of the parts of one kind that the part at `path` refers to, by the id of each reference. */
function relatedParts(parts: Parts, path: string, kind: string): Map<string | undefined, string> {
  const xml = parts.get(path.replace(/[^/]+$/, "_rels/$&.rels")) ?? "";
  const all: Attributes[] = parser.parse(xml).Relationships?.Relationship ?? [];
  const resolve = (target = ""): string => new URL(target, `file:///${path}`).pathname.slice(1);
  return new Map(
    all.filter(({ Type }) => Type?.endsWith(`/${kind}`)).map(({ Id, Target }) => [Id, resolve(Target)]),
  );
}

function readTable(xml = ""): Table[] {
  const { displayName = "", ref, headerRowCount, totalsRowCount }: Attributes = parser.parse(xml).table;
  // The sandbox finds a table's columns by their headers.
  if (headerRowCount === "0") return [];
  const range = rangeOf(ref);
  const hasTotalsRow = totalsRowCount === "1";
  return [
    { name: displayName, range: { ...range, endRow: range.endRow - Number(hasTotalsRow) }, hasTotalsRow },
  ];
}

function fromJson(text = ""): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Those of every add-in: one from the store is filed under an id that its manifest does not give. */
function readSettings(parts: Parts): Map<string, unknown> {
  const properties = [...parts]
    .filter(([path]) => path.startsWith("xl/webextensions/webextension"))
    .flatMap(([, xml]): Attributes[] => parser.parse(xml).webextension?.properties?.property ?? []);
  return new Map(properties.map(({ name = "", value }) => [name, fromJson(value)]));
}

function readSavedAt(parts: Parts): Date | undefined {
  const savedAt = new Date(firstElement(parts.get("docProps/core.xml") ?? "", "dcterms:modified")?.[1] ?? "");
  return savedAt.getTime() > 0 ? savedAt : undefined;
}

export function readOutline(parts: Parts): Outline {
  const { workbookPr, calcPr, sheets, definedNames } = parser.parse(
    parts.get("xl/workbook.xml") ?? "",
  ).workbook;
  const paths = relatedParts(parts, "xl/workbook.xml", "worksheet");
  const tabs: Attributes[] = sheets.sheet;
  const names: Attributes[] = definedNames?.definedName ?? [];
  return {
    savedAt: readSavedAt(parts),
    uses1904Dates: isTrue(workbookPr?.date1904),
    precisionAsDisplayed: !isTrue(calcPr?.fullPrecision ?? "1"),
    iterativeCalculation: isTrue(calcPr?.iterate),
    // Excel keeps print areas, filters and the like under names that start with "_xl".
    names: names
      .filter(({ name }) => !name?.startsWith("_xl"))
      .map(({ name = "", hidden, localSheetId, "#text": formula = "#REF!" }) => ({
        name,
        formula: asShown(formula.trim()),
        visible: !isTrue(hidden),
        sheetId: localSheetId && `sheet${localSheetId}`,
      })),
    settings: readSettings(parts),
    // A chart has a tab too, and counts in `localSheetId`.
    sheets: tabs.flatMap(({ id, name = "", state = "visible" }, position) => {
      const path = paths.get(id);
      if (!path) return [];
      const tables = [...relatedParts(parts, path, "table").values()].flatMap((table) =>
        readTable(parts.get(table)),
      );
      return [{ id: `sheet${position}`, name: unescaped(name), path, hidden: state !== "visible", tables }];
    }),
  };
}
