import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { manifest } from "./manifest";

void test("the .vsix has each file that the manifest names, and no sources", () => {
  const listing = execFileSync("python3", ["-m", "zipfile", "--list", "lfdb.vsix"], { encoding: "utf8" });
  const { grammars, languages } = manifest.contributes;
  for (const file of [manifest.main, "out/NOTICES.txt", ...grammars.map(({ path }) => path), ...languages.map(({ configuration }) => configuration)])
    assert.ok(listing.includes(`${join("extension", file)} `), file);
  assert.doesNotMatch(listing, /node_modules|\.ts |\.test\./);
});

void test("the lock file works with any registry", () => {
  assert.doesNotMatch(readFileSync("package-lock.json", "utf8"), /"resolved"/);
});
