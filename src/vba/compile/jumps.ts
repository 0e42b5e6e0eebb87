// Labels, GoTo, GoSub, On Error and Resume.
import type { StatementOf } from "../syntax/tree";
import { budget } from "../values/budget";
import { INTEGER } from "../values/declared";
import { compileError, invalidArgument, VbaError } from "../values/errors";
import { convert, Label, type Run } from "./code";
import type { Context } from "./context";
import { tooDeep } from "./execute";
import { EXIT, NO_HANDLER, RESUME_NEXT } from "./frame";

const MAX_OPEN_GOSUBS = 100_000;

function labelNamed(context: Context, name: string): Label {
  const known = context.labels.get(name) ?? { label: new Label(), line: context.line };
  context.labels.set(name, known);
  return known.label;
}

export function compileLabel(context: Context, name: string): void {
  const label = labelNamed(context, name);
  if (label.at !== undefined) throw compileError(`The label ${name} stands twice in this procedure.`);
  context.place(label);
  if (/^\d/.test(name)) context.lineNumber = Number(name);
}

export function checkLabels(context: Context): void {
  for (const [name, { label, line }] of context.labels) {
    if (label.at !== undefined) continue;
    context.line = line;
    throw compileError(`The label ${name} is not defined.`);
  }
}

export function compileGoTo(context: Context, { labels, choice, returns }: StatementOf<"goTo">): void {
  const choose = (choice ? convert(context.expression(choice), INTEGER).run : () => 1) as Run<number>;
  const places = labels.map((name) => labelNamed(context, name));
  context.emit((next) => {
    const targets = places.map((label) => context.target(label));
    return (frame) => {
      budget.step();
      const chosen = choose(frame);
      if (chosen < 0 || chosen > 255) throw invalidArgument();
      if (chosen === 0 || chosen > targets.length) return next;
      if (returns && (frame.returns ??= []).push(next) > MAX_OPEN_GOSUBS) throw tooDeep(MAX_OPEN_GOSUBS);
      return targets[chosen - 1] as number;
    };
  });
}

export function compileReturn(context: Context): void {
  context.emit(() => (frame) => {
    const back = frame.returns?.pop();
    if (back === undefined) throw new VbaError(3);
    return back;
  });
}

export function compileOnError(context: Context, name: string): void {
  const { error } = context.module.program.machine.session;
  const label = ["next", "0", "-1"].includes(name) ? undefined : labelNamed(context, name);
  context.emit((next) => {
    const handler = label ? context.target(label) : name === "next" ? RESUME_NEXT : NO_HANDLER;
    return (frame) => {
      error.clear();
      if (name === "-1") frame.failure = undefined;
      else frame.handler = handler;
      return next;
    };
  });
}

export function compileResume(context: Context, name: string): void {
  const { error } = context.module.program.machine.session;
  const label = name === "next" || name === "0" ? undefined : labelNamed(context, name);
  context.emit(() => {
    const target = label && context.target(label);
    return (frame) => {
      if (!frame.failure) throw new VbaError(20);
      const at = target ?? frame.failure.at + (name === "next" ? 1 : 0);
      frame.failure = undefined;
      error.clear();
      return at < frame.routine.instructions.length ? at : EXIT;
    };
  });
}
