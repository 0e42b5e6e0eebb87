// A module is first cut into procedures and declarations, and each is parsed alone: an error stops only its own part.
import { parseBody } from "./blocks";
import { activeLines } from "./conditional";
import { Cursor, ParseError, problemIn } from "./cursor";
import { parseBounds, parseConstant, parseParameters, parseVariable } from "./declarations";
import { parseExpression, parseTypeName } from "./expressions";
import { type Line, tokenize } from "./lexer";
import type { EnumSyntax, ModuleSyntax, ProcedureSyntax, Variable } from "./tree";

const MODIFIERS = new Set(["public", "private", "friend", "global", "static"]);

// prettier-ignore
const DEFAULT_TYPES = new Map(Object.entries({
  defbool: "Boolean", defbyte: "Byte", defint: "Integer", deflng: "Long", deflnglng: "LongLong", deflngptr: "LongLong",
  defcur: "Currency", defsng: "Single", defdbl: "Double", defdate: "Date", defstr: "String", defobj: "Object",
  defvar: "Variant",
}));

/** What the line opens, if it is a procedure, a Type or an Enum. */
function openedBy(line: Line): string | undefined {
  const at = line.findIndex(({ key }) => !MODIFIERS.has(key));
  const [first, second] = [line[at]?.key ?? "", line[at + 1]];
  if (first === "property") return ["get", "let", "set"].includes(second?.key ?? "") ? first : undefined;
  if (first === "type") return second?.kind === "word" && second.key !== "as" ? first : undefined;
  return ["sub", "function", "enum"].includes(first) ? first : undefined;
}

const BLOCK_WORDS = ["sub", "function", "property", "type", "enum"];
const closesBlock = (line: Line): boolean =>
  line.some(({ key }, at) => key === "end" && BLOCK_WORDS.includes(line[at + 1]?.key ?? ""));

/** An exported class or form starts with VERSION and a block of the designer's settings. */
function* withoutFileHeader(lines: Iterable<Line>): Iterable<Line> {
  let isFirst = true;
  let mayBegin = false;
  let depth = 0;
  for (const line of lines) {
    const key = line[0]?.key;
    const isVersion: boolean = isFirst && key === "version" && line[1]?.kind === "literal";
    if (key === "begin" && (mayBegin || depth > 0)) depth++;
    else if (depth > 0) depth -= key === "end" ? 1 : 0;
    else if (!isVersion) yield line;
    [isFirst, mayBegin] = [false, isVersion];
  }
}

function takeAttribute(line: Line, module: ModuleSyntax): boolean {
  const equals =
    line[0]?.key === "attribute" && line[1]?.kind === "word" ? line.findIndex(({ key }) => key === "=") : -1;
  if (equals < 0) return false;
  const join = (tokens: Line): string => tokens.map(({ text }) => text.toLowerCase()).join("");
  module.attributes.set(join(line.slice(1, equals)), join(line.slice(equals + 1)));
  return true;
}

function parseProcedure(cursor: Cursor, modifiers: string[], lastLine: number): ProcedureSyntax {
  const isDeclare = cursor.accept("declare");
  cursor.accept("ptrsafe");
  const { key: word, text: opener, line } = cursor.next();
  const kind = (
    word === "property" ? cursor.next().key : word === "sub" ? word : "function"
  ) as ProcedureSyntax["kind"];
  const start = cursor.at;
  const name = cursor.name();
  const procedure: ProcedureSyntax = {
    ...name,
    kind,
    isPrivate: modifiers.includes("private"),
    isStatic: modifiers.includes("static"),
    parameters: [],
    signature: name.name,
    body: [],
    line,
    endLine: lastLine,
    mentionsError: cursor.contains("error"),
  };
  procedure.problem = problemIn(() => {
    if (isDeclare) {
      cursor.expect("Lib");
      procedure.library = String(cursor.next().value);
      if (cursor.accept("alias")) cursor.next();
    }
    procedure.parameters = parseParameters(cursor);
    if (cursor.accept("as")) procedure.type = parseTypeName(cursor);
    if (cursor.is("(")) procedure.bounds = parseBounds(cursor);
    procedure.signature = cursor.textSince(start);
    cursor.expectStatementEnd();
    if (isDeclare) return;
    const body = parseBody(cursor);
    if (cursor.isDone) throw new ParseError(line, `This ${opener} has no End ${opener}.`);
    procedure.body = body;
  });
  return procedure;
}

function parseMembers<Member>(
  cursor: Cursor,
  closer: string,
  parseMember: () => Member,
): Variable & { members: Member[] } {
  const head = { line: cursor.token.line, ...cursor.name() };
  const members: Member[] = [];
  for (
    cursor.skipSeparators();
    !cursor.isDone && !(cursor.is("end") && !cursor.is("as", 1));
    cursor.skipSeparators()
  ) {
    members.push(parseMember());
    cursor.expectStatementEnd();
  }
  cursor.expect(closer);
  return { ...head, members };
}

