import type { IMutationInfo, Injector } from "@univerjs/core";
import {
  IDefinedNamesService,
  RemoveDefinedNameMutation,
  SetDefinedNameMutation,
  type IDefinedNamesServiceParam as Entry,
} from "@univerjs/engine-formula";
import { SCOPE_WORKBOOK_VALUE_DEFINED_NAME as WHOLE_WORKBOOK } from "@univerjs/sheets";
import { formatReference, parseReference, type Block } from "./cells";
import type { Sheets } from "./sheets";
import { columnsNamed, tablePart, type TableLayout } from "./tables";
import { mutate } from "./undo";

/** Univer's core has no tables. A name with this prefix stands in for each, and follows its cells. */
export const TABLE_PREFIX = "_table.";

export interface DefinedName {
  name: string;
  /** With its "=". */
  formula: string;
  visible: boolean;
  /** Set for a name that belongs to one sheet. */
  sheetId?: string;
}

const keyOf = (name: string, scope = WHOLE_WORKBOOK): string => `${scope}!${name.toLowerCase()}`;

function fromEntry({ name, formulaOrRefString, hidden, localSheetId }: Entry): DefinedName {
  return {
    name,
    formula: formulaOrRefString.replace(/^=?/, "="),
    visible: !hidden,
    sheetId: localSheetId === WHOLE_WORKBOOK ? undefined : localSheetId,
  };
}

function toEntry({ name, formula, visible, sheetId }: DefinedName): Entry {
  return {
    id: keyOf(name, sheetId),
    name,
    formulaOrRefString: parseReference(formula.slice(1)) ? formula.slice(1) : formula,
    hidden: !visible,
    localSheetId: sheetId ?? WHOLE_WORKBOOK,
  };
}

/** Defined names and tables. */
export class Names {
  private readonly service: IDefinedNamesService;
  private readonly tablesWithTotals = new Set<string>();
  private index: Map<string, Entry> | undefined;

  constructor(
    private readonly injector: Injector,
    private readonly unitId: string,
    private readonly sheets: Sheets,
  ) {
    this.service = injector.get(IDefinedNamesService);
    this.service.update$.subscribe(() => (this.index = undefined));
  }

  /** The workbook's names, or one sheet's. */
  list(sheetId?: string): DefinedName[] {
    return [...this.entries.values()]
      .map(fromEntry)
      .filter((name) => name.sheetId === sheetId && !name.name.startsWith(TABLE_PREFIX));
  }

  find(name: string, sheetId?: string): DefinedName | undefined {
    const entry = this.entries.get(keyOf(name, sheetId));
    return entry && fromEntry(entry);
  }

  /** The name as a formula on that sheet sees it: the sheet's own hides the workbook's. */
  seenFrom(name: string, sheetId?: string): DefinedName | undefined {
    return this.find(name, sheetId) ?? this.find(name);
  }

  define(name: DefinedName): void {
    const old = this.entries.get(keyOf(name.name, name.sheetId));
    const entry = { ...toEntry(name), ...(old && { id: old.id }) };
    mutate(this.injector, this.unitId, this.setting(entry), old ? this.setting(old) : this.removal(entry));
  }

  /** Takes the names of a file, all at once. */
  load(names: DefinedName[]): void {
    const entries = names.map(toEntry).map((entry) => [entry.id, entry]);
    this.service.registerDefinedNames(this.unitId, Object.fromEntries(entries));
  }

  remove(name: string, sheetId?: string): void {
    const entry = this.entries.get(keyOf(name, sheetId));
    if (entry) mutate(this.injector, this.unitId, this.removal(entry), this.setting(entry));
  }

  /** The cells that a reference, a name, a table or a part of a table stands for. */
  resolve(text: string, onSheetId?: string): Block | undefined {
    const reference = parseReference(text);
    if (reference) {
      const sheetId = reference.sheetName ? this.sheets.named(reference.sheetName)?.id : onSheetId;
      return sheetId === undefined ? undefined : { sheetId, range: reference.range };
    }
    const name = this.seenFrom(text, onSheetId);
    if (name) return /[![]/.test(name.formula) ? this.resolve(name.formula.slice(1)) : undefined;
    const [, table = "", brackets = ""] = /^([^[]+)(\[.*\])?$/s.exec(text) ?? [];
    return this.tablePart(table, brackets);
  }

  /** `block` includes the header row, and not the totals. */
  defineTable(name: string, { sheetId, range }: Block, hasTotalsRow = false): void {
    const formula = `=${formatReference(this.sheets.get(sheetId).name, range)}`;
    if (hasTotalsRow) this.tablesWithTotals.add(name.toLowerCase());
    this.define({ name: TABLE_PREFIX + name, formula, visible: false });
  }

  tableNames(): string[] {
    const standIns = [...this.entries.values()].filter(({ name }) => name.startsWith(TABLE_PREFIX));
    return standIns.map(({ name }) => name.slice(TABLE_PREFIX.length));
  }

  table(name: string): Block | undefined {
    const standIn = this.find(TABLE_PREFIX + name);
    return standIn && /!/.test(standIn.formula) ? this.resolve(standIn.formula.slice(1)) : undefined;
  }

  tableColumn(table: string, header: string): Block | undefined {
    const layout = this.layoutOf(table);
    const range = layout && columnsNamed(layout, [header]);
    return range && { sheetId: layout.sheetId, range: { ...range, startRow: range.startRow + 1 } };
  }

  /** `brackets` is what follows the table's name in a formula in the row `ownRow`. */
  tablePart(table: string, brackets: string, ownRow?: number): Block | undefined {
    const layout = this.layoutOf(table);
    const range = layout && tablePart(layout, brackets, ownRow);
    return range && { sheetId: layout.sheetId, range };
  }

  private layoutOf(table: string): (Block & TableLayout) | undefined {
    const block = this.table(table);
    if (!block) return undefined;
    const [headers = []] = this.sheets
      .get(block.sheetId)
      .values({ ...block.range, endRow: block.range.startRow });
    return {
      ...block,
      headers: headers.map(String),
      hasTotalsRow: this.tablesWithTotals.has(table.toLowerCase()),
    };
  }

  private get entries(): Map<string, Entry> {
    return (this.index ??= new Map(
      Object.values(this.service.getDefinedNameMap(this.unitId) ?? {}).map((entry) => [
        keyOf(entry.name, entry.localSheetId),
        entry,
      ]),
    ));
  }

  private setting(entry: Entry): IMutationInfo {
    return { id: SetDefinedNameMutation.id, params: { ...entry, unitId: this.unitId } };
  }

  private removal(entry: Entry): IMutationInfo {
    return { id: RemoveDefinedNameMutation.id, params: { ...entry, unitId: this.unitId } };
  }
}
