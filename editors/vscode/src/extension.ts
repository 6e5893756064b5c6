// Keeps one server running, with the current settings.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { commands, type ExtensionContext, type OutputChannel, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { launchFor } from "./launch";

const documentSelector = ["twelf", "lfsc", "eunoia"].map((language) => ({ scheme: "file", language }));

let client: LanguageClient | undefined;
// Starts and stops take turns: two clients at once would register the server's commands twice.
let lastChange = Promise.resolve();

async function stop(): Promise<void> {
  const old = client;
  client = undefined;
  // The wait is long because the server finishes a save before it answers.
  if (old?.needsStop()) await old.dispose(60_000);
}

async function start(outputChannel: OutputChannel): Promise<void> {
  const { command, args, cwd, initializationOptions } = launchFor(workspace.getConfiguration("lfdb"), workspace.isTrusted);
  try {
    await promisify(execFile)(command, ["--version"], { cwd, timeout: 30_000 });
  } catch (error) {
    outputChannel.appendLine(String(error));
    void offerSetting(command);
    return;
  }
  client = new LanguageClient("lfdb", { command, args, options: { cwd } }, { documentSelector, initializationOptions, outputChannel });
  await client.start();
}

async function offerSetting(command: string): Promise<void> {
  const message = `Files are not checked, because "${command}" could not be run. Install lfdb, or set lfdb.path.`;
  if (await window.showErrorMessage(message, "Open Settings")) await commands.executeCommand("workbench.action.openSettings", "lfdb.path");
}

export function activate(context: ExtensionContext): Promise<void> {
  const output = window.createOutputChannel("lfdb");
  const log = (error: unknown) => {
    output.appendLine(String(error));
  };
  const restart = () => (lastChange = lastChange.then(stop).catch(log).then(() => start(output)).catch(log));
  // The server reads its options and its folders only when it starts.
  context.subscriptions.push(
    output,
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("lfdb") && restart()),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return lastChange.then(stop);
}
