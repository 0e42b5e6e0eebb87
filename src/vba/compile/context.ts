import type { Expression } from "../syntax/tree";
import { compileError, type VbaError } from "../values/errors";
import { VARIANT } from "../values/declared";
import { box, type Value } from "../values/value";
import type { Build, Code, Operand, Run } from "./code";
import { EXIT, Frame, type Instruction, Layout, type Routine } from "./frame";
import type { Meaning, Module, Procedure, Uses } from "./model";
import { chainOf, perform } from "./steps";

/** A place in the instructions, which may be jumped to before it is set. */
export class Label {
  at: number | undefined;
}

/** The state of compiling one procedure, or one declaration of a module. */
export class Context {
  readonly locals = new Map<string, Meaning>();
  readonly labels = new Map<string, { label: Label; line: number }>();
  /** Undeclared names that have so far stood only before a dot, with the obstacle that was noted for each. */
  readonly unassigned = new Map<string, unknown>();
  /** The open With blocks and loops, innermost last. */
  readonly withs: Meaning[] = [];
  readonly loops: { kind: string; end: Label }[] = [];
  /** What the arrays and records among the locals need at the start of each call. */
  readonly initializers: ((frame: Frame) => void)[] = [];
  readonly exit: Label = { at: EXIT };
  readonly uses: Uses;
  readonly layout: Layout;
  /** In a Const, an array's bounds or a parameter's default. */
  wantsConstant = false;
  lineNumber = 0;
  private readonly steps: { line: number; lineNumber: number; does: Build | Label }[] = [];

  constructor(
    readonly module: Module,
    public line: number,
    private readonly compileExpression: (context: Context, expression: Expression) => Code,
    readonly procedure?: Procedure,
  ) {
    this.uses = procedure?.uses ?? module.uses;
    this.layout = procedure?.signature().layout ?? new Layout();
  }

  expression(expression: Expression): Code {
    return this.compileExpression(this, expression);
  }

  constantValue(expression: Expression): Value {
    const inner = new Context(this.module, this.line, this.compileExpression);
    for (const [key, meaning] of this.locals) inner.locals.set(key, meaning);
    inner.wantsConstant = true;
    const { type, run } = inner.expression(expression);
    return box(type, run(new Frame(inner.link(""))));
  }

  operand({ type, run, slot, constant, step }: Code): Operand {
    return {
      run,
      step,
      slot: constant ? this.layout.addConstant(type.unboxed, constant.value) : (slot ?? -1),
    };
  }

  /** Code that raises the error only if it is reached, so that the procedure's other paths still run. */
  obstacle(makeError: () => VbaError): Code {
    const { description: message, kind } = makeError();
    if (this.wantsConstant) throw compileError(message);
    this.uses.obstacles.push({
      module: this.module.name,
      line: this.line,
      message,
      isMistake: kind === "compile",
    });
    const run = (): never => {
      throw makeError();
    };
    return { type: VARIANT, run };
  }

  /** The test of a branch or a loop, on which the host may have the last word. */
  decided(test: Run<boolean>, isLoop: boolean): Run<boolean> {
    const { host } = this.module.program;
    return host.decide ? (frame) => host.decide?.(Boolean(test(frame)), isLoop) === true : test;
  }

  /** Goes on if the test holds, and otherwise skips to a label further down. */
  emitTest(test: Code, otherwise: Label): void {
    const holds = this.decided(test.run as Run<boolean>, false);
    this.emit((next) => {
      const skip = this.target(otherwise);
      if (!test.step || holds !== test.run) return (frame) => (holds(frame) ? next : skip);
      const first = chainOf(test.step);
      return (frame) => (perform(first, frame) ? next : skip);
    });
  }

  emit(does: Build): void {
    this.steps.push({ line: this.line, lineNumber: this.lineNumber, does });
  }

  /** Only for a label further down, since it does not look at the clock. It costs nothing when the code runs. */
  skipTo(label: Label): void {
    this.steps.push({ line: this.line, lineNumber: this.lineNumber, does: label });
  }

  place(label = new Label()): Label {
    label.at = this.steps.length;
    return label;
  }

  /** The first instruction that does something at a label. Ask it within a Build. */
  target(label: Label): number {
    let at = label.at ?? EXIT;
    for (let step = this.steps[at]; step && typeof step.does !== "function"; step = this.steps[at]) {
      at = step.does.at ?? EXIT;
    }
    return at < this.steps.length ? at : EXIT;
  }

  link(name: string, start: Label = { at: 0 }): Routine {
    const instructions = this.steps.map(({ does }, at): Instruction => {
      if (typeof does === "function") return does(this.target({ at: at + 1 }));
      const target = this.target(does);
      return () => target;
    });
    return {
      machine: this.module.program.machine,
      module: this.module.name,
      name,
      layout: this.layout,
      instructions,
      start: this.target(start),
      lines: this.steps.map(({ line }) => line),
      lineNumbers: this.steps.map(({ lineNumber }) => lineNumber),
      idleFrames: [],
    };
  }
}
