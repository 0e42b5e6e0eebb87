// The statements that hold no others.
import type { Cursor } from "./cursor";
import { parseBounds, parseConstant, parseType, parseVariable } from "./declarations";
import { parseArguments, parseArgumentsInParentheses, parseChain, parseExpression } from "./expressions";
import type { Expression, Resize, StatementBody } from "./tree";

export function parseLabel(cursor: Cursor): string {
  if (cursor.token.kind !== "literal") return cursor.name().key;
  if (!/^\d+$/.test(cursor.token.text)) throw cursor.expected("a label");
  return String(Number(cursor.next().text));
}

function parseAssignment(cursor: Cursor): { target: Expression; value: Expression } {
  const target = parseChain(cursor);
  cursor.expect("=");
  return { target, value: parseExpression(cursor) };
}

function parseDim(cursor: Cursor, isStatic: boolean): StatementBody {
  return { kind: "dim", isStatic, variables: cursor.list(() => parseVariable(cursor)) };
}

/** Whether a dot follows the parentheses that open here. */
function hasMemberAfter(cursor: Cursor): boolean {
  for (let ahead = 0, depth = 0; !cursor.is("\n", ahead); ahead++) {
    if (cursor.is("(", ahead)) depth++;
    if (cursor.is(")", ahead) && --depth === 0) return cursor.is(".", ahead + 1);
  }
  return false;
}

function parseResize(cursor: Cursor): Resize {
  let target: Expression;
  if (cursor.accept("me")) target = { kind: "me" };
  else if (cursor.accept(".")) target = { kind: "member", ...cursor.name(true) };
  else target = { kind: "name", ...cursor.name() };
  for (; !cursor.is("(") || hasMemberAfter(cursor); cursor.countOperation()) {
    if (cursor.accept(".")) target = { kind: "member", object: target, ...cursor.name(true) };
    else target = { kind: "call", callee: target, args: parseArgumentsInParentheses(cursor) };
  }
  const bounds = parseBounds(cursor);
  if (bounds.length === 0) throw cursor.error("ReDim needs the array's bounds.");
  return { target, bounds, type: cursor.accept("as") ? parseType(cursor) : undefined };
}

function parseExit(cursor: Cursor): StatementBody {
  if (cursor.accept("for")) return { kind: "exit", from: "for" };
  if (cursor.accept("do")) return { kind: "exit", from: "do" };
  if (["sub", "function", "property"].some((key) => cursor.accept(key)))
    return { kind: "exit", from: "procedure" };
  throw cursor.expected("Do, For, Sub, Function or Property");
}

function parseOn(cursor: Cursor): StatementBody {
  if (cursor.is("error", 1)) cursor.accept("local");
  if (cursor.accept("error")) {
    if (cursor.is("resume")) {
      cursor.expect("Resume Next");
      return { kind: "onError", label: "next" };
    }
    cursor.expect("GoTo");
    return { kind: "onError", label: (cursor.accept("-") ? "-" : "") + parseLabel(cursor) };
  }
  const choice = parseExpression(cursor);
  const returns = cursor.accept("gosub");
  if (!returns) cursor.expect("GoTo");
  return { kind: "goTo", choice, returns, labels: cursor.list(() => parseLabel(cursor)) };
}

function parseResume(cursor: Cursor): StatementBody {
  if (cursor.atStatementEnd) return { kind: "resume", label: "0" };
  return { kind: "resume", label: cursor.accept("next") ? "next" : parseLabel(cursor) };
}

function parsePrint(cursor: Cursor): StatementBody {
  const items: (Expression | ",")[] = [];
  while (!cursor.atStatementEnd) {
    if (cursor.accept(",")) items.push(",");
    else if (!cursor.accept(";")) items.push(parseExpression(cursor));
  }
  return { kind: "print", items };
}

function asCall(chain: Expression): StatementBody {
  return chain.kind === "call" ? chain : { kind: "call", callee: chain, args: [] };
}

