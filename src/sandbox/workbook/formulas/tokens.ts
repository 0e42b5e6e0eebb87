import { Tools } from "@univerjs/core";
import { LAST_COLUMN, LAST_ROW } from "../cells";

/** A piece of a formula. Joined, the pieces' `prefix`, `text` and `brackets` give the formula back. */
export interface Token {
  /** A call's text is the function's name, without the bracket that follows. */
  kind: "reference" | "name" | "call" | "error" | "other";
  /** The sheet or file before it, with its "!". */
  prefix: string;
  text: string;
  /** What follows a table's name. */
  brackets: string;
}

const LETTER = String.raw`\w\u0080-\uffff`;
const COLUMN = String.raw`\$?[A-Z]{1,3}`;
const ROW = String.raw`\$?\d+`;
const AREA = `${COLUMN}${ROW}(?::${COLUMN}${ROW})?|${COLUMN}:${COLUMN}|${ROW}:${ROW}`;
const PREFIX = String.raw`(?:'(?:[^']|'')+'|(?:\[[^\]]*\])?[${LETTER}.]+(?::[${LETTER}.]+)?|\[\d+\])!`;
const ERROR = String.raw`#N/A|#[A-Z/0]+[!?]`;
const WORD = String.raw`(?!\d)[${LETTER}\\][${LETTER}.\\?]*`;
const ITEM = String.raw`'.|[^[\]']`;
const BRACKETS = String.raw`\[(?:${ITEM}|\[(?:${ITEM})*\])*\]`;
const OPERAND = String.raw`((?:${ERROR})(?:${AREA})?)|(${AREA})(?![${LETTER}.(![])|(${WORD})(${BRACKETS})?`;
const OTHER = String.raw`"(?:[^"]|"")*"|\d+\.?\d*(?:E[+-]?\d+)?|${BRACKETS}|\s+|.`;
const TOKEN = new RegExp(`(${PREFIX})?(?:${OPERAND})|${OTHER}`, "gis");

export const other = (text: string): Token => ({ kind: "other", prefix: "", text, brackets: "" });

export function tokensOf(formula: string): Token[] {
  return Array.from(formula.matchAll(TOKEN), (match): Token => {
    const [whole, prefix = "", error, area, word, brackets = ""] = match;
    if (error) return { kind: "error", prefix, text: error, brackets };
    if (area) return { kind: "reference", prefix, text: area, brackets };
    if (!word) return other(whole);
    return {
      kind: formula[match.index + whole.length] === "(" ? "call" : "name",
      prefix,
      text: word,
      brackets,
    };
  });
}

export function textOf(tokens: Token[]): string {
  return tokens.map(({ prefix, text, brackets }) => prefix + text + brackets).join("");
}

/** The name of the sheet in a token's prefix. */
export function sheetNameIn(prefix: string): string {
  return prefix.startsWith("'") ? prefix.slice(1, -2).replaceAll("''", "'") : prefix.slice(0, -1);
}

/** Where the operand that starts at `start` has its last token: a call or a bracket ends where it closes. */
export function endOfOperand(tokens: Token[], start: number): number {
  let depth = 0;
  for (let index = start; index < tokens.length; index += 1) {
    const { kind, text } = tokens[index] as Token;
    if (text === "(" || text === "{") depth += 1;
    if (text === ")" || text === "}") depth -= 1;
    if (depth === 0 && kind !== "call") return index;
  }
  return tokens.length - 1;
}

/** What a formula becomes when it is filled into another cell. Univer's own shifting alters strings. */
export function filled(tokens: Token[], down: number, across: number): Token[] {
  const wrapped = (index: number, last: number): number => (index + last + 1) % (last + 1);
  const shifted = (part: string): string => {
    if (part.startsWith("$")) return part;
    if (/\d/.test(part)) return String(wrapped(Number(part) - 1 + down, LAST_ROW) + 1);
    return Tools.chatAtABC(wrapped(Tools.ABCatNum(part) + across, LAST_COLUMN));
  };
  return tokens.map((token) =>
    token.kind === "reference"
      ? { ...token, text: token.text.replace(/\$?(?:[A-Z]+|\d+)/gi, shifted) }
      : token,
  );
}
