import { cellCount, formatAddress, MAX_COLUMNS, type Area } from "../excel/address";
import type { DefinedName, SheetInfo } from "../excel/convert/contents";
import { needsSize, rewriteCalls, type VbaCall } from "./formula/rewrite";
import type { Location } from "./types";
import type { Convertible, VbaFunction } from "./vbaFunctions";

/** One cell, or a rectangle of cells that report the same formula. */
export interface CellSite {
  sheet: SheetInfo;
  area: Area;
}

export type Site = CellSite | DefinedName;

export type Warning =
  "circular" | "circularByAddress" | "wholeColumn" | "callerInName" | "becomesSpill" | "drawsAgain";

/** Why a formula is left as it is. */
export type Obstacle =
  "protected" | "readOnly" | "ownCell" | "unclearArray" | "arrayNeedsSize" | "edited" | { refusal: string };

/**
 * What is known of the cells that a result may fill.
 * - fixed: exactly those of the site, as the file tells. More than one make a legacy array.
 * - unclear: the site is several cells, either one legacy array or a formula in each.
 * - free: it may spill.
 */
export type Extent = "fixed" | "unclear" | "free";

/** A formula that calls at least one VBA function. */
export interface Finding<S extends Site = Site> {
  site: S;
  formula: string;
  calls: VbaCall[];
  extent: Extent;
  warnings: [VbaFunction, Warning][];
  /** It depends on random numbers or the clock. */
  random: boolean;
  obstacle?: Obstacle;
}

/** Cells whose values are compared after a conversion. */
export interface Watched {
  site: CellSite;
  random: boolean;
  /** A function that they call, which has a line that cannot run. */
  doubtful?: Convertible;
}

export interface Scan {
  findings: Finding[];
  /** The cells whose formula mentions a defined name that calls a VBA function. */
  nameUsers: Watched[];
  /** The most calls that must each wait for the one before, and where they end. */
  longestChain?: { links: number; site: Site };
  /** The first cell of each. */
  dataTables: CellSite[];
}

export const cellKey = (row: number, column: number): number => row * MAX_COLUMNS + column;

export function isCells(site: Site): site is CellSite {
  return "area" in site;
}

export function cellsIn(site: Site): number {
  return isCells(site) ? cellCount(site.area) : 1;
}

/** Whether it is taken for one legacy array before any result has been seen. */
export function isLegacyArray({ site, extent, calls }: Finding): boolean {
  return cellsIn(site) > 1 && (extent === "fixed" || calls.some(needsSize));
}

export function formulaCount(finding: Finding): number {
  return isLegacyArray(finding) ? 1 : cellsIn(finding.site);
}

/** Its formula with these of its calls converted. */
export function rewriteFinding(finding: Finding, calls: VbaCall[]): string {
  const { site, formula } = finding;
  return rewriteCalls(formula, calls, isCells(site) && isLegacyArray(finding) ? site.area : undefined);
}

export function locate(site: Site): Location {
  if (!isCells(site)) return { label: `Name ${site.name}${site.sheet ? ` on ${site.sheet.name}` : ""}` };
  const address = { ...site.area, sheet: site.sheet.name };
  return { label: formatAddress(address), address };
}
