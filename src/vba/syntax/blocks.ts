// The body of a procedure, and the statements that hold others.
import type { BinaryOperator } from "../values/operators";
import { type Cursor, isName, ParseError } from "./cursor";
import { parseChain, parseExpression } from "./expressions";
import { parseLabel, parseSimpleStatement } from "./statements";
import type { Branch, CaseTest, Expression, LoopTest, Statement, StatementBody } from "./tree";

const COMPARISONS = ["=", "<>", "<", ">", "<=", ">="];

/** The words that end a block, and the statement that each needs before it. */
const CLOSERS = new Map(
  Object.entries({
    else: "If",
    elseif: "If",
    endif: "If",
    case: "Select Case",
    next: "For",
    loop: "Do",
    wend: "While",
  }),
);
const ENDED = new Map(Object.entries({ if: "If", select: "Select Case", with: "With" }));
const PROCEDURE_WORDS = ["sub", "function", "property"];

class BlockParser {
  /** After the first name of `Next j, i`, the comma closes the outer loop. */
  private inNextList = false;

  constructor(private readonly cursor: Cursor) {}

  body(): Statement[] {
    const { cursor } = this;
    const statements = this.block();
    if (cursor.isDone || (cursor.is("end") && PROCEDURE_WORDS.includes(cursor.peek(1).key)))
      return statements;
    const opener = CLOSERS.get(cursor.token.key) ?? ENDED.get(cursor.peek(1).key) ?? "For";
    const closer = cursor.is("end") ? `End ${cursor.peek(1).text}` : cursor.token.text;
    throw cursor.error(`This ${closer} has no ${opener}.`);
  }

  private get atCloser(): boolean {
    const { cursor } = this;
    if (cursor.isDone || this.inNextList || (CLOSERS.has(cursor.token.key) && !isName(cursor.token)))
      return true;
    const { key } = cursor.peek(1);
    return cursor.is("end") && (ENDED.has(key) || PROCEDURE_WORDS.includes(key));
  }

  private block(): Statement[] {
    const { cursor } = this;
    const statements: Statement[] = [];
    for (cursor.skipSeparators(); !this.atCloser; cursor.skipSeparators()) {
      const { token } = cursor;
      if (cursor.atLineStart && (token.kind === "literal" || this.atLabel)) {
        statements.push({ kind: "label", label: parseLabel(cursor), line: token.line });
      } else {
        statements.push(this.statement());
      }
    }
    return statements;
  }

  private get atLabel(): boolean {
    const { cursor } = this;
    return isName(cursor.token) && cursor.is(":", 1) && !cursor.is("doevents") && !cursor.is("close");
  }

  private statement(): Statement {
    const { cursor } = this;
    const { line } = cursor.token;
    const statement = cursor.nested(() => this.statementBody(line)) as Statement;
    if (!this.inNextList) cursor.expectStatementEnd();
    statement.line = line;
    return statement;
  }

  private statementBody(line: number): StatementBody {
    const { cursor } = this;
    if (cursor.accept("if")) return this.ifStatement(line);
    if (cursor.accept("for")) return this.forLoop(line);
    if (cursor.accept("do")) return this.doLoop(line);
    if (cursor.accept("select")) return this.select(line);
    if (cursor.accept("while")) {
      const before = { condition: parseExpression(cursor), until: false };
      return { kind: "while", before, body: this.block(), endLine: this.close("Wend", "While", line) };
    }
    if (!cursor.accept("with")) return parseSimpleStatement(cursor);
    const statement = { kind: "with" as const, object: parseExpression(cursor), body: this.block() };
    this.close("End With", "With", line);
    return statement;
  }

  /** Returns the line of the closing words. */
  private close(closer: string, opener: string, line: number): number {
    const endLine = this.cursor.token.line;
    const closed = closer.split(" ").every((word) => this.cursor.accept(word.toLowerCase()));
    if (!closed) throw new ParseError(line, `This ${opener} has no ${closer}.`);
    return endLine;
  }

