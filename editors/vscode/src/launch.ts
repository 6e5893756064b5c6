// How the server is started. This file does not import `vscode`, so tests can run it without the editor.

import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

/** What is needed of VS Code's `WorkspaceConfiguration`. */
export interface Settings {
  inspect(name: string): { globalValue?: unknown } | undefined;
}

export interface Launch {
  command: string;
  args: string[];
  cwd: string;
  initializationOptions: { allowPrograms: boolean | string[] };
}

function expandHome(path: string): string {
  return path.startsWith("~/") ? join(homedir(), path.slice(2)) : path;
}

function allowedPrograms(setting: unknown): boolean | string[] {
  if (!Array.isArray(setting)) return setting === true;
  return setting.filter((folder) => typeof folder === "string").map(expandHome).filter(isAbsolute);
}

/** Both settings decide what is run, so only the user's own values count, never a workspace's. */
export function launchFor(settings: Settings, isTrusted: boolean): Launch {
  const path = settings.inspect("path")?.globalValue;
  return {
    command: typeof path === "string" && path !== "" ? expandHome(path) : "lfdb",
    args: ["lsp"],
    // In the workspace, a relative path would name one of the workspace's files.
    cwd: homedir(),
    initializationOptions: {
      allowPrograms: isTrusted && allowedPrograms(settings.inspect("allowPrograms")?.globalValue),
    },
  };
}
