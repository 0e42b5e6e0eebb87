import { fail, HostError, type HostObject } from "./hostObject";

const PATH = { root: 1, service: 2, method: 3, child: 4, item: 5, reference: 6, nullObject: 7 };
export const ACTION = { instantiate: 1, load: 2, call: 3, set: 4, trace: 5 };

interface Step {
  Id: number;
  Name: string;
  ArgumentInfo?: { Arguments: unknown[]; ReferencedObjectPathIds?: unknown[] };
}

interface ObjectPath extends Step {
  ObjectPathType: number;
  ParentObjectPathId?: number;
  /** The library will not come back for this object. */
  D?: boolean;
}

export interface Action extends Step {
  ActionType: number;
  ObjectPathId: number;
  QueryInfo?: { Select?: string[] };
}

export interface Request {
  ObjectPaths: Record<number, ObjectPath>;
  Actions: Action[];
}

export interface BatchHost {
  root: HostObject;
  service(name: string): HostObject;
  references: Map<string, HostObject>;
  /** Runs ahead of each action, and may fail it. */
  before(action: Action, index: number): Promise<void>;
}

/** Gives an object a reference, if it is of a kind that the library finds again by one. */
type Keep = (object: HostObject) => HostObject;

let lastReference = 0;

function member<T>(object: HostObject, members: Record<string, T> | undefined, name: string): T {
  return members?.[name] ?? fail("ApiNotFound", `${object.type}.${name}`);
}

function identify(object: HostObject): Record<string, unknown> {
  return { ...object.identity?.(), ...(object.referenceId && { _ReferenceId: object.referenceId }) };
}

async function load(object: HostObject | null, keep: Keep, selection: string[] = []): Promise<unknown> {
  if (!object) return null;
  if (object.items) {
    const ofItem = selection.map((path) => path.replace(/^items\/?/, "")).filter(Boolean);
    const _Items = [];
    for (const item of object.items()) _Items.push(await load(keep(item), keep, ofItem));
    return { _Items };
  }
  const result = identify(object);
  const nested = new Map<string, string[]>();
  for (const path of selection.length > 0 ? selection : Object.keys(object.properties ?? {})) {
    const [head = "", ...rest] = path.split("/");
    const name = head.charAt(0).toUpperCase() + head.slice(1);
    if (object.children?.[name]) nested.set(name, [...(nested.get(name) ?? []), rest.join("/")]);
    else if (name !== "IsNullObject") result[name] = await member(object, object.properties, name)();
  }
  for (const [name, paths] of nested)
    result[name] = await load(member(object, object.children, name)(), keep, paths.filter(Boolean));
  return result;
}

/** Answers one `context.sync()`: runs its actions in order and stops at the first that fails. */
export async function runBatch(request: Request, host: BatchHost): Promise<object> {
  const resolved = new Map<number, HostObject | null>();

  function argumentsOf({ ArgumentInfo: info }: Step): never[] {
    return (info?.Arguments ?? []).map((value, index) => {
      const pathId = info?.ReferencedObjectPathIds?.[index];
      return typeof pathId === "number" && pathId !== 0 ? resolve(pathId) : value;
    }) as never[];
  }

  function follow(path: ObjectPath): HostObject | null {
    const { ObjectPathType: type, Name: name } = path;
    if (type === PATH.nullObject) return null;
    if (type === PATH.root) return host.root;
    if (type === PATH.service) return host.service(name);
    if (type === PATH.reference) return host.references.get(name) ?? fail("InvalidObjectPath");
    const parent = resolve(path.ParentObjectPathId ?? 0);
    if (type === PATH.child) return parent && member(parent, parent.children, name)();
    // What Excel makes of a method on a null object is undocumented, so it fails here.
    if (!parent) return fail("InvalidObjectPath", name);
    if (type === PATH.item) return parent.item?.(String(argumentsOf(path)[0])) ?? fail("ItemNotFound");
    return member(parent, parent.methods, name)(...argumentsOf(path)) as HostObject | null;
  }

  function keep(object: HostObject): HostObject {
    if (object.tracked && !object.referenceId) {
      object.referenceId = `ref${(lastReference += 1)}`;
      host.references.set(object.referenceId, object);
    }
    return object;
  }

  function resolve(id: number): HostObject | null {
    const known = resolved.get(id);
    if (known !== undefined) return known;
    const path = request.ObjectPaths[id] ?? fail("InvalidObjectPath");
    const object = follow(path);
    if (object && !path.D) keep(object);
    resolved.set(id, object);
    return object;
  }

  async function perform(action: Action): Promise<unknown> {
    if (action.ActionType === ACTION.trace) return null;
    const object = resolve(action.ObjectPathId);
    if (action.ActionType === ACTION.instantiate) return object && identify(object);
    if (action.ActionType === ACTION.load) return load(object, keep, action.QueryInfo?.Select);
    if (action.Name === "_KeepReference") return null;
    if (!object) return fail("InvalidObjectPath", action.Name);
    const members = action.ActionType === ACTION.set ? object.setters : object.methods;
    const run: (...args: never[]) => unknown = member(object, members, action.Name);
    return (await run(...argumentsOf(action))) ?? null;
  }

  const Results: { ActionId: number; Value: unknown }[] = [];
  const TraceIds: number[] = [];
  for (const [ActionIndex, action] of request.Actions.entries()) {
    try {
      await host.before(action, ActionIndex);
      Results.push({ ActionId: action.Id, Value: await perform(action) });
      if (action.ActionType === ACTION.trace) TraceIds.push(action.Id);
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      const failure = { Code: error.code, Message: error.message, Location: action.Name, ActionIndex };
      return { Error: failure, ProcessedResults: { Results }, TraceIds };
    }
  }
  return { Results, TraceIds };
}
