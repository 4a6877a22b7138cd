/** A string was refused. The error never holds the string, which may be a password. */
export class PrecisError extends Error {
  /** The broad kind, such as "disallowed" or "too_long". */
  readonly kind: string;
  /** A stable name for the category or rule, such as "has_compat". */
  readonly reason: string;
  /** The input character at fault, if one is. */
  readonly codePoint: number | null;
  /** How many UTF-16 units come before it, or before the lone surrogate or bad byte. */
  readonly offset: number | null;
  /** The index of the row, if `enforceMany` threw the error. */
  readonly row: number | null;

  constructor(
    message: string,
    kind: string,
    reason: string,
    codePoint: number | null = null,
    offset: number | null = null,
    row: number | null = null,
  ) {
    super(message);
    this.kind = kind;
    this.reason = reason;
    this.codePoint = codePoint;
    this.offset = offset;
    this.row = row;
  }
}

// On the prototype, so that the first line of the stack has it. A minifier may rename the class.
Object.defineProperty(PrecisError.prototype, "name", { value: "PrecisError", writable: true, configurable: true });

/** Names the type of the value, and never the value. */
export function wrongType(expectation: string, value: unknown): TypeError {
  return new TypeError(`${expectation}, not ${value === null ? "null" : typeof value}`);
}

/** A Map or a list has no options among its properties, and would be read as asking for none. */
export function checkOptions(options: unknown): asserts options is object {
  if (typeof options !== "object" || options === null || Symbol.iterator in options) {
    throw new TypeError("options must be a plain object");
  }
}
