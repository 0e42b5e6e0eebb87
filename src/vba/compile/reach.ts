// Follows a procedure's calls, to say what it needs and what could stop it.
import type { Problem, Reach } from "../types";
import { VbaError } from "../values/errors";
import { isFullStack } from "./execute";
import { memberWithId } from "./instances";
import type { Module, Procedure, Uses } from "./model";

const UNREPEATABLE = "rnd now date time timer rand randbetween randarray".split(" ");

/** The error that compiling something gives, if any. */
function failureOf(
  compile: () => unknown,
  module: Module,
  line: number,
): (Problem & { isMistake: boolean }) | undefined {
  try {
    compile();
    return undefined;
  } catch (error) {
    if (isFullStack(error))
      return { module: module.name, line, message: "This is too complex to compile.", isMistake: true };
    if (!(error instanceof VbaError)) throw error;
    const { place = { module: module.name, line }, description, kind } = error;
    return { module: place.module, line: place.line, message: description, isMistake: kind === "compile" };
  }
}

const procedureFailure = (procedure: Procedure): ReturnType<typeof failureOf> =>
  failureOf(procedure.routine, procedure.module, procedure.syntax.line);

/** An object's members are found when the code runs, so any whose name is used after a dot may be called. */
function mayBeCalled({ module, syntax: { key } }: Procedure, members: Set<string>): boolean {
  const [prefix = "", ...rest] = key.split("_");
  if (key === "class_initialize" || module.fields.get(prefix)?.withEvents) return true;
  if (module.syntax.interfaces.includes(prefix)) return members.has(rest.join("_"));
  return members.has(key) || ["newenum", memberWithId(module, "0"), memberWithId(module, "-4")].includes(key);
}

export function reachOf(start: Procedure): Reach {
  const procedures = new Set([start]);
  const modules = new Set<Module>();
  const classes = new Set<Module>();
  const members = new Set<string>();
  const reach: Reach = { modules: [], volatile: false, unrepeatable: false, ranges: [], members };
  const note = (problem: Problem | undefined, certain: boolean): void => {
    if (!problem || (reach.obstacle && !certain)) return;
    reach.obstacle = { module: problem.module, line: problem.line, message: problem.message, certain };
  };
  const follow = (uses: Uses): void => {
    for (const each of uses.procedures) procedures.add(each);
    for (const each of uses.modules) modules.add(each);
    for (const each of uses.createdClasses) classes.add(each);
    for (const each of uses.members) members.add(each);
  };
  const followed = new Set<Procedure>();
  while (followed.size < procedures.size) {
    for (const procedure of procedures) {
      if (followed.has(procedure)) continue;
      followed.add(procedure);
      note(procedureFailure(procedure), procedure === start);
      note(procedure.uses.obstacles[0], false);
      modules.add(procedure.module);
      follow(procedure.uses);
      reach.ranges.push(...procedure.uses.ranges);
      reach.volatile ||= procedure.uses.volatile;
    }
    for (const module of modules) follow(module.uses);
    for (const { procedures: candidates, syntax, program } of classes) {
      for (const each of candidates) if (mayBeCalled(each, members)) procedures.add(each);
      for (const key of syntax.interfaces) modules.add(program.modules.get(key) ?? start.module);
    }
  }
  reach.unrepeatable = UNREPEATABLE.some((name) => members.has(name));
  reach.modules = [...modules].map(({ name }) => name);
  return reach;
}

/** The mistakes in a module, as opposed to what it may not do here. */
export function problemsOf(module: Module): Problem[] {
  const declarations = [...module.names.values(), ...module.types.values()];
  const found = [
    ...declarations.map(({ resolve, line }) => failureOf(resolve, module, line)),
    ...module.procedures.flatMap((procedure) => [procedureFailure(procedure), ...procedure.uses.obstacles]),
  ];
  const mistakes = found.flatMap((each) => (each?.isMistake && each.module === module.name ? [each] : []));
  const distinct = new Map(
    [...module.problems, ...mistakes].map(({ line, message }) => [
      `${line} ${message}`,
      { module: module.name, line, message },
    ]),
  );
  return [...distinct.values()].sort((a, b) => a.line - b.line);
}
