// The bundle that is shipped, with its vscode-languageclient, between the real server and a stand-in for VS Code.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { compileFunction } from "node:vm";

import { manifest, program } from "./manifest";
import { standIn } from "./stand-in";

interface Extension {
  activate(context: { subscriptions: unknown[] }): Promise<void>;
  deactivate(): Promise<void>;
}

function load(vscode: object): Extension {
  const bundle = { exports: {} };
  const run = compileFunction(readFileSync(manifest.main, "utf8"), ["module", "require", "setTimeout"]) as (...values: unknown[]) => void;
  const library = (name: string) => (name === "vscode" ? vscode : (module.require(name) as unknown));
  // The client never clears its time limit for a stop, which would keep the test running.
  run(bundle, library, (action: (...values: unknown[]) => void, delay: number, ...values: unknown[]) =>
    setTimeout(action, delay, ...values).unref());
  return bundle.exports as Extension;
}

void test("the extension names a missing program, and follows changes to its settings", async () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "lfdb-")));
  const text = "a : undeclared.\n";
  writeFileSync(join(folder, "a.elf"), text);
  const { editor, vscode } = standIn(join(folder, "a.elf"), text);
  const extension = load(vscode);
  const changeSettings = () => editor.fire("onDidChangeConfiguration", { affectsConfiguration: (name: string) => name === "lfdb" });
  const expectError = async () => {
    for (let tries = 0; tries < 1000 && editor.errors.length === 0; ++tries) await sleep(20);
    assert.match(editor.errors.join(), /undeclared/, editor.log.join("\n"));
  };
  try {
    editor.settings.path = join(folder, "missing");
    await extension.activate({ subscriptions: [] });
    assert.match(editor.popups.pop() ?? "", /missing" could not be run/);

    editor.settings.path = program;
    editor.log = [];
    await changeSettings();
    await expectError();

    await Promise.all([changeSettings(), changeSettings()]);
    await expectError();
    // The client logs even a clean exit as an error.
    assert.deepEqual([...editor.popups, ...editor.log.filter((line) => !line.includes("exited with code 0"))], []);
  } finally {
    await extension.deactivate();
    rmSync(folder, { recursive: true });
  }
  assert.deepEqual(editor.errors, []);
});
