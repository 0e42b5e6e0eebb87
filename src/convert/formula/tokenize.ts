export type TokenKind = "text" | "quoted" | "bracketed" | "error" | "word" | "space" | "symbol";

export interface Token {
  kind: TokenKind;
  text: string;
  start: number;
}

/** Tried in order. A quote that is never closed runs to the end, so nothing inside it is taken for a call. */
const PATTERNS: [TokenKind, RegExp][] = [
  // A name, a number, a cell, or a file with its drive.
  ["word", /(?:[A-Z]:(?=\\))?[\p{L}\p{M}\p{N}_.$?\\]+/iuy],
  ["text", /"(?:[^"]|"")*"?/y],
  ["quoted", /'(?:[^']|'')*'?/y],
  ["error", /#(?:N\/A|DIV\/0!|NAME\?|[A-Z]+!)/iy],
  ["space", /\s+/y],
];

/** Brackets nest, as in Sales[[#All],[Net]]. Inside them an apostrophe escapes the next character. */
function endOfBrackets(formula: string, start: number): number {
  let depth = 0;
  for (let at = start; at < formula.length; at += 1) {
    if (formula[at] === "'") at += 1;
    else if (formula[at] === "[") depth += 1;
    else if (formula[at] === "]" && (depth -= 1) === 0) return at + 1;
  }
  return formula.length;
}

function tokenAt(formula: string, start: number): Token {
  if (formula[start] === "[") {
    return { kind: "bracketed", text: formula.slice(start, endOfBrackets(formula, start)), start };
  }
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const match = pattern.exec(formula);
    if (match) return { kind, text: match[0], start };
  }
  return { kind: "symbol", text: formula.charAt(start), start };
}

/** Cuts up a formula in Excel's English A1 notation. Joined again, the tokens give back any input exactly. */
export function tokenize(formula: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < formula.length;) {
    const token = tokenAt(formula, at);
    tokens.push(token);
    at += token.text.length;
  }
  return tokens;
}

/** Whether two formulas differ only as Excel may respell one: in case, in spaces, or by an "@". */
export function isRespelling(a: string, b: string): boolean {
  const essence = (formula: string): string =>
    tokenize(formula)
      .filter(({ kind, text }) => kind !== "space" && text !== "@")
      .map(({ kind, text }) => (kind === "text" ? text : text.toUpperCase()))
      .join("");
  return essence(a) === essence(b);
}

/** With the list separator of most of Europe. An array constant keeps its commas. */
export function withSemicolons(formula: string): string {
  let isInArray = false;
  const respelled = tokenize(formula).map(({ text }) => {
    if (text === "{" || text === "}") isInArray = text === "{";
    return text === "," && !isInArray ? ";" : text;
  });
  return respelled.join("");
}
