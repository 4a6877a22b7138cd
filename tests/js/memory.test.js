import assert from "node:assert/strict";
import { test } from "node:test";

// The package does not show its memory, so note each instance as it is made. `trap` makes the next result fail.
const memories = [];
let trap = false;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, [module, { host }]) {
    const give_text = (start, length) => {
      if (!trap) return host.give_text(start, length);
      trap = false;
      throw new WebAssembly.RuntimeError("injected");
    };
    const instance = new Instance(module, { host: { ...host, give_text } });
    memories.push(instance.exports.memory);
    return instance;
  },
});
const precis = await import("precis");

function work(count) {
  for (let number = 0; number < count; number++) {
    const text = `É${number}`;
    precis.enforce("UsernameCaseMapped", text);
    precis.isValid("UsernameCaseMapped", `${text} `);
    if (number % 20 === 0) {
      precis.enforceMany("Jid,unicode=6.3", [text, "\ud800", null]);
      new precis.Profile("Nickname", { exclude: [0x4e00 + (number % 20_000)] }).compare(text, "x");
      precis.lookalikeKeys("Nickname", precis.splitJid(text).domainpart.repeat(50));
    }
  }
  globalThis.gc();
  return {
    instances: memories.length,
    inside: memories.at(-1).buffer.byteLength,
    heap: process.memoryUsage().heapUsed,
  };
}

test("memory does not grow over a million calls", () => {
  const [before, after] = [work(20_000), work(1_000_000)];
  assert.deepEqual([after.instances, after.inside], [before.instances, before.inside]);
  // One leaked object for every twenty rounds would be several times this.
  assert.ok(after.heap - before.heap < 500_000, `${after.heap - before.heap} bytes`);
});

test("no copy of a password stays in the module's memory", async () => {
  const holds = (text) => Buffer.from(memories.at(-1).buffer).includes(text);
  assert.ok(holds("UsernameCaseMapped"));
  for (const profile of ["OpaqueString", "SASLprep"]) {
    for (const password of ["tr0ub4dor", "e\u0301\u00a0tr0ub4dor", "e\u0301 tr0ub4dor".repeat(9999)]) {
      precis.enforce(profile, password);
      precis.compare(profile, password, password.repeat(3));
      assert.throws(() => precis.enforce(profile, `${password}\t`), precis.PrecisError);
      assert.throws(() => precis.enforce(password, profile), RangeError);
      await Promise.resolve();
      assert.ok(!holds("tr0ub4dor"), `${profile}, ${password.length} units`);
    }
  }
});

test("after a call that was cut short, the next works in a new instance", () => {
  const [profile, instances] = [new precis.Profile("Jid", { lenient: true }), memories.length];
  trap = true;
  assert.throws(() => profile.enforce("A@B"), /injected/);
  assert.equal(profile.enforce("A@B_C"), "a@b_c");
  assert.equal(memories.length, instances + 1);
});
