// The interpreter's entry point. Text becomes a tree (syntax/), the tree becomes closures (compile/), and those work
// on Variants (values/) and call VBA's functions (library/). The code reaches nothing but the Host that it is given.
import { isFullStack, positionOf, tooDeep } from "./compile/execute";
import { invoke } from "./compile/invoke";
import { bytesInUse } from "./compile/memory";
import type { Module, Procedure, Program } from "./compile/model";
import { addModule } from "./compile/modules";
import { problemsOf, reachOf } from "./compile/reach";
import { libraryFor } from "./library/functions";
import { Session } from "./library/session";
import type {
  CallOptions,
  Host,
  Outcome,
  ParameterInfo,
  Problem,
  ProcedureInfo,
  Project,
  Reach,
  SourceModule,
} from "./types";
import { budget, DEFAULT_LIMITS } from "./values/budget";
import { VbaError } from "./values/errors";
import { journal } from "./values/journal";
import { VbaObject } from "./values/object";
import type { Value } from "./values/value";

class NoGlobals extends VbaObject {
  readonly typeName = "Application";

  member(): undefined {
    return undefined;
  }
}

const NO_HOST: Host = { globals: new NoGlobals(), constants: new Map(), document: () => undefined };

function parametersOf(procedure: Procedure): ParameterInfo[] {
  let types: string[] = [];
  try {
    types = procedure.signature().parameters.map(({ type }) => type.name);
  } catch (error) {
    if (!(error instanceof VbaError) && !isFullStack(error)) throw error;
  }
  return procedure.syntax.parameters.map(({ name, optional, paramArray, type }, at) => ({
    name,
    type: types[at] ?? (paramArray ? "Variant()" : (type?.name ?? "Variant")),
    optional,
    paramArray,
  }));
}

function describe(procedure: Procedure): ProcedureInfo {
  const { name, kind, isPrivate, signature, line, endLine } = procedure.syntax;
  const { module } = procedure;
  let parameters: ParameterInfo[] | undefined;
  let reach: Reach | undefined;
  return {
    name,
    module: module.name,
    kind,
    isPrivate,
    forCells: kind === "function" && module.kind === "standard",
    signature,
    line,
    endLine,
    get parameters() {
      return (parameters ??= parametersOf(procedure));
    },
    reach: () => (reach ??= reachOf(procedure)),
  };
}

class CompiledProject implements Project {
  readonly procedures: ProcedureInfo[] = [];
  private readonly program: Program;
  private readonly modules: Module[];
  private readonly compiled = new Map<ProcedureInfo, Procedure>();
  private readonly byName = new Map<string, ProcedureInfo>();
  /** No less than the variables hold between calls. */
  private bytes = 0;

  constructor(sources: readonly SourceModule[], host: Host) {
    const session = new Session();
    const machine = { top: undefined, session };
    this.program = { host, machine, modules: new Map(), library: libraryFor(session), statics: [] };
    this.modules = sources.map((source) => addModule(this.program, source));
    for (const procedure of this.modules.flatMap(({ procedures }) => procedures)) {
      if (procedure.syntax.library === undefined) this.list(procedure);
    }
  }

  find(name: string): ProcedureInfo | undefined {
    return this.byName.get(name.trim().toLowerCase());
  }

  problems(): Problem[] {
    return this.modules.flatMap(problemsOf);
  }

  call(info: ProcedureInfo, args: readonly Value[], options: CallOptions = {}): Outcome {
    const { machine } = this.program;
    if (machine.top) return { ...this.attempt(info, args), log: [] };
    const { discard = false, ...limits } = options;
    budget.start({ ...DEFAULT_LIMITS, ...limits }, this.bytes, () => bytesInUse(this.program));
    journal.begin();
    machine.session.begin();
    let keep = false;
    try {
      const outcome = this.attempt(info, args);
      // What a runaway has built up must not use up the memory of the calls after it.
      keep = !discard && (outcome.ok || outcome.error.kind !== "limit");
      return { ...outcome, log: machine.session.log };
    } finally {
      if (keep) journal.commit();
      else journal.rollBack();
      const bytes = budget.stop();
      this.bytes = keep ? bytes : Math.max(bytes, this.bytes);
      machine.top = undefined;
    }
  }

  position(): ReturnType<Project["position"]> {
    const { top } = this.program.machine;
    return top && positionOf(top);
  }

  reset(): void {
    for (const { slots } of this.program.statics) (slots as Value[])[0] = undefined;
    this.program.machine.session.reset();
    this.bytes = 0;
  }

  private attempt(
    info: ProcedureInfo,
    args: readonly Value[],
  ): { ok: true; value: Value } | { ok: false; error: VbaError } {
    const procedure = this.compiled.get(info);
    if (!procedure || procedure.module.kind === "class")
      throw new TypeError(`${info.name} cannot be called from outside.`);
    try {
      return { ok: true, value: invoke(procedure, undefined, args) };
    } catch (thrown) {
      const error = isFullStack(thrown) ? tooDeep(this.program.machine.top?.depth ?? 1) : thrown;
      if (!(error instanceof VbaError)) throw error;
      error.place ??= { module: info.module, procedure: info.name, line: info.line };
      return { ok: false, error };
    }
  }

  private list(procedure: Procedure): void {
    const info = describe(procedure);
    this.procedures.push(info);
    this.compiled.set(info, procedure);
    if (procedure.module.kind === "class" || info.kind === "let" || info.kind === "set") return;
    const rank = ({ forCells, isPrivate }: ProcedureInfo): number => (forCells ? 2 : 0) + (isPrivate ? 0 : 1);
    for (const key of [procedure.syntax.key, `${procedure.module.key}.${procedure.syntax.key}`]) {
      const known = this.byName.get(key);
      if (!known || rank(info) > rank(known)) this.byName.set(key, info);
    }
  }
}

/** Parses the modules. It never throws, and compiles each procedure only when it is first needed. */
export function compileProject(modules: readonly SourceModule[], host: Host = NO_HOST): Project {
  return new CompiledProject(modules, host);
}
