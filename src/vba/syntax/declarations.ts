// The parts that Dim, Const, ReDim, Type and a procedure's header share.
import type { Cursor } from "./cursor";
import { parseExpression, parseTypeName } from "./expressions";
import type { Bounds, Constant, Parameter, TypeName, Variable } from "./tree";

export function parseBounds(cursor: Cursor): Bounds[] {
  cursor.expect("(");
  if (cursor.accept(")")) return [];
  const bounds = cursor.list((): Bounds => {
    const first = parseExpression(cursor);
    return cursor.accept("to") ? { lower: first, upper: parseExpression(cursor) } : { upper: first };
  });
  cursor.expect(")");
  return bounds;
}

export function parseType(cursor: Cursor): TypeName {
  const type = parseTypeName(cursor);
  return cursor.accept("*") ? { ...type, length: parseExpression(cursor, Infinity) } : type;
}

export function parseVariable(cursor: Cursor, anyWord = false): Variable {
  const withEvents = cursor.accept("withevents");
  const variable: Variable = { line: cursor.token.line, ...cursor.name(anyWord), withEvents };
  if (cursor.is("(")) variable.bounds = parseBounds(cursor);
  if (cursor.accept("as")) {
    variable.isNew = cursor.accept("new");
    variable.type = parseType(cursor);
  }
  return variable;
}

export function parseConstant(cursor: Cursor): Constant {
  const variable = parseVariable(cursor);
  cursor.expect("=");
  return { ...variable, value: parseExpression(cursor) };
}

function parseParameter(cursor: Cursor): Parameter {
  const optional = cursor.accept("optional");
  const byValue = cursor.accept("byval");
  cursor.accept("byref");
  const paramArray = cursor.accept("paramarray");
  const parameter: Parameter = { ...parseVariable(cursor), optional, byValue, paramArray };
  if (optional && cursor.accept("=")) parameter.fallback = parseExpression(cursor);
  return parameter;
}

export function parseParameters(cursor: Cursor): Parameter[] {
  if (!cursor.accept("(") || cursor.accept(")")) return [];
  const parameters = cursor.list(() => parseParameter(cursor));
  if (parameters.slice(0, -1).some(({ paramArray }) => paramArray)) {
    throw cursor.error("A ParamArray must be the last parameter.");
  }
  cursor.expect(")");
  return parameters;
}
