import type { Module } from "../../ownFunctions/types";
import type { VbaFile } from "../../vba/files";

const PROCEDURE = /^[ \t]*(?:(?:Public|Private|Friend|Static) +){0,2}(?:Function|Sub) +([\p{L}\p{N}_]+)/gimu;
const WORD = /[\p{L}\p{N}_]+/gu;

/** All the code that Convert knows of, as one project. */
export interface Code {
  modules: Module[];
  /** Those of them that the workbook stores already. */
  stored: Set<Module>;
  /** The stored modules that a file has another version of. */
  differing: string[];
}

const proceduresOf = ({ code }: Module): string[] =>
  Array.from(code.toUpperCase().matchAll(PROCEDURE), ([, name = ""]) => name);

/** Of two with one name. Nearly every project has a Module1, so the name alone says little. */
function areVersions(a: Module, b: Module): boolean {
  if (a.kind !== "standard" || a.code.trim() === b.code.trim()) return a.kind === b.kind;
  const [these, those] = [new Set(proceduresOf(a)), proceduresOf(b)];
  return 2 * those.filter((name) => these.has(name)).length > Math.min(these.size, those.length);
}

const isExport = ({ projectName }: VbaFile): boolean => projectName === undefined;

/**
 * Of two versions of a module, the stored one counts, then an exported one, then the workbook's. Unrelated modules
 * of one name are numbered, and the workbook's keeps its name.
 */
export function gatherCode(stored: Module[], files: VbaFile[]): Code {
  const byName = new Map(stored.map((module) => [module.name.toUpperCase(), module]));
  const differing = new Set<string>();
  function add(module: Module, replaces: boolean, attempt = 1): void {
    const name = attempt === 1 ? module.name : `${module.name.slice(0, 28)}_${attempt}`;
    const taken = byName.get(name.toUpperCase());
    if (taken && !areVersions(taken, module)) return add(module, replaces, attempt + 1);
    if (taken && stored.includes(taken)) {
      if (taken.code.trim() !== module.code.trim()) differing.add(taken.name);
    } else if (!taken || replaces) {
      byName.set(name.toUpperCase(), { ...taken, ...module, name });
    }
  }
  for (const file of files.toSorted((a, b) => Number(!a.sheets) - Number(!b.sheets))) {
    // An add-in's own sheets are not this workbook's.
    const modules = file.modules.filter(({ kind }) => kind !== "document" || file.sheets || isExport(file));
    for (const module of modules) add(module, isExport(file));
  }
  return { modules: [...byName.values()], stored: new Set(stored), differing: [...differing] };
}

/** The modules of these names with those of the sheets that they call by code name. */
export function modulesNeeded(modules: Module[], names: string[]): Module[] {
  const wanted = new Set(names.map((name) => name.toUpperCase()));
  const needed = new Set(modules.filter(({ name }) => wanted.has(name.toUpperCase())));
  const words = new Set([...needed].flatMap(({ code }) => code.toUpperCase().match(WORD) ?? []));
  const isNamed = ({ name, kind }: Module): boolean => kind === "document" && words.has(name.toUpperCase());
  return modules.filter((module) => needed.has(module) || isNamed(module));
}
