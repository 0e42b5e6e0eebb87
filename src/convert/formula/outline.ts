import { tokenize, type Token } from "./tokenize";

export interface Call {
  /** In capitals, with any module or namespace: "MODULE1.GETTEXT". */
  name: string;
  /** The same, as the formula has it. Excel writes its own functions in capitals, and leaves others alone. */
  spelled: string;
  /** The file or sheet before a "!", without its quotes. */
  qualifier?: string;
  /** Where the qualifier, or else the name, begins. */
  start: number;
  /** Where the opening parenthesis stands. */
  open: number;
  hasArguments: boolean;
  within?: Call;
}

/** A reference, a name or a number as written. */
export interface Operand {
  text: string;
  within?: Call;
}

/** What a formula calls and refers to, less whatever its own LETs and LAMBDAs define. */
export interface Outline {
  calls: Call[];
  operands: Operand[];
}

/** An open parenthesis or brace. */
interface Group {
  /** The innermost call around this point. */
  call?: Call;
  binder?: "LET" | "LAMBDA";
  /** The last operand of each argument so far, which for a parameter is its name. */
  args: string[];
  defined: Set<string>;
}

const textOf = (tokens: Token[]): string => tokens.map((token) => token.text).join("");

/** Files spell newer functions and their parameters with a prefix, which shows where Excel lacks them. */
const plainName = (text: string): string => text.toUpperCase().replace(/^\[|\]$|_XL(FN|PM|OP)\./g, "");

export function unquote(text: string): string {
  return text.startsWith("'") ? text.slice(1, -1).replaceAll("''", "'") : text;
}

/** Whether a token can be part of something like `[1]Jan!A1:B2` or `'My file.xlam'!Name`. */
function joinsTerm({ kind, text }: Token): boolean {
  return kind === "symbol" ? text === "!" || text === ":" : kind !== "text" && kind !== "space";
}

/** Reads the tokens before a "(" as a call. In `A1:INDEX(`, only those after the colon belong to it. */
function toCall(term: Token[], hasArguments: boolean, within: Call | undefined): Call | undefined {
  const own = term.slice(term.findLastIndex((token) => token.text === ":") + 1);
  const [first, name] = [own[0], own.at(-1)];
  if (!first || name?.kind !== "word") return undefined;
  const prefix = textOf(own.slice(0, -1));
  if (prefix !== "" && !/.!$/s.test(prefix)) return undefined;
  return {
    name: plainName(name.text),
    spelled: name.text,
    qualifier: prefix === "" ? undefined : unquote(prefix.slice(0, -1)),
    start: first.start,
    open: name.start + name.text.length,
    hasArguments,
    within,
  };
}

/** A LAMBDA's parameter holds from the next argument on, and a LET's name only after its value. */
function endArgument({ binder, args, defined }: Group): void {
  if (binder === "LAMBDA") defined.add(plainName(args.at(-1) ?? ""));
  if (binder === "LET" && args.length % 2 === 0) defined.add(plainName(args.at(-2) ?? ""));
  args.push("");
}

function openGroup(call: Call | undefined, outer: Group | undefined): Group {
  const binder = call?.name === "LET" || call?.name === "LAMBDA" ? call.name : undefined;
  return { call: call ?? outer?.call, binder, args: [""], defined: new Set() };
}

/** It never fails: a formula that Excel would refuse gives whatever can be made of it. */
export function outline(formula: string): Outline {
  const found: Outline = { calls: [], operands: [] };
  const groups: Group[] = [];
  const isLocal = (name: string): boolean => groups.some((group) => group.defined.has(name));

  function addOperand(text: string): void {
    const group = groups.at(-1);
    group?.args.splice(-1, 1, text);
    if (!isLocal(plainName(text))) found.operands.push({ text, within: group?.call });
  }

  function openParenthesis(term: Token[], { start }: Token): void {
    const isEmpty = formula.slice(start + 1).trimStart()[0] === ")";
    const call = toCall(term, !isEmpty, groups.at(-1)?.call);
    if (call && (call.qualifier !== undefined || !isLocal(call.name))) found.calls.push(call);
    groups.push(openGroup(call, groups.at(-1)));
  }

  const term: Token[] = [];
  for (const token of tokenize(formula)) {
    if (joinsTerm(token)) {
      term.push(token);
      continue;
    }
    const before = term.splice(0);
    if (token.text === "(") openParenthesis(before, token);
    else if (before.length > 0) addOperand(textOf(before));

    const group = groups.at(-1);
    if (token.text === "," && group) endArgument(group);
    if (token.text === ")" || token.text === "}") groups.pop();
    if (token.text === "{") groups.push(openGroup(undefined, group));
  }
  if (term.length > 0) addOperand(textOf(term));
  return found;
}
