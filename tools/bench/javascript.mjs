// The JavaScript contestants. workers.py describes the requests.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";

const require = createRequire(new URL("../../bindings/js/package.json", import.meta.url));
/** @type {typeof import("precis")} */
const { enforce } = await import(require.resolve("precis"));
/** @type {(text: string) => string} */
const saslprep = require("@mongodb-js/saslprep");

const MEASURING_MS = 4;

// A loop for each, so that neither's call is slowed by the other's. Each reads its result, as a caller would.
/** @type {Record<string, (job: string, lines: string[]) => number>} */
const LOOPS = {
  JavaScript(job, lines) {
    let sum = 0;
    for (const line of lines) sum += enforce(job, line).charCodeAt(0);
    return sum;
  },
  "@mongodb-js/saslprep"(_, lines) {
    let sum = 0;
    for (const line of lines) sum += saslprep(line).charCodeAt(0);
    return sum;
  },
};

/** @type {(contestant: string, job: string, line: string) => string} */
function answer(contestant, job, line) {
  try {
    return Buffer.from(contestant === "JavaScript" ? enforce(job, line) : saslprep(line)).toString("hex");
  } catch {
    return "!";
  }
}

/** @type {(contestant: string, job: string, lines: string[]) => number} */
function time(contestant, job, lines) {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < MEASURING_MS; count += lines.length) LOOPS[contestant](job, lines);
  return ((performance.now() - start) * 1e6) / count;
}

for await (const request of createInterface(process.stdin)) {
  const [verb, contestant, name, path] = request.split("\t");
  // As a literal in a program would be, the name is a string of its own, not a slice of the request.
  const [job] = Object.keys({ [name]: 0 });
  const lines = readFileSync(path, "utf8").split("\n").slice(0, -1);
  console.log(
    `${verb === "answers" ? lines.map((line) => answer(contestant, job, line)) : time(contestant, job, lines)}`,
  );
}
