// #If and #Const. The code is compiled as 64-bit VBA 7 on Windows, whatever the platform.
import { toBoolean } from "../values/convert";
import { VbaError } from "../values/errors";
import { negate } from "../values/arithmetic";
import { not } from "../values/logic";
import { variantOperator } from "../values/operators";
import { integer, type Value } from "../values/value";
import { Cursor, problemIn } from "./cursor";
import { parseExpression } from "./expressions";
import type { Line } from "./lexer";
import type { Expression, SyntaxProblem } from "./tree";

const PLATFORM = ["vba6", "vba7", "win32", "win64"];

interface OpenIf {
  line: number;
  active: boolean;
  /** Whether no later branch can be taken. */
  settled: boolean;
}

class Directives {
  readonly open: OpenIf[] = [];
  private readonly constants = new Map<string, Value>(PLATFORM.map((key) => [key, integer(1)]));

  get active(): boolean {
    return this.open.at(-1)?.active ?? true;
  }

  read(cursor: Cursor): void {
    const { line } = cursor.next();
    if (cursor.accept("const")) {
      const { key } = cursor.name();
      cursor.expect("=");
      if (this.active)
        this.constants.set(
          key,
          this.value(cursor, (value) => value),
        );
      return;
    }
    const opens = cursor.accept("if");
    if (opens) this.open.push({ line, active: false, settled: !this.active });
    const innermost = this.open.at(-1);
    if (!innermost) throw cursor.error("This line has no #If before it.");
    if (cursor.accept("end") || cursor.accept("endif")) {
      this.open.pop();
      return;
    }
    const hasTest = opens || cursor.accept("elseif");
    if (!hasTest) cursor.expect("Else");
    innermost.active = !innermost.settled && (!hasTest || this.value(cursor, toBoolean));
    innermost.settled ||= innermost.active;
  }

  private value<Result>(cursor: Cursor, convert: (value: Value) => Result): Result {
    const evaluate = (node: Expression): Value => {
      if (node.kind === "literal") return node.value;
      if (node.kind === "name") return this.constants.get(node.key);
      if (node.kind === "parentheses") return evaluate(node.inner);
      if (node.kind === "unary") return (node.operator === "-" ? negate : not)(evaluate(node.operand));
      if (node.kind !== "binary") throw cursor.error("Only constants and operators may follow a #.");
      return variantOperator(node.operator, true)(evaluate(node.left), evaluate(node.right));
    };
    try {
      return convert(evaluate(parseExpression(cursor)));
    } catch (error) {
      throw error instanceof VbaError ? cursor.error(`${error.description}.`) : error;
    }
  }
}

/** The lines that the directives leave in. */
export function* activeLines(lines: Iterable<Line>, problems: SyntaxProblem[]): Iterable<Line> {
  const directives = new Directives();
  for (const line of lines) {
    const isDirective = line[0]?.key === "#";
    const problem = isDirective && problemIn(() => directives.read(new Cursor(line)));
    if (problem) problems.push(problem);
    if (!isDirective && directives.active) yield line;
  }
  for (const { line } of directives.open) problems.push({ line, message: "This #If has no #End If." });
}
