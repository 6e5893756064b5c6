import assert from "node:assert/strict";
import { homedir } from "node:os";
import { test } from "node:test";

import { launchFor } from "../src/launch";
import { manifest } from "./manifest";

const user = (values: Record<string, unknown>) => ({ inspect: (name: string) => ({ globalValue: values[name] }) });
const allowed = (allowPrograms: unknown, isTrusted = true) => launchFor(user({ allowPrograms }), isTrusted).initializationOptions.allowPrograms;

void test("a workspace can set nothing", () => {
  assert.deepEqual(Object.values(manifest.contributes.configuration.properties).map(({ scope }) => scope), ["machine", "machine"]);
  const inspect = (name: string) => ({ globalValue: undefined, workspaceValue: name === "path" ? "/other" : true });
  assert.deepEqual(launchFor({ inspect }, true), {
    command: "lfdb",
    args: ["lsp"],
    cwd: homedir(),
    initializationOptions: { allowPrograms: false },
  });
});

void test("only `true` and absolute folders allow programs, and only in a trusted workspace", () => {
  assert.equal(allowed(true), true);
  assert.equal(allowed(true, false), false);
  assert.equal(allowed(["/proofs"], false), false);
  for (const value of ["true", 1, {}, null]) assert.equal(allowed(value), false);
  assert.deepEqual(allowed(["/proofs", "~/proofs", ".", 1]), ["/proofs", `${homedir()}/proofs`]);
});

void test("the path may be in the home folder, or empty", () => {
  assert.equal(launchFor(user({ path: "~/my tools/lfdb" }), true).command, `${homedir()}/my tools/lfdb`);
  assert.equal(launchFor(user({ path: "" }), true).command, "lfdb");
});
