import type { ICellData, IRange } from "@univerjs/core";
import { cellOf, enclose, isOneCell, overlap, rangeAt, type Value } from "../workbook/cells";
import { filled, textOf, tokensOf, type Token } from "../workbook/formulas/tokens";
import type { CellMatrix, Spill } from "../workbook/spills";
import { asShown } from "./formulas";
import type { Intersections } from "./intersection";
import type { Styles } from "./styles";
import { attributesOf, decoded, elements, firstElement, rangeOf, richText, unescaped } from "./xml";

/** What the sheets of one file have in common. */
export interface Shared {
  strings: string[];
  styles: Styles;
  intersections: Intersections;
}

const put = (cells: CellMatrix, { startRow, startColumn }: IRange, cell: ICellData): void =>
  void ((cells[startRow] ??= {})[startColumn] = cell);

/** A sheet's cells, read row by row. As in Excel, a formula shows its saved result until it is next calculated. */
export class FileCells {
  readonly cellData: CellMatrix = {};
  /** The cells that each array formula fills, and their saved results. In `cellData` those would block it. */
  readonly spills: Spill[] = [];
  readonly spilledCells: CellMatrix = {};
  readonly legacyArrays: IRange[] = [];
  readonly unlocked: IRange[] = [];
  /** Formulas for which the sheet holds no result. */
  readonly uncalculated: IRange[] = [];
  extent = rangeAt(0, 0);

  private readonly sharedFormulas = new Map<string | undefined, { tokens: Token[]; place: IRange }>();
  private openSpills: IRange[] = [];

  constructor(private readonly shared: Shared) {}

  readRow(row: number, xml: string): void {
    if (xml.includes("<row")) throw new Error(`Row ${row + 1} is not closed.`);
    this.openSpills = this.openSpills.filter(({ endRow }) => endRow >= row);
    let place = rangeAt(row, -1);
    for (const [tag, content] of elements(xml, "c")) {
      const { r, s, t, cm } = attributesOf(tag);
      place = r ? rangeOf(r) : rangeAt(row, place.startColumn + 1);
      const { v, t: type } = cellOf(content ? this.valueIn(content, t) : null);
      const f = content ? this.formulaIn(content, place, cm !== undefined) : undefined;
      const saved = v === null ? undefined : { v, t: type };
      const isSpilled = this.openSpills.some((spill) => overlap(spill, place));
      if (isSpilled && saved) put(this.spilledCells, place, saved);
      if (f && !saved) this.uncalculated.push(place);
      const style = this.shared.styles.idOf(s);
      const cell = { ...(f && { f }), ...((f || !isSpilled) && saved), ...(style && { s: style }) };
      if (f || saved || style) put(this.cellData, place, cell);
      if (!this.shared.styles.isLocked(s)) this.unlock(place);
      this.extent = enclose(this.extent, place);
    }
  }

  private valueIn(xml: string, type: string | undefined): Value {
    if (type === "inlineStr") return richText(xml);
    const text = firstElement(xml, "v")?.[1];
    if (text === undefined) return null;
    if (type === "str" || type === "d") return unescaped(decoded(text));
    if (type === "s") return this.shared.strings[Number(text)] ?? "";
    if (type === "e") return { error: text };
    if (type === "b") return text === "1";
    return text === "" || !Number.isFinite(Number(text)) ? null : Number(text);
  }

  /** The file stores a formula that spills like a Ctrl+Shift+Enter one, but for a mark on its cell. */
  private formulaIn(xml: string, place: IRange, isDynamic: boolean): string | undefined {
    const [tag, text] = firstElement(xml, "f") ?? [];
    if (tag === undefined) return undefined;
    const { t: kind, ref, si } = attributesOf(tag);
    if (!text) {
      const first = kind === "shared" && this.sharedFormulas.get(si);
      if (!first) return undefined;
      const { startRow, startColumn } = first.place;
      return textOf(filled(first.tokens, place.startRow - startRow, place.startColumn - startColumn));
    }
    const formula = asShown(unescaped(decoded(text)));
    if (kind === "array") {
      this.noteArray(formula, rangeOf(ref), isDynamic);
      return formula;
    }
    const tokens = this.shared.intersections.mark(tokensOf(formula.slice(1)));
    tokens.unshift(...tokensOf("="));
    if (kind === "shared") this.sharedFormulas.set(si, { tokens, place });
    return textOf(tokens);
  }

  private noteArray(formula: string, extent: IRange, isDynamic: boolean): void {
    if (!isDynamic) this.legacyArrays.push(extent);
    if (isOneCell(extent)) return;
    this.spills.push({ range: { ...extent }, formula, isBlocked: false });
    this.openSpills.push(extent);
    this.extent = enclose(this.extent, extent);
  }

  private unlock(place: IRange): void {
    const last = this.unlocked.at(-1);
    if (last?.startRow === place.startRow && last.endColumn + 1 === place.startColumn) last.endColumn += 1;
    else this.unlocked.push({ ...place });
  }
}
