/** Strings to and from UTF-8. For a name, these loops are faster than a call of TextEncoder or TextDecoder. */

/** A string, or its UTF-8. */
export type Text = string | Uint8Array;

export function isText(value: unknown): value is Text {
  // Unlike instanceof, this also knows the arrays of another realm, such as a test runner's.
  return (
    typeof value === "string" || (ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === "Uint8Array")
  );
}

/**
 * Writes the first `length` units of the text at `start`, in at most three bytes each, and returns where they end.
 *
 * A lone surrogate is written as if it were a character, which is not UTF-8, so that the core refuses it. TextEncoder
 * would write U+FFFD, and two different passwords would be one.
 */
export function encode(text: string, length: number, bytes: Uint8Array, start: number): number {
  let at = start;
  for (let index = 0; index < length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x80) {
      bytes[at++] = unit;
    } else if (unit < 0x800) {
      bytes[at++] = 0xc0 | (unit >> 6);
      bytes[at++] = 0x80 | (unit & 0x3f);
    } else if ((unit & 0xfc00) === 0xd800 && index + 1 < length && (text.charCodeAt(index + 1) & 0xfc00) === 0xdc00) {
      const codePoint = 0x10000 + ((unit & 0x3ff) << 10) + (text.charCodeAt(++index) & 0x3ff);
      bytes[at++] = 0xf0 | (codePoint >> 18);
      bytes[at++] = 0x80 | ((codePoint >> 12) & 0x3f);
      bytes[at++] = 0x80 | ((codePoint >> 6) & 0x3f);
      bytes[at++] = 0x80 | (codePoint & 0x3f);
    } else {
      bytes[at++] = 0xe0 | (unit >> 12);
      bytes[at++] = 0x80 | ((unit >> 6) & 0x3f);
      bytes[at++] = 0x80 | (unit & 0x3f);
    }
  }
  return at;
}

/** How many units go into one call of `String.fromCharCode`, whose arguments take stack. */
const BATCH = 1024;

/** The string of the bytes from `start` to `end`, which the core has written and so are UTF-8. */
export function decode(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let at = start; at < end; ) {
    const units: number[] = [];
    while (at < end && units.length < BATCH) {
      const first = bytes[at++];
      if (first < 0x80) {
        units.push(first);
      } else if (first < 0xe0) {
        units.push(((first & 0x1f) << 6) | (bytes[at++] & 0x3f));
      } else if (first < 0xf0) {
        units.push(((first & 0x0f) << 12) | ((bytes[at++] & 0x3f) << 6) | (bytes[at++] & 0x3f));
      } else {
        const high = ((first & 0x07) << 8) | ((bytes[at++] & 0x3f) << 2) | ((bytes[at] & 0x30) >> 4);
        units.push(0xd7c0 + high, 0xdc00 | ((bytes[at++] & 0x0f) << 6) | (bytes[at++] & 0x3f));
      }
    }
    text += String.fromCharCode(...units);
    // It may be a password.
    units.fill(0);
  }
  return text;
}
