import { formatRange, type Block, type Value } from "../../workbook/cells";
import type { DefinedName } from "../../workbook/names";
import { requireWritable, type Host } from "../host";
import { collection, fail, type HostObject } from "../hostObject";
import { evaluate } from "./evaluate";
import { rangeObject, toWire, typeOf, type RangeObject } from "./range";
import { resolveAreas, splitList } from "./unions";

function absoluteAddress({ workbook }: Host, { sheetId, range }: Block): string {
  const local = formatRange(range);
  const sheet = workbook.sheet(sheetId).address(range).slice(0, -local.length);
  return sheet + local.replace(/[A-Z]+|\d+/g, "$$$&");
}

/** A union is accepted only with the local list separator, and is kept with commas. */
function storedFormula({ profile: { listSeparator } }: Host, formula: string): string {
  if (splitList(formula, listSeparator === "," ? ";" : ",").length > 1) fail("InvalidArgument", formula);
  return splitList(formula, listSeparator).join(",");
}

function typeOfResult(values: Value[][]): string {
  const [value = null, ...more] = values.flat();
  if (more.length > 0) return "Array";
  return Number.isInteger(value) ? "Integer" : typeOf(value);
}

function namedItem(host: Host, name: DefinedName): HostObject {
  const { workbook } = host;
  const areas = (): Block[] | undefined => resolveAreas(workbook, name.formula.slice(1), ",", name.sheetId);
  const result = (): Promise<Value[][]> => evaluate(workbook, name.formula, name.sheetId);
  // A Range is one rectangle, so a union gives none.
  const range = (): HostObject | null => {
    const [block, ...more] = (!host.away && areas()) || [];
    return block && more.length === 0 ? rangeObject(host, block) : null;
  };
  const redefine = (change: Partial<DefinedName>): void => {
    requireWritable(host);
    workbook.names.define(Object.assign(name, change));
  };
  return {
    type: "NamedItem",
    identity: () => ({ _Id: name.name }),
    properties: {
      Name: () => name.name,
      Formula: () => name.formula,
      Visible: () => name.visible,
      Type() {
        if (host.away) return null;
        return areas() ? "Range" : result().then(typeOfResult);
      },
      Value() {
        if (host.away) return null;
        const addresses = areas()?.map((block) => absoluteAddress(host, block));
        return addresses?.join(",") ?? result().then((values) => toWire(values[0]?.[0] ?? null));
      },
    },
    setters: {
      Formula: (formula: string) => redefine({ formula: storedFormula(host, formula) }),
      Visible: (visible: boolean) => redefine({ visible }),
    },
    methods: {
      GetRange: () => range() ?? fail("InvalidArgument", "the name is no range"),
      GetRangeOrNullObject: range,
      Delete() {
        requireWritable(host);
        workbook.names.remove(name.name, name.sheetId);
      },
    },
  };
}

/** The workbook's names, or one sheet's. */
export function namesObject(host: Host, sheetId?: string): HostObject {
  const { names } = host.workbook;
  if (host.away && sheetId !== undefined) fail("InvalidSelection");
  const find = (key: string): HostObject | null => {
    const name = names.find(key, sheetId);
    return name ? namedItem(host, name) : null;
  };
  return collection(
    "NamedItemCollection",
    find,
    () => names.list(sheetId).map((name) => namedItem(host, name)),
    {
      Add(name: string, reference: string | RangeObject) {
        requireWritable(host);
        if (names.find(name, sheetId)) fail("ItemAlreadyExists");
        if (!/^[\p{L}_\\][\p{L}\d_.]{0,254}$/u.test(name)) fail("InvalidArgument");
        const formula =
          typeof reference === "string"
            ? storedFormula(host, reference)
            : `=${absoluteAddress(host, reference.block)}`;
        names.define({ name, formula, visible: true, sheetId });
        return find(name);
      },
    },
  );
}
