import type { Token } from "./lexer";
import type { Name, SyntaxProblem } from "./tree";

export class ParseError implements SyntaxProblem {
  constructor(
    readonly line: number,
    readonly message: string,
  ) {}
}

/** Runs a part of the parser, and returns what stopped it. */
export function problemIn(parse: () => void): SyntaxProblem | undefined {
  try {
    parse();
    return undefined;
  } catch (error) {
    if (error instanceof ParseError) return { line: error.line, message: error.message };
    throw error;
  }
}

/** The words that cannot name a variable. */
const RESERVED = new Set(
  `addressof and as byref byval call case const declare dim do each else elseif empty end endif enum eqv erase exit
  false for function global gosub goto if imp implements in is let like loop me mod new next not nothing null on
  option optional or paramarray private public raiseevent redim resume return select set static stop sub then to
  true typeof until wend while with withevents xor`.split(/\s+/),
);

export const isName = (token: Token): boolean =>
  token.kind === "word" && (token.suffix !== "" || !RESERVED.has(token.key));

/** These keep the parser, the compiler and the closures within JavaScript's stack. */
const MAX_NESTING = 200;
const MAX_OPERATIONS_IN_LINE = 1500;

/** A place in a run of whole lines. Past the last it stays on that line's end. */
export class Cursor {
  at = 0;
  private nesting = 0;
  private operations = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  get token(): Token {
    return this.tokens[this.at] ?? this.peek(0);
  }

  get isDone(): boolean {
    return this.at >= this.tokens.length;
  }

  get atLineStart(): boolean {
    return this.at === 0 || this.peek(-1).kind === "lineEnd";
  }

  get atStatementEnd(): boolean {
    return this.is("\n") || this.is(":") || this.is("else");
  }

  peek(ahead: number): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)] as Token;
  }

  next(): Token {
    const { token } = this;
    if (token.kind === "lineEnd") this.operations = 0;
    this.at++;
    return token;
  }

  is(key: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.key === key && token.suffix === "";
  }

  contains(key: string): boolean {
    return this.tokens.some((token) => token.key === key);
  }

  accept(key: string): boolean {
    if (!this.is(key) || this.isDone) return false;
    this.next();
    return true;
  }

  /** Takes words as they are written in a message, such as "End If". */
  expect(words: string): void {
    if (this.accept(words)) return;
    for (const key of words.toLowerCase().split(" ")) if (!this.accept(key)) throw this.expected(words);
  }

  expectStatementEnd(): void {
    if (!this.atStatementEnd) throw this.expected("the end of the statement");
  }

  skipSeparators(): void {
    while (this.accept("\n") || this.accept(":"));
  }

  /** After a dot, and for the members of a Type, reserved words are names too. */
  name(anyWord = false): Name {
    const { kind, text, suffix } = this.token;
    if (!isName(this.token) && kind !== "bracketed" && !(anyWord && kind === "word")) {
      throw this.expected("a name");
    }
    this.next();
    return { name: text, key: text.toLowerCase(), suffix };
  }

  list<Item>(parseItem: () => Item): Item[] {
    const items = [parseItem()];
    while (this.accept(",")) items.push(parseItem());
    return items;
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.nesting > MAX_NESTING) throw this.error("This is nested too deeply.");
    const result = parse();
    this.nesting--;
    return result;
  }

  countOperation(): void {
    if (++this.operations > MAX_OPERATIONS_IN_LINE) throw this.error("This expression is too complex.");
  }

  /** The tokens from there to here, on one line. */
  textSince(start: number): string {
    const words = this.tokens.slice(start, this.at).map(({ kind, text, suffix, spaced }) => {
      return `${spaced ? " " : ""}${kind === "bracketed" ? `[${text}]` : text}${suffix}`;
    });
    return words.join("").trim().replace("( ", "(");
  }

  error(message: string): ParseError {
    return new ParseError(this.token.line, message);
  }

  expected(what: string): ParseError {
    const { kind, text, value } = this.token;
    if (kind === "invalid") return this.error(String(value));
    return this.error(
      `Expected ${what}, but found ${kind === "lineEnd" ? "the end of the line" : text.slice(0, 40)}.`,
    );
  }
}
