// tsc must accept this against the installed package, without the types of the DOM or of Node.

import { enforce, enforceMany, type JidParts, PrecisError, Profile, type ProfileOptions, splitJid } from "precis";

const options: ProfileOptions = { maxBytes: 64, exclude: ["@", 0x2b], map: new Map([["a", null]]) };
const profile = new Profile("Nickname", options);

export const name: string = enforce(profile, new Uint8Array(1));
export const parts: JidParts = splitJid("a@b");
export const all: string[] = profile.enforceMany(["a"], { errors: "raise" });
export const some: (string | null)[] = enforceMany("Jid", ["a"], { errors: "none" });
export const offset: number | null = new PrecisError("", "", "").offset;

// @ts-expect-error a refusal may be among them
export const unchecked: string[] = enforceMany("Jid", ["a"]);
// @ts-expect-error a missing row stays missing
export const missing: string[] = enforceMany("Jid", ["a", null], { errors: "raise" });
// @ts-expect-error no such option
new Profile("Nickname", { colour: "red" });
// @ts-expect-error not text
enforce("Jid", 1);
