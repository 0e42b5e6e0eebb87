import { formatRange, parseArea, type Block } from "../cells";
import { TABLE_PREFIX, type Names } from "../names";
import type { Sheets } from "../sheets";
import { ARRAY_CONSTANT, INTERSECTION, SPILL_RANGE } from "./corrections";
import { endOfOperand, filled, other, sheetNameIn, textOf, tokensOf, type Token } from "./tokens";

/** A formula in the terms that Univer gets right, and what it depends on. */
export interface Translation {
  /** Names and tables are written out, and the operators "@" and "#" are functions. */
  text: string;
  reads: Block[];
  /** In lower case, the names and tables that it mentions, whether they exist or not. */
  names: string[];
  /** In upper case. The range operator counts as ":". */
  functions: string[];
  readsOtherFile: boolean;
}

/** Univer cuts a reference at its first "!", and trims it. It is given such a sheet by its id. */
export const isMisread = (sheetName: string): boolean => /[!"]|^\s|\s$/.test(sheetName);
export const standInFor = (sheetId: string): string => `id ${sheetId}`;

/** Univer's lexer fails on an array constant that follows an operator, and cuts its strings at commas. */
const ARRAY_PARTS: Record<string, string> = { "{": `${ARRAY_CONSTANT}(`, ";": ",,", "}": ")" };

const error = (text: string): Token => ({ ...other(text), kind: "error" });
const called = (name: string, operand: Token[]): Token[] => [other(`${name}(`), ...operand, other(")")];

class Translator {
  readonly reads: Block[] = [];
  readonly mentioned = new Set<string>();
  readonly functions = new Set<string>();
  readsOtherFile = false;
  private readonly expanding = new Set<string>();

  constructor(
    private readonly sheets: Sheets,
    private readonly names: Names,
    private readonly cell: Block,
  ) {}

  translate(tokens: Token[]): Token[] {
    const result: Token[] = [];
    for (let index = 0; index < tokens.length; index += 1) {
      const token = tokens[index] as Token;
      if (token.text === "@") {
        const end = endOfOperand(tokens, index + 1);
        result.push(...called(INTERSECTION, this.translate(tokens.slice(index + 1, end + 1))));
        index = end;
      } else if (tokens[index + 1]?.text === "#") {
        result.push(...called(SPILL_RANGE, this.replace(token)));
        index += 1;
      } else result.push(...this.replace(token));
    }
    return result;
  }

  private replace(token: Token): Token[] {
    if (token.kind !== "call" && token.prefix.includes("[")) this.readsOtherFile = true;
    if (token.kind === "error") return [error(token.text.toUpperCase().replace(/!.+/, "!"))];
    if (token.kind === "other" && token.text in ARRAY_PARTS)
      return [other(ARRAY_PARTS[token.text] as string)];
    if (token.kind === "reference") return [this.reference(token)];
    if (token.kind === "name") return this.definition(token) ?? this.table(token) ?? [token];
    if (token.kind === "call" || token.text === ":") this.functions.add(token.text.toUpperCase());
    return (token.kind === "call" && this.definition(token)) || [token];
  }

  private reference(token: Token): Token {
    const range = parseArea(token.text);
    if (!range) return this.definition(token)?.[0] ?? error("#NAME?");
    const ids = token.prefix ? this.sheetsIn(token.prefix) : [this.cell.sheetId];
    for (const sheetId of ids) this.reads.push({ sheetId, range });
    const [id] = ids;
    return id && ids.length === 1 && token.prefix ? { ...token, prefix: this.prefixOf(id) } : token;
  }

  /** One sheet, all of those in a span such as Jan:Dec, or none for another file. */
  private sheetsIn(prefix: string): string[] {
    const [first = "", last] = sheetNameIn(prefix).split(":");
    const id = this.sheets.named(first)?.id;
    if (last === undefined || !id) return id ? [id] : [];
    const ids = this.sheets.all.map((sheet) => sheet.id);
    return ids.slice(ids.indexOf(id), ids.indexOf(this.sheets.named(last)?.id ?? id) + 1);
  }

  private prefixOf(sheetId: string): string {
    const { name } = this.sheets.get(sheetId);
    return `'${isMisread(name) ? standInFor(sheetId) : name.replaceAll("'", "''")}'!`;
  }

  /** A name's relative references count from A1. Univer would paste a name's formula in without brackets. */
  private definition({ kind, prefix, text }: Token): Token[] | undefined {
    const key = text.toLowerCase();
    this.mentioned.add(key);
    const name = this.names.seenFrom(text, prefix ? this.sheetsIn(prefix)[0] : this.cell.sheetId);
    if (!name || (kind === "call" && !/^=\s*LAMBDA\(/i.test(name.formula))) return undefined;
    if (this.expanding.has(key)) return [error("#NAME?")];
    this.expanding.add(key);
    const { startRow, startColumn } = this.cell.range;
    const tokens = this.translate(filled(tokensOf(name.formula.slice(1)), startRow, startColumn));
    this.expanding.delete(key);
    // Univer has no unions. As separate arguments, their areas at least serve SUM and its like.
    const isUnion = tokens.every(({ kind, text }) => kind === "reference" || text === ",");
    return isUnion || endOfOperand(tokens, 0) === tokens.length - 1
      ? tokens
      : [other("("), ...tokens, other(")")];
  }

  private table({ text, brackets }: Token): Token[] | undefined {
    this.mentioned.add(TABLE_PREFIX + text.toLowerCase());
    const block = this.names.tablePart(text, brackets, this.cell.range.startRow);
    if (!block) return brackets ? [error(/@|#This Row/i.test(brackets) ? "#VALUE!" : "#REF!")] : undefined;
    this.reads.push(block);
    return [other(this.prefixOf(block.sheetId) + formatRange(block.range))];
  }
}

export function translate(formula: string, cell: Block, sheets: Sheets, names: Names): Translation {
  const translator = new Translator(sheets, names, cell);
  const text = textOf(translator.translate(tokensOf(formula)));
  const { reads, mentioned, functions, readsOtherFile } = translator;
  return { text, reads, names: [...mentioned], functions: [...functions], readsOtherFile };
}
