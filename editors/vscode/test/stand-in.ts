// As much of the `vscode` module as the bundled extension needs to open a file and show its errors.

import { URI } from "vscode-uri";

type Listener = (event: unknown) => unknown;

/** `known`, with `other(name)` for each member that it lacks. */
function completed<Known extends object>(known: Known, other: (name: string) => unknown): Known {
  return new Proxy(known, { get: (target, name) => (name in target ? (Reflect.get(target, name) as unknown) : other(String(name))) });
}

export function standIn(file: string, text: string) {
  const listeners = new Map<string, Set<Listener>>();
  const commands = new Set<string>();
  const editor = {
    settings: {} as Record<string, unknown>,
    errors: [] as string[],
    popups: [] as string[],
    log: [] as string[],
    fire: (name: string, event: unknown) => Promise.all([...(listeners.get(name) ?? [])].map((listener) => listener(event))),
  };
  // Any other member of a namespace is an event or registers a provider.
  const namespace = (known: object) =>
    completed(known, (name) => (listener: Listener) => {
      listeners.set(name, (listeners.get(name) ?? new Set()).add(listener));
      return { dispose: () => listeners.get(name)?.delete(listener) };
    });
  const ignore = () => undefined;
  const document = { uri: URI.file(file), languageId: "twelf", version: 1, getText: () => text };

  const known = {
    version: "1.82.0",
    env: { appName: "stand-in", language: "en" },
    Uri: URI,
    CodeActionKind: { QuickFix: "quickfix", RefactorRewrite: "refactor.rewrite" },
    Diagnostic: class {
      constructor(readonly range: unknown, readonly message: string) {}
    },
    Disposable: class {
      constructor(readonly dispose: () => void) {}
      static from(...parts: { dispose(): void }[]) {
        return new this(() => {
          for (const part of parts) part.dispose();
        });
      }
    },
    EventEmitter: class {
      event = () => ({ dispose: ignore });
      fire = ignore;
      dispose = ignore;
    },
    CancellationTokenSource: class {
      token = { isCancellationRequested: false };
      cancel = ignore;
    },
    commands: {
      registerCommand(name: string) {
        if (commands.has(name)) throw new Error(`${name} is registered twice`);
        commands.add(name);
        return { dispose: () => commands.delete(name) };
      },
    },
    languages: namespace({
      match: (selector: { language?: string }[]) => Number(selector.some(({ language }) => language === document.languageId)),
      createDiagnosticCollection: () => ({
        set: (_: URI, found: { message: string }[]) => (editor.errors = found.map(({ message }) => message)),
        dispose: () => (editor.errors = []),
      }),
    }),
    window: namespace({
      tabGroups: namespace({ all: [] }),
      createOutputChannel: () => completed({ appendLine: (line: string) => editor.log.push(line) }, () => ignore),
      showErrorMessage: (message: string) => Promise.resolve(void editor.popups.push(message)),
    }),
    workspace: namespace({
      isTrusted: true,
      workspaceFolders: undefined,
      textDocuments: [document],
      notebookDocuments: [],
      createFileSystemWatcher: () => namespace({ dispose: ignore }),
      getConfiguration: () => ({
        get: (_: string, fallback: unknown) => fallback,
        inspect: (name: string) => ({ globalValue: editor.settings[name] }),
      }),
    }),
  };
  // Any other member is a class or an enumeration whose content does not matter here.
  return { editor, vscode: completed(known, () => Object) };
}
