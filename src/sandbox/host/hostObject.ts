/** An object of Excel's API as the host serves it. Members carry their names on the wire. */
export interface HostObject {
  type: string;
  /** The fields by which the library finds this object again. */
  identity?: () => Record<string, string>;
  /** Whether the library addresses it by a kept reference in later batches. */
  tracked?: boolean;
  referenceId?: string;
  /** A property may give a promise of its value. */
  properties?: Record<string, () => unknown>;
  setters?: Record<string, (value: never) => unknown>;
  children?: Record<string, () => HostObject | null>;
  /** A method returns a value, another host object, or null for a null object. */
  methods?: Record<string, (...args: never[]) => unknown>;
  item?: (key: string) => HostObject | null;
  items?: () => HostObject[];
}

const MESSAGES = {
  AccessDenied: "You cannot perform the requested operation.",
  ApiNotFound: "The API you are trying to use could not be found.",
  GeneralException: "An internal error occurred while processing the request.",
  InvalidArgument: "The argument is invalid or missing or has an incorrect format.",
  InvalidObjectPath: "The object path is not valid.",
  InvalidSelection: "The current selection is invalid for this operation.",
  ItemAlreadyExists: "The resource being created already exists.",
  ItemNotFound: "The requested resource doesn't exist.",
};

export class HostError extends Error {
  constructor(
    readonly code: keyof typeof MESSAGES,
    detail?: string,
  ) {
    super(detail ? `${MESSAGES[code]} (${detail})` : MESSAGES[code]);
  }
}

export function fail(code: keyof typeof MESSAGES, detail?: string): never {
  throw new HostError(code, detail);
}

/** A collection with `getItem`, `getItemOrNullObject` and `items`. */
export function collection(
  type: string,
  find: (key: string) => HostObject | null,
  items?: () => HostObject[],
  methods?: HostObject["methods"],
): HostObject {
  return { type, item: find, items, methods: { GetItemOrNullObject: find, ...methods } };
}