/** Each is called after its first word. */
const BY_KEYWORD = new Map<string, (cursor: Cursor) => StatementBody>(
  Object.entries({
    dim: (cursor) => parseDim(cursor, false),
    static: (cursor) => parseDim(cursor, true),
    const: (cursor) => ({ kind: "const", constants: cursor.list(() => parseConstant(cursor)) }),
    redim: (cursor) => ({
      kind: "reDim",
      preserve: cursor.accept("preserve"),
      arrays: cursor.list(() => parseResize(cursor)),
    }),
    erase: (cursor) => ({ kind: "erase", arrays: cursor.list(() => parseChain(cursor)) }),
    let: (cursor) => ({ kind: "assign", set: false, ...parseAssignment(cursor) }),
    set: (cursor) => ({ kind: "assign", set: true, ...parseAssignment(cursor) }),
    lset: (cursor) => ({ kind: "align", right: false, ...parseAssignment(cursor) }),
    rset: (cursor) => ({ kind: "align", right: true, ...parseAssignment(cursor) }),
    call: (cursor) => asCall(parseChain(cursor)),
    exit: parseExit,
    goto: (cursor) => ({ kind: "goTo", returns: false, labels: [parseLabel(cursor)] }),
    gosub: (cursor) => ({ kind: "goTo", returns: true, labels: [parseLabel(cursor)] }),
    on: parseOn,
    resume: parseResume,
    return: () => ({ kind: "return" }),
    end: () => ({ kind: "end" }),
    stop: () => ({ kind: "stop" }),
    raiseevent: (cursor) => ({
      kind: "raiseEvent",
      key: cursor.name().key,
      args: cursor.is("(") ? parseArgumentsInParentheses(cursor) : [],
    }),
  } satisfies Record<string, (cursor: Cursor) => StatementBody>),
);

const FILE_KEYWORDS = new Set("open close print write input get put seek lock unlock".split(" "));

function isFileStatement(cursor: Cursor): boolean {
  const { key } = cursor.token;
  if (cursor.is("=", 1) || cursor.is(".", 1) || (cursor.is("(", 1) && !cursor.peek(1).spaced)) return false;
  if (key === "line") return cursor.is("input", 1);
  if (key === "width") return cursor.is("#", 1);
  if (key !== "name") return FILE_KEYWORDS.has(key);
  let ahead = 1;
  while (!["as", ":", "\n"].includes(cursor.peek(ahead).key)) ahead++;
  return cursor.is("as", ahead);
}

/** An assignment without Let, or a call without Call. */
function parseBareStatement(cursor: Cursor): StatementBody {
  const start = cursor.at;
  const chain = parseChain(cursor);
  if (cursor.accept("="))
    return { kind: "assign", set: false, target: chain, value: parseExpression(cursor) };
  const [only, second] = chain.kind === "call" ? chain.args : [];
  if (cursor.atStatementEnd && (!only?.value || only.key || second)) return asCall(chain);
  // In `Show (a)` the parentheses belong to the argument, which is therefore passed by value.
  cursor.at = start;
  const callee = parseChain(cursor, true);
  if (!cursor.atStatementEnd) return { kind: "call", callee, args: parseArguments(cursor) };
  if (callee.kind !== "call" || !only?.value) return asCall(callee);
  return { ...callee, args: [{ value: { kind: "parentheses", inner: only.value } }] };
}

export function parseSimpleStatement(cursor: Cursor): StatementBody {
  const { key, text, suffix } = cursor.token;
  const parse = suffix === "" ? BY_KEYWORD.get(key) : undefined;
  if (parse) {
    cursor.next();
    return parse(cursor);
  }
  if (key === "debug" && cursor.is(".", 1) && cursor.is("print", 2)) {
    cursor.at += 3;
    return parsePrint(cursor);
  }
  if (key === "error" && !["=", ".", "\n"].includes(cursor.peek(1).key) && cursor.peek(1).spaced) {
    cursor.next();
    return { kind: "error", number: parseExpression(cursor) };
  }
  if (!isFileStatement(cursor)) return parseBareStatement(cursor);
  while (!cursor.atStatementEnd) cursor.next();
  return { kind: "file", keyword: key === "line" ? "Line Input" : text };
}
