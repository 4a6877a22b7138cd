// Builds the WebAssembly and writes it into a module, so that the package loads no file. tsc then adds the rest.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const TARGET = "wasm32-unknown-unknown";
const here = import.meta.dirname;
const root = resolve(here, "../..");
const build = resolve(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "js");
const dist = join(here, "dist");

execFileSync("cargo", ["build", "--release", "--locked", "--target", TARGET, "--target-dir", build], {
  cwd: join(here, "wasm"),
  stdio: "inherit",
});
const wasm = readFileSync(join(build, TARGET, "release/precis_wasm.wasm"));
// src/code.d.ts describes this form.
const code = Array.from(wasm, (byte) => `${byte >> 6 || ""}${String.fromCharCode(63 + (byte & 63))}`).join("");

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
writeFileSync(join(dist, "code.js"), `export const CODE = ${JSON.stringify(code)};\n`);
for (const name of ["LICENSE-APACHE", "LICENSE-MIT", "LICENSE-UNICODE"]) {
  copyFileSync(join(root, name), join(dist, name));
}
