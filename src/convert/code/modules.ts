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
  const known = new Set(proceduresOf(a));
  return proceduresOf(b).some((name) => known.has(name));
}

/** An add-in's own sheets are not this workbook's. */
function modulesOf({ modules, sheets }: VbaFile): Module[] {
  return sheets || modules.length === 1 ? modules : modules.filter(({ kind }) => kind !== "document");
}

/** Of two versions of a module, the stored one counts, and then that of the later file. Nothing stored is replaced. */
export function gatherCode(stored: Module[], files: VbaFile[]): Code {
  const byName = new Map(stored.map((module) => [module.name.toUpperCase(), module]));
  const differing = new Set<string>();
  function add(module: Module, attempt: number): void {
    const name = attempt === 1 ? module.name : `${module.name.slice(0, 28)}_${attempt}`;
    const taken = byName.get(name.toUpperCase());
    if (!taken) byName.set(name.toUpperCase(), { ...module, name });
    else if (!areVersions(taken, module)) add(module, attempt + 1);
    else if (stored.includes(taken) && taken.code.trim() !== module.code.trim()) differing.add(taken.name);
  }
  for (const module of files.toReversed().flatMap(modulesOf)) add(module, 1);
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
