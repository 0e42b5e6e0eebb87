import type { ProcedureInfo } from "../../vba/types";
import type { Analysis, FunctionInfo, Module } from "../types";
import { loadProject, type LoadedProject } from "./loadedProject";

/** Members by which code gets from its arguments, or from nothing, to other cells. */
const WAYS_TO_OTHER_CELLS = [
  ...["range", "cells", "evaluate", "names", "sheets", "worksheets", "activesheet", "listobjects"],
  ...[
    "offset",
    "resize",
    "end",
    "currentregion",
    "usedrange",
    "entirerow",
    "entirecolumn",
    "rows",
    "columns",
  ],
];

function describe(procedure: ProcedureInfo, { project, modules: all }: LoadedProject): FunctionInfo {
  const { name, module, isPrivate, signature, parameters, line } = procedure;
  const { obstacle, modules, volatile, unrepeatable, ranges, members } = procedure.reach();
  const callsByName = members.has("run") || members.has("evaluate");
  const callable = callsByName ? all.filter(({ kind }) => kind !== "document").map((each) => each.name) : [];
  return {
    name,
    module,
    callName: project.find(name) === procedure ? name : `${module}.${name}`,
    isPrivate,
    signature,
    parameters,
    line,
    obstacle,
    modules: [...new Set([...modules, ...callable])],
    volatile,
    unrepeatable,
    usesCaller: members.has("caller") || members.has("thiscell"),
    mayReadOtherCells: ranges.length > 0 || WAYS_TO_OTHER_CELLS.some((member) => members.has(member)),
  };
}

/** Compiles the modules, and runs nothing. */
export function analyse(modules: Module[]): Analysis {
  const loaded = loadProject(modules);
  const { project } = loaded;
  const functions = project.procedures.filter(({ forCells }) => forCells);
  return {
    functions: functions.map((procedure) => describe(procedure, loaded)),
    problems: project.problems(),
  };
}
