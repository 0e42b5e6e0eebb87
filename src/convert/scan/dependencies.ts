import { parseAddress, type Address } from "../../excel/address";
import type { DefinedName } from "../../excel/convert/contents";
import { isCells, type CellSite, type Site } from "../findings";
import type { Call, Outline } from "../formula/outline";
import type { VbaCall } from "../formula/rewrite";
import { nameIn, type Scope } from "../formula/scope";

const EVER_CHANGING = /^(RAND|RANDBETWEEN|RANDARRAY|NOW|TODAY)$/;

/** These need no value of the cells that they are given. */
const MEASURING = /^(ROWS?|COLUMNS?)$/;

/** Running totals make the work quadratic. Past this many cells looked at, ranges are no longer followed. */
const MAX_STEPS = 3_000_000;

export interface Formula<S extends Site = Site> {
  site: S;
  text: string;
  parts: Outline;
  calls: VbaCall[];
  scope: Scope;
}

/** What a formula owes to itself and all that it depends on. */
export interface Trace {
  /** The longest chain of calls into the add-in that ends in it. */
  links: number;
  random: boolean;
  /** It calls a VBA function, and depends on itself. */
  isCircular: boolean;
}

/** A range is a node of its own, so that one which many formulas share is followed once. */
type Node = Formula | string;

/** How deeply its calls into the add-in are nested. */
function linksIn({ calls }: Formula): number {
  const starts = new Set(
    calls.filter(({ vba }) => vba.becomes && !vba.becomes.builtIn).map(({ start }) => start),
  );
  const depthOf = (call: Call | undefined): number =>
    call ? Number(starts.has(call.start)) + depthOf(call.within) : 0;
  return Math.max(0, ...calls.map(depthOf));
}

function isRandom({ parts, calls }: Formula): boolean {
  return (
    calls.some(({ vba }) => vba.becomes?.random) || parts.calls.some(({ name }) => EVER_CHANGING.test(name))
  );
}

/** The defined names that a formula mentions or calls. */
export function namesIn({ parts, scope }: Formula): DefinedName[] {
  return [
    ...parts.calls.map(({ name, qualifier }) => scope.find(name, qualifier)),
    ...parts.operands.map(({ text }) => nameIn(text, scope)),
  ].filter((name) => name !== undefined);
}

function firstFromRow(column: Formula<CellSite>[], row: number): number {
  let [low, high] = [0, column.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((column[middle]?.site.area.row ?? 0) < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Follows the addresses and names that formulas spell out. It sees nothing through INDIRECT or a table's columns. */
export class Dependencies {
  private readonly columnsBySheet = new Map<string, Formula<CellSite>[][]>();
  private readonly byName: Map<DefinedName, Formula>;
  private readonly ranges = new Map<string, Required<Address>>();
  private readonly traces = new Map<Node, Trace>();
  private steps = 0;

  /** The cells of each sheet are in reading order. */
  constructor(cells: Formula<CellSite>[], names: Formula<DefinedName>[]) {
    this.byName = new Map(names.map((name) => [name.site, name]));
    for (const cell of cells) {
      const key = cell.site.sheet.name.toUpperCase();
      const columns = this.columnsBySheet.get(key) ?? [];
      this.columnsBySheet.set(key, columns);
      (columns[cell.site.area.column] ??= []).push(cell);
    }
  }

  /** Depth first, on a stack of its own: a chain may be as long as the sheet. */
  trace(start: Formula): Trace {
    const stack: { node: Node; trace: Trace; waiting: Node[]; own: number }[] = [];
    // The nodes under way, each with how many calling formulas stand before it.
    const open = new Map<Node, number>();
    const calling: Trace[] = [];
    const enter = (node: Node): Trace => {
      const isFormula = typeof node !== "string";
      const trace = { links: 0, random: isFormula && isRandom(node), isCircular: false };
      this.traces.set(node, trace);
      open.set(node, calling.length);
      if (isFormula && node.calls.length > 0) calling.push(trace);
      stack.push({ node, trace, waiting: this.precedentsOf(node), own: isFormula ? linksIn(node) : 0 });
      return trace;
    };

    const result = this.traces.get(start) ?? enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.waiting.at(-1);
      const known = next && this.traces.get(next);
      if (next === undefined) {
        top.trace.links += top.own;
        calling.length = open.get(top.node) ?? 0;
        open.delete(top.node);
        stack.pop();
      } else if (known) {
        for (const member of calling.slice(open.get(next) ?? Infinity)) member.isCircular = true;
        top.trace.links = Math.max(top.trace.links, known.links);
        top.trace.random ||= known.random;
        top.waiting.pop();
      } else {
        enter(next);
      }
    }
    return result;
  }

  private precedentsOf(node: Node): Node[] {
    if (typeof node === "string") return this.formulasIn(this.ranges.get(node));
    const ranges = node.parts.operands.flatMap(({ text, within }) => {
      const address = MEASURING.test(within?.name ?? "") ? undefined : parseAddress(text);
      const sheet = (address?.sheet ?? (isCells(node.site) ? node.site.sheet.name : "")).toUpperCase();
      if (!address) return [];
      const key = `${sheet} ${address.row} ${address.column} ${address.rows} ${address.columns}`;
      this.ranges.set(key, { ...address, sheet });
      return key;
    });
    return [...ranges, ...namesIn(node).flatMap((name) => this.byName.get(name) ?? [])];
  }

  private formulasIn(range: Required<Address> | undefined): Formula[] {
    if (!range || (this.steps > MAX_STEPS && range.rows * range.columns > 1)) return [];
    const columns =
      this.columnsBySheet.get(range.sheet)?.slice(range.column, range.column + range.columns) ?? [];
    const found = columns.flatMap((column) =>
      column.slice(firstFromRow(column, range.row), firstFromRow(column, range.row + range.rows)),
    );
    this.steps += columns.length + found.length;
    return found;
  }
}