function parseOption(cursor: Cursor, module: ModuleSyntax): void {
  if (cursor.accept("explicit")) module.explicit = true;
  else if (cursor.accept("compare")) module.compareText = cursor.name().key !== "binary";
  else if (cursor.accept("private")) cursor.expect("Module");
  else if (!cursor.accept("base")) throw cursor.expected("Base, Compare, Explicit or Private");
  else if (/^[01]$/.test(cursor.token.text)) module.base = Number(cursor.next().text);
  else throw cursor.expected("0 or 1");
}

function parseLetters(cursor: Cursor, type: string, module: ModuleSyntax): void {
  const letter = (): string => {
    if (!/^[a-z]$/.test(cursor.token.key)) throw cursor.expected("a letter");
    return cursor.next().key;
  };
  const first = letter();
  const [from = first, to = first] = [first, cursor.accept("-") ? letter() : first].sort();
  for (const each of "abcdefghijklmnopqrstuvwxyz")
    if (each >= from && each <= to) module.defaultTypes.set(each, type);
}

/** Returns false after a procedure, which takes all of its part. */
function parseDeclaration(cursor: Cursor, module: ModuleSyntax, lastLine: number): boolean {
  const modifiers: string[] = [];
  while (MODIFIERS.has(cursor.token.key)) modifiers.push(cursor.next().key);
  const isPrivate = modifiers.includes("private");
  const onlyHere = isPrivate || modifiers.length === 0;
  const defaultType = DEFAULT_TYPES.get(cursor.token.key);
  const isProperty = cursor.is("property") && ["get", "let", "set"].includes(cursor.peek(1).key);
  if (isProperty || ["sub", "function", "declare"].includes(cursor.token.key)) {
    module.procedures.push(parseProcedure(cursor, modifiers, lastLine));
    return false;
  } else if (cursor.accept("const")) {
    cursor.list(() => module.constants.push({ ...parseConstant(cursor), isPrivate: onlyHere }));
  } else if (cursor.accept("type")) {
    const { members, ...head } = parseMembers(cursor, "End Type", () => parseVariable(cursor, true));
    module.records.push({ ...head, fields: members, isPrivate });
  } else if (cursor.accept("enum")) {
    const parseMember = (): EnumSyntax["members"][number] => ({
      line: cursor.token.line,
      ...cursor.name(),
      value: cursor.accept("=") ? parseExpression(cursor) : undefined,
    });
    module.enums.push({ ...parseMembers(cursor, "End Enum", parseMember), isPrivate });
  } else if (cursor.accept("event")) {
    cursor.name();
    parseParameters(cursor);
  } else if (cursor.accept("option")) {
    parseOption(cursor, module);
  } else if (cursor.accept("implements")) {
    module.interfaces.push(parseTypeName(cursor).name.toLowerCase());
  } else if (defaultType) {
    cursor.next();
    cursor.list(() => parseLetters(cursor, defaultType, module));
  } else if (cursor.accept("dim") || modifiers.length > 0) {
    cursor.list(() => module.variables.push({ ...parseVariable(cursor), isPrivate: onlyHere }));
  } else {
    throw cursor.error("Only declarations and comments may stand outside a procedure.");
  }
  cursor.expectStatementEnd();
  return true;
}

function parsePart(lines: Line[], module: ModuleSyntax): void {
  const tokens: Line = [];
  for (const line of lines) for (const token of line) tokens.push(token);
  const cursor = new Cursor(tokens);
  const problem = problemIn(() => {
    while (!cursor.isDone && parseDeclaration(cursor, module, tokens.at(-1)?.line ?? 0))
      cursor.skipSeparators();
  });
  const declares = /^(dim|const|public|private|global|type|enum)$/.test(tokens[0]?.key ?? "");
  if (problem) module.problems.push(declares ? { ...problem, names: tokens.map(({ key }) => key) } : problem);
}

export function parseModule(code: string): ModuleSyntax {
  const module: ModuleSyntax = {
    explicit: false,
    base: 0,
    compareText: false,
    defaultTypes: new Map(),
    attributes: new Map(),
    interfaces: [],
    variables: [],
    constants: [],
    enums: [],
    records: [],
    procedures: [],
    problems: [],
  };

  let part: Line[] = [];
  const finishPart = (): void => {
    if (part.length > 0) parsePart(part, module);
    part = [];
  };
  for (const line of activeLines(withoutFileHeader(tokenize(code)), module.problems)) {
    if (takeAttribute(line, module)) continue;
    const opens = openedBy(line) !== undefined;
    if (opens) finishPart();
    part.push(line);
    if (closesBlock(line) || (!opens && part.length === 1)) finishPart();
  }
  finishPart();
  return module;
}
