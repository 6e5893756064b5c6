// The real server, started as the extension starts it, through the protocol libraries under vscode-languageclient.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import * as lsp from "vscode-languageserver-protocol/node";
import { URI } from "vscode-uri";

import { launchFor } from "../src/launch";
import { program } from "./manifest";

const timeout = 60_000;

interface Editor {
  server: lsp.ProtocolConnection;
  folder: string;
  textDocument: lsp.TextDocumentIdentifier;
  /** The errors of that version of the text, once the server has published them. */
  errors: (version: number) => Promise<lsp.Diagnostic[]>;
}

/** Opens the first of the files, runs `use`, and expects a clean exit. */
async function edit(files: Record<string, string>, allow: (folder: string) => unknown, use: (editor: Editor) => Promise<void>) {
  // VS Code escapes more characters of a URI than other editors do.
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "lfdb ℕ+@")));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const launch = launchFor({ inspect: (name) => ({ globalValue: name === "path" ? program : allow(folder) }) }, true);
  const child = spawn(launch.command, launch.args, { cwd: launch.cwd, stdio: ["pipe", "pipe", "inherit"], timeout });
  const exit = once(child, "exit");
  const server = lsp.createProtocolConnection(child.stdout, child.stdin);
  const [name = "", text = ""] = Object.entries(files)[0] ?? [];
  const uri = URI.file(join(folder, name)).toString();
  const errors = (version: number) =>
    new Promise<lsp.Diagnostic[]>((done) => {
      server.onNotification(lsp.PublishDiagnosticsNotification.type, (published) => {
        if (published.uri === uri && published.version === version)
          done(published.diagnostics.filter(({ severity }) => severity === lsp.DiagnosticSeverity.Error));
      });
    });
  try {
    server.listen();
    await server.sendRequest(lsp.InitializeRequest.type, {
      processId: process.pid,
      rootUri: URI.file(folder).toString(),
      initializationOptions: launch.initializationOptions,
      capabilities: {
        general: { positionEncodings: ["utf-16"] },
        textDocument: {
          publishDiagnostics: { versionSupport: true },
          hover: { contentFormat: ["markdown"] },
          codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
        },
      },
    });
    await server.sendNotification(lsp.InitializedNotification.type, {});
    void server.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument: { uri, languageId: "", version: 1, text } });
    await use({ server, folder, textDocument: { uri }, errors });
    await server.sendRequest(lsp.ShutdownRequest.type);
    await server.sendNotification(lsp.ExitNotification.type);
    assert.deepEqual(await exit, [0, null]);
  } finally {
    server.dispose();
    child.kill();
    await exit;
    rmSync(folder, { recursive: true });
  }
}

const INCOMPLETE = `𝕟at : type. z : 𝕟at. s : 𝕟at -> 𝕟at.
id : 𝕟at -> type. %mode id +N.
- : id z.
%worlds () (id _).
%total {} (id _).
`;

void test("a missing case is reported, and its quick fix proves the theorem", { timeout }, () =>
  edit({ "a.elf": INCOMPLETE }, () => false, async ({ server, textDocument, errors }) => {
    const [error] = await errors(1);
    assert.ok(error);
    assert.match(error.message, /`id` has no clause/);

    const position = { line: 2, character: 7 };
    const hover = await server.sendRequest(lsp.HoverRequest.type, { textDocument, position });
    assert.ok(lsp.Hover.is(hover));
    assert.match(JSON.stringify(hover.contents), /z : 𝕟at/);
    const definition = await server.sendRequest(lsp.DefinitionRequest.type, { textDocument, position });
    assert.deepEqual([definition].flat(), [{ uri: textDocument.uri, range: lsp.Range.create(0, 13, 0, 14) }]);

    const context = { diagnostics: [error], only: ["quickfix"] };
    const [fix] = (await server.sendRequest(lsp.CodeActionRequest.type, { textDocument, range: error.range, context })) ?? [];
    assert.ok(lsp.CodeAction.is(fix));
    const contentChanges = fix.edit?.changes?.[textDocument.uri]?.map(({ range, newText }) => ({ range, text: newText })) ?? [];
    void server.sendNotification(lsp.DidChangeTextDocumentNotification.type, { textDocument: { ...textDocument, version: 2 }, contentChanges });
    assert.deepEqual(await errors(2), []);
    const lenses = await server.sendRequest(lsp.CodeLensRequest.type, { textDocument });
    assert.deepEqual(lenses?.map(({ command }) => command?.title), ["proved"]);
  }));

void test("a save goes to the project's folder, though the server starts in another", { timeout }, () =>
  edit({ "a.elf": "nat : type.\n", "sources.cfg": "a.elf\n" }, () => false, async ({ server, folder, textDocument, errors }) => {
    await errors(1);
    await server.sendNotification(lsp.DidSaveTextDocumentNotification.type, { textDocument });
    await server.sendRequest(lsp.CodeLensRequest.type, { textDocument });
    assert.match(execFileSync(program, ["show", "nat"], { cwd: folder, encoding: "utf8" }), /nat : type/);
  }));

for (const [name, text] of Object.entries({ "a.plf": "(declare a type)\n(declare b c)\n", "a.eo": "(declare-const a Type)\n(declare-const b c)\n" })) {
  void test(`an error in ${name} is at its line`, { timeout }, () =>
    edit({ [name]: text }, () => false, async ({ errors }) => {
      assert.deepEqual((await errors(1)).map(({ range }) => range.start.line), [1]);
    }));
}

const WITH_ORACLE = {
  "a.lfp": "nat : type. z : nat. ok : type. %predicate P. rule : %lock P z ok. t = %unlock rule.\n",
  "lfdb.ini": "[P]\noracle = exec:python3 oracle.py\n",
  "oracle.py": `import json, pathlib, sys
pathlib.Path(__file__).with_name("started").touch()
for line in sys.stdin:
    print(json.dumps({"id": json.loads(line)["id"], "verdict": "holds"}), flush=True)
`,
};

const PERMISSIONS: [string, (folder: string) => unknown, boolean][] = [
  ["unset", () => undefined, false],
  ["true", () => true, true],
  ["the project's folder", (folder) => [folder], true],
  ["another folder", (folder) => [`${folder}-other`], false],
];
for (const [title, allow, starts] of PERMISSIONS) {
  void test(`allowPrograms is ${title}`, { timeout }, () =>
    edit(WITH_ORACLE, allow, async ({ server, folder, textDocument, errors }) => {
      await errors(1);
      await server.sendRequest(lsp.CodeLensRequest.type, { textDocument });
      assert.equal(existsSync(join(folder, "started")), starts);
    }));
}
