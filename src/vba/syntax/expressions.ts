import type { BinaryOperator } from "../values/operators";
import { NOTHING, type Value } from "../values/value";
import { type Cursor, isName } from "./cursor";
import type { Argument, Expression, TypeName } from "./tree";

/** From the loosest to the tightest. "not" and "negate" hold the places of the two prefix operators. */
const LEVELS = "imp,eqv,xor,or,and,not,= <> < > <= >= like is,&,+ -,mod,\\,* /,negate,^".split(",");
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(" ").map((key) => [key, rank])));
const NOT = LEVELS.indexOf("not");
const NEGATE = LEVELS.indexOf("negate");
PRECEDENCE.delete("not");
PRECEDENCE.delete("negate");

const KEYWORD_VALUES = new Map<string, Value>([
  ["true", true],
  ["false", false],
  ["empty", undefined],
  ["null", null],
  ["nothing", NOTHING],
]);

export function parseExpression(cursor: Cursor, loosest = 0): Expression {
  return cursor.nested(() => {
    let left = parseOperand(cursor, loosest);
    for (;;) {
      const rank = PRECEDENCE.get(cursor.token.key);
      if (rank === undefined || rank < loosest) return left;
      cursor.countOperation();
      const operator = cursor.next().key as BinaryOperator;
      left = { kind: "binary", operator, left, right: parseExpression(cursor, rank + 1) };
    }
  });
}

function parseOperand(cursor: Cursor, loosest: number): Expression {
  if (cursor.accept("not")) return { kind: "unary", operator: "not", operand: parseExpression(cursor, NOT) };
  const rank = Math.max(NEGATE, loosest);
  if (cursor.accept("-")) return { kind: "unary", operator: "-", operand: parseExpression(cursor, rank) };
  if (cursor.accept("+")) return parseExpression(cursor, rank);
  if (cursor.token.kind === "literal") return { kind: "literal", value: cursor.next().value };
  if (KEYWORD_VALUES.has(cursor.token.key)) {
    return { kind: "literal", value: KEYWORD_VALUES.get(cursor.next().key) };
  }
  if (cursor.accept("new")) return { kind: "new", type: parseTypeName(cursor) };
  if (cursor.accept("typeof")) {
    const object = parseChain(cursor);
    cursor.expect("Is");
    return { kind: "typeOf", object, type: parseTypeName(cursor) };
  }
  if (cursor.accept("addressof")) {
    parseChain(cursor);
    return { kind: "addressOf" };
  }
  return parseChain(cursor);
}

export function parseTypeName(cursor: Cursor): TypeName {
  let type: TypeName = { name: cursor.name().name };
  while (cursor.accept(".")) type = { library: type.name, name: cursor.name(true).name };
  return type;
}

/** After a dot, brackets hold a hidden member such as [_NewEnum], or else a reference: Sheet1.[A1]. */
function parseMember(cursor: Cursor, object?: Expression): Expression {
  const { kind, text } = cursor.token;
  const name = cursor.name(true);
  if (kind !== "bracketed" || text.startsWith("_")) return { kind: "member", object, ...name };
  const callee: Expression = { kind: "member", object, name: "Evaluate", key: "evaluate", suffix: "" };
  return { kind: "call", callee, args: [{ value: { kind: "literal", value: text } }] };
}

function parseStart(cursor: Cursor): Expression {
  if (cursor.token.kind === "bracketed") return { kind: "bracketed", text: cursor.next().text };
  if (isName(cursor.token)) {
    const { text: name, key, suffix } = cursor.next();
    return { kind: "name", name, key, suffix };
  }
  if (cursor.accept("me")) return { kind: "me" };
  if (cursor.accept(".")) return parseMember(cursor);
  if (!cursor.accept("(")) throw cursor.expected("an expression");
  const inner = parseExpression(cursor);
  cursor.expect(")");
  return { kind: "parentheses", inner };
}

/** A name with its members and arguments. As the callee of a statement, it ends at a space before a parenthesis. */
export function parseChain(cursor: Cursor, isCallee = false): Expression {
  for (let chain = parseStart(cursor); ; cursor.countOperation()) {
    const { spaced } = cursor.token;
    if (!spaced && cursor.accept(".")) {
      chain = parseMember(cursor, chain);
    } else if (!spaced && cursor.accept("!")) {
      chain = {
        kind: "call",
        callee: chain,
        args: [{ value: { kind: "literal", value: cursor.name(true).name } }],
      };
    } else if (!(spaced && isCallee) && cursor.is("(")) {
      chain = { kind: "call", callee: chain, args: parseArgumentsInParentheses(cursor) };
    } else {
      return chain;
    }
  }
}

export function parseArgumentsInParentheses(cursor: Cursor): Argument[] {
  cursor.expect("(");
  const args = cursor.is(")") ? [] : parseArguments(cursor);
  cursor.expect(")");
  return args;
}

export function parseArguments(cursor: Cursor): Argument[] {
  let named = false;
  return cursor.list((): Argument => {
    if (cursor.is(":=", 1)) {
      const { key } = cursor.name(true);
      cursor.next();
      named = true;
      return { key, value: parseExpression(cursor) };
    }
    if (named) throw cursor.expected("a named argument");
    if (cursor.is(",") || cursor.is(")")) return {};
    // A file number, as in Input(1, #2).
    cursor.accept("#");
    if (cursor.accept("byval")) return { value: { kind: "parentheses", inner: parseExpression(cursor) } };
    return { value: parseExpression(cursor) };
  });
}
