// The syntax tree. VBA ignores case, so each name comes with its `key`: the name in lower case.
import type { BinaryOperator } from "../values/operators";
import type { Value } from "../values/value";

export interface Name {
  name: string;
  key: string;
  /** A type character, such as the $ of Left$, or "". */
  suffix: string;
}

/** It has no value where it was left out. */
export interface Argument {
  key?: string;
  value?: Expression;
}

export interface TypeName {
  /** "Excel" in Excel.Range. */
  library?: string;
  name: string;
  /** The 10 of String * 10. */
  length?: Expression;
}

export type Expression =
  | { kind: "literal"; value: Value }
  | ({ kind: "name" } & Name)
  | { kind: "bracketed"; text: string }
  | { kind: "me" }
  /** Without an object it belongs to the innermost With. */
  | ({ kind: "member"; object?: Expression } & Name)
  /** A call, an array's element or an object's default member: only the declarations can tell. */
  | { kind: "call"; callee: Expression; args: Argument[] }
  | { kind: "parentheses"; inner: Expression }
  | { kind: "unary"; operator: "-" | "not"; operand: Expression }
  | { kind: "binary"; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: "new"; type: TypeName }
  | { kind: "typeOf"; object: Expression; type: TypeName }
  | { kind: "addressOf" };

export interface Bounds {
  lower?: Expression;
  upper: Expression;
}

export interface Variable extends Name {
  line: number;
  type?: TypeName;
  /** Empty for a dynamic array. */
  bounds?: Bounds[];
  isNew?: boolean;
  withEvents?: boolean;
}

export interface Constant extends Variable {
  value: Expression;
}

export interface Parameter extends Variable {
  byValue: boolean;
  optional: boolean;
  paramArray: boolean;
  fallback?: Expression;
}

export type CaseTest = { operator: BinaryOperator; value: Expression } | { from: Expression; to: Expression };

/** The branch of an Else or a Case Else has no test. */
export interface Branch<Test> {
  line: number;
  test?: Test;
  body: Statement[];
}

export interface LoopTest {
  condition: Expression;
  until: boolean;
}

export interface Resize {
  target: Expression;
  bounds: Bounds[];
  type?: TypeName;
}

export type StatementBody =
  | { kind: "assign"; target: Expression; value: Expression; set: boolean }
  | { kind: "align"; target: Expression; value: Expression; right: boolean }
  | { kind: "call"; callee: Expression; args: Argument[] }
  | { kind: "dim"; variables: Variable[]; isStatic: boolean }
  | { kind: "const"; constants: Constant[] }
  | { kind: "reDim"; arrays: Resize[]; preserve: boolean }
  | { kind: "erase"; arrays: Expression[] }
  | { kind: "if"; branches: Branch<Expression>[] }
  | { kind: "select"; subject: Expression; branches: Branch<CaseTest[]>[] }
  | ({ kind: "for"; counter: Expression; from: Expression; to: Expression; step?: Expression } & Loop)
  | ({ kind: "forEach"; item: Expression; group: Expression } & Loop)
  | ({ kind: "do" | "while"; before?: LoopTest; after?: LoopTest } & Loop)
  | { kind: "with"; object: Expression; body: Statement[] }
  | { kind: "exit"; from: "for" | "do" | "procedure" }
  | { kind: "label"; label: string }
  | { kind: "goTo"; labels: string[]; choice?: Expression; returns: boolean }
  /** The label is "next" for Resume Next. */
  | { kind: "onError"; label: string }
  | { kind: "resume"; label: string }
  | { kind: "raiseEvent"; key: string; args: Argument[] }
  | { kind: "error"; number: Expression }
  | { kind: "print"; items: (Expression | ",")[] }
  | { kind: "return" | "end" | "stop" }
  /** Open, Print # and the other statements for files. */
  | { kind: "file"; keyword: string };

interface Loop {
  body: Statement[];
  endLine: number;
}

export type Statement = StatementBody & { line: number };
export type StatementOf<Kind extends Statement["kind"]> = Statement & { kind: Kind };

export interface SyntaxProblem {
  line: number;
  message: string;
  /** For a declaration, the names in it. */
  names?: string[];
}

export interface ProcedureSyntax extends Variable {
  kind: "function" | "sub" | "get" | "let" | "set";
  isPrivate: boolean;
  isStatic: boolean;
  parameters: Parameter[];
  /** From the name to the end of the header. */
  signature: string;
  body: Statement[];
  endLine: number;
  /** Whether the word Error stands in it, as in On Error. */
  mentionsError: boolean;
  /** The DLL of a Declare. */
  library?: string;
  /** With one of these, the body is empty and the parameters may be. */
  problem?: SyntaxProblem;
}

export interface EnumSyntax extends Variable {
  members: (Variable & { value?: Expression })[];
}

export interface RecordSyntax extends Variable {
  fields: Variable[];
}

export type Scoped<Declaration> = Declaration & { isPrivate: boolean };

export interface ModuleSyntax {
  explicit: boolean;
  base: number;
  compareText: boolean;
  /** From DefInt and its kin: a first letter to a type's name. */
  defaultTypes: Map<string, string>;
  /** From Attribute lines: a name such as "item.vb_usermemid", in lower case, to its value's text. */
  attributes: Map<string, string>;
  interfaces: string[];
  variables: Scoped<Variable>[];
  constants: Scoped<Constant>[];
  enums: Scoped<EnumSyntax>[];
  records: Scoped<RecordSyntax>[];
  procedures: ProcedureSyntax[];
  /** Those outside any procedure. */
  problems: SyntaxProblem[];
}
