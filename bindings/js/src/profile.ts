import { checkOptions, wrongType } from "./errors.js";
import { extend, type ProfileOptions } from "./line.js";
import { canonicalLine, compare, OPTIONS } from "./machine.js";
import type { Enforced, Errors, JidParts, Row } from "./operations.js";
import * as operations from "./operations.js";
import type { Text } from "./utf8.js";

/** The line of a name, a line or a `Profile`. */
export function lineOf(profile: string | Profile): string {
  if (typeof profile === "string") return profile;
  if (profile instanceof Profile) return profile.toString();
  throw wrongType("profile must be a string or a Profile", profile);
}

/**
 * The rules for one kind of string: a name or a whole profile line, and further options.
 *
 * It is immutable, and has nothing to free. A bad name or option is a `RangeError`.
 */
export class Profile {
  private readonly line: string;

  constructor(profile: string | Profile, options: ProfileOptions = {}) {
    checkOptions(options);
    this.line = canonicalLine(extend(lineOf(profile), options, OPTIONS));
    Object.freeze(this);
  }

  /** The canonical form of `text`, to store or to hash. */
  enforce(text: Text): string {
    return operations.enforce(this.line, text);
  }

  /** For a PRECIS profile, the width-mapped text if its code points are allowed. For any other, as `enforce`. */
  prepare(text: Text): string {
    return operations.prepare(this.line, text);
  }

  /** The string to index by. It differs from `enforce` only for Nickname and DisplayName. */
  compareKey(text: Text): string {
    return operations.compareKey(this.line, text);
  }

  /** Whether two strings have the same key. Throws a `PrecisError` if either is invalid. */
  compare(a: Text, b: Text): boolean {
    return compare(this.line, a, b);
  }

  /** Whether `enforce` accepts `text`. */
  isValid(text: Text): boolean {
    return operations.isValid(this.line, text);
  }

  /** One or two strings for a unique index, which names that look alike have in common. */
  lookalikeKeys(text: Text): string[] {
    return operations.lookalikeKeys(this.line, text);
  }

  /** The canonical form of each row, as the function `enforceMany` gives it. */
  enforceMany<R extends Row, E extends Errors = "return">(
    rows: Iterable<R>,
    options: { errors?: E } = {},
  ): Enforced<R, E>[] {
    return operations.enforceMany(this.line, rows, options);
  }

  /** The enforced parts of an XMPP address. The profile must be Jid or JidRfc6122. */
  splitJid(text: Text): JidParts {
    return operations.splitJid(this.line, text);
  }

  /** The profile's line. Profiles are the same if their lines are. */
  toString(): string {
    return this.line;
  }

  /** The profile's line, from which the constructor makes it again. */
  toJSON(): string {
    return this.line;
  }
}
