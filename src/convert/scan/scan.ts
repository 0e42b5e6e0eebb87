import type { Entry } from "../../excel/cell";
import type { DefinedName, WorkbookContents } from "../../excel/convert/contents";
import { readFormulas } from "../../excel/convert/readCells";
import { groupBy } from "../../excel/send";
import type { SavedWorkbook } from "../code/savedResults";
import type { CellSite, Finding, Scan, Site } from "../findings";
import { outline } from "../formula/outline";
import { vbaCallsAmong } from "../formula/rewrite";
import { scopesOf, type Scope } from "../formula/scope";
import type { Watcher } from "../types";
import type { FunctionFinder } from "../vbaFunctions";
import { PROGRESS } from "../wording/sentences";
import { Dependencies, namesIn, type Formula } from "./dependencies";
import { joinLegacyArrays } from "./legacyArrays";
import { passesOwnCell, warningsFor } from "./warnings";

type CellFormula = Formula<CellSite> & { value: Entry };

function parse<S extends Site>(site: S, text: string, scope: Scope): Formula<S> {
  const parts = outline(text);
  return { site, text, parts, calls: vbaCallsAmong(parts.calls, scope), scope };
}

/** Undefined when it was stopped. */
async function readCells(
  { sheets }: WorkbookContents,
  scopeOf: (sheetId: string) => Scope,
  { onProgress, signal }: Watcher,
): Promise<CellFormula[] | undefined> {
  const formulas: CellFormula[] = [];
  let sheetsRead = 0;
  for (const sheet of sheets) {
    const scope = scopeOf(sheet.id);
    for await (const { cells, share } of readFormulas(sheet.id)) {
      if (signal?.aborted) return undefined;
      for (const { row, column, formula, value } of cells) {
        const site = { sheet, area: { row, column, rows: 1, columns: 1 } };
        formulas.push({ ...parse(site, formula, scope), value });
      }
      sheetsRead += share;
      onProgress?.({ text: PROGRESS.scanning, fraction: sheetsRead / sheets.length });
    }
  }
  return formulas;
}

/** The names that call a VBA function, themselves or through other names. */
function affectedAmong(names: Formula<DefinedName>[]): Set<DefinedName> {
  const affected = new Set(names.filter(({ calls }) => calls.length > 0).map(({ site }) => site));
  for (let known = 0; known < affected.size;) {
    known = affected.size;
    for (const name of names) if (namesIn(name).some((used) => affected.has(used))) affected.add(name.site);
  }
  return affected;
}

function longestChainIn(calling: Formula[], dependencies: Dependencies): Scan["longestChain"] {
  let longest: Scan["longestChain"];
  for (const formula of calling) {
    const { links } = dependencies.trace(formula);
    if (links > (longest?.links ?? 0)) longest = { links, site: formula.site };
  }
  return longest;
}

/** Every cell of a data table reports the same call of TABLE. */
function dataTablesIn(cells: CellFormula[]): CellSite[] {
  const members = cells.filter(({ text }) => /^\{?=TABLE\(/.test(text));
  return groupBy(members, ({ site, text }) => site.sheet.id + text).flatMap(([first]) => first?.site ?? []);
}

/** Finds every call of a VBA function, and changes nothing. Undefined when it was stopped. */
export async function scan(
  contents: WorkbookContents,
  findFunction: FunctionFinder,
  saved: SavedWorkbook,
  watcher: Watcher,
): Promise<Scan | undefined> {
  const scopeOf = scopesOf(contents, findFunction);
  const cells = await readCells(contents, scopeOf, watcher);
  if (!cells) return undefined;
  const names = contents.names.map((name) => parse(name, name.formula, scopeOf(name.sheet?.id)));
  const dependencies = new Dependencies(cells, names);
  const isCalling = ({ calls }: Formula): boolean => calls.length > 0;

  function toFinding<S extends Site>(formula: Formula<S>): Finding<S> {
    const { site, text, calls } = formula;
    const trace = dependencies.trace(formula);
    const warnings = warningsFor(formula, trace);
    const isProtected = "area" in site && site.sheet.isProtected;
    const locked = contents.readOnly ? "readOnly" : isProtected ? "protected" : undefined;
    const obstacle = locked ?? (passesOwnCell(formula) ? "ownCell" : undefined);
    return { site, formula: text, calls, extent: "free", random: trace.random, warnings, obstacle };
  }

  const findings: Finding[][] = [names.filter(isCalling).map(toFinding)];
  for (const group of groupBy(cells.filter(isCalling), ({ site }) => site.sheet)) {
    const { id = "", name = "" } = group[0]?.site.sheet ?? {};
    const single = group.map((cell) => ({ ...toFinding(cell), value: cell.value }));
    findings.push(await joinLegacyArrays(id, single, saved(name)));
  }
  const affected = affectedAmong(names);
  const users =
    affected.size > 0 ? cells.filter((cell) => namesIn(cell).some((name) => affected.has(name))) : [];
  return {
    findings: findings.flat(),
    nameUsers: users.map((cell) => ({ site: cell.site, random: dependencies.trace(cell).random })),
    longestChain: longestChainIn([...names, ...cells].filter(isCalling), dependencies),
    dataTables: dataTablesIn(cells),
  };
}