  private ifStatement(line: number): StatementBody {
    const { cursor } = this;
    const test = parseExpression(cursor);
    if (!cursor.is("goto")) cursor.expect("Then");
    const isBlock = cursor.is("\n");
    const parseBody = (): Statement[] => (isBlock ? this.block() : this.restOfLine());
    const branches: Branch<Expression>[] = [{ line, test, body: parseBody() }];
    while (isBlock && cursor.is("elseif")) {
      const branch = { line: cursor.next().line, test: parseExpression(cursor) };
      cursor.expect("Then");
      branches.push({ ...branch, body: this.block() });
    }
    if (cursor.is("else")) branches.push({ line: cursor.next().line, body: parseBody() });
    if (isBlock && !cursor.accept("endif")) this.close("End If", "If", line);
    return { kind: "if", branches };
  }

  /** A branch of an If that stands on one line. A number alone is a GoTo. */
  private restOfLine(): Statement[] {
    const { cursor } = this;
    const statements: Statement[] = [];
    while (!cursor.is("\n") && !cursor.is("else")) {
      const { kind, line } = cursor.token;
      if (kind === "literal")
        statements.push({ kind: "goTo", labels: [parseLabel(cursor)], returns: false, line });
      else if (!cursor.accept(":")) statements.push(this.statement());
    }
    return statements;
  }

  private forLoop(line: number): StatementBody {
    const { cursor } = this;
    const isEach = cursor.accept("each");
    const counter = parseChain(cursor);
    cursor.expect(isEach ? "In" : "=");
    const from = parseExpression(cursor);
    if (isEach) return { kind: "forEach", item: counter, group: from, ...this.forBody(counter, line) };
    cursor.expect("To");
    const to = parseExpression(cursor);
    const step = cursor.accept("step") ? parseExpression(cursor) : undefined;
    return { kind: "for", counter, from, to, step, ...this.forBody(counter, line) };
  }

  private forBody(counter: Expression, line: number): { body: Statement[]; endLine: number } {
    const { cursor } = this;
    cursor.expectStatementEnd();
    const body = this.block();
    const endLine = this.close(this.inNextList ? "," : "Next", "For", line);
    const named = cursor.atStatementEnd ? undefined : parseChain(cursor);
    if (named?.kind === "name" && counter.kind === "name" && named.key !== counter.key) {
      throw cursor.error(`Expected Next ${counter.name}, but found Next ${named.name}.`);
    }
    this.inNextList = cursor.is(",");
    return { body, endLine };
  }

  private loopTest(): LoopTest | undefined {
    const until = this.cursor.accept("until");
    return until || this.cursor.accept("while")
      ? { until, condition: parseExpression(this.cursor) }
      : undefined;
  }

  private doLoop(line: number): StatementBody {
    const before = this.loopTest();
    const body = this.block();
    const endLine = this.close("Loop", "Do", line);
    return { kind: "do", before, body, endLine, after: this.loopTest() };
  }

  private select(line: number): StatementBody {
    const { cursor } = this;
    cursor.expect("Case");
    const subject = parseExpression(cursor);
    if (this.block().some(({ kind }) => kind !== "label")) {
      throw new ParseError(line, "No statement may stand between Select Case and the first Case.");
    }
    const branches: Branch<CaseTest[]>[] = [];
    while (cursor.is("case")) {
      branches.push({
        line: cursor.next().line,
        test: cursor.accept("else") ? undefined : cursor.list(() => this.caseTest()),
        body: this.block(),
      });
    }
    this.close("End Select", "Select Case", line);
    return { kind: "select", subject, branches };
  }

  private caseTest(): CaseTest {
    const { cursor } = this;
    if (cursor.accept("is") || COMPARISONS.includes(cursor.token.key)) {
      if (!COMPARISONS.includes(cursor.token.key)) throw cursor.expected("a comparison");
      return { operator: cursor.next().key as BinaryOperator, value: parseExpression(cursor) };
    }
    const value = parseExpression(cursor);
    return cursor.accept("to") ? { from: value, to: parseExpression(cursor) } : { operator: "=", value };
  }
}

/** Stops before End Sub, End Function or End Property. */
export const parseBody = (cursor: Cursor): Statement[] => new BlockParser(cursor).body();
