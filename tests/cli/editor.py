"""A client of the Language Server Protocol, which waits for each answer."""

import json
import subprocess


class Editor:
    def __init__(self, program, folder, capabilities=None, options=None, initialize=True, **popen):
        self.folder = folder
        self.process = subprocess.Popen([program, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, **popen)
        self.requests = 0
        self.versions = {}
        self.published = {}
        if initialize:
            self.offered = self.ask("initialize", {"processId": None, "rootUri": folder.as_uri(), "capabilities": capabilities or {},
                                                   "initializationOptions": options})["capabilities"]
            self.tell("initialized", {})

    def close(self):
        self.process.stdin.close()
        self.process.stdout.read()
        self.process.stdout.close()
        return self.process.wait(60)

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send(self, message):
        body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def receive(self):
        length = int(self.process.stdout.readline().split(b":")[1])
        self.process.stdout.readline()
        message = json.loads(self.process.stdout.read(length))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]
        return message

    def answer(self):
        while "method" in (message := self.receive()):
            pass
        return message

    def tell(self, method, parameters):
        self.send({"method": method, "params": parameters})

    def request(self, method, parameters):
        self.requests += 1
        self.send({"id": self.requests, "method": method, "params": parameters})
        return self.answer()

    def ask(self, method, parameters):
        return self.request(method, parameters)["result"]

    def document(self, name):
        return {"textDocument": {"uri": (self.folder / name).as_uri()}}

    def open(self, name, text=None):
        self.versions[name] = 1
        text = (self.folder / name).read_text(errors="replace") if text is None else text
        self.tell("textDocument/didOpen", {"textDocument": {**self.document(name)["textDocument"], "languageId": "twelf",
                                                            "version": 1, "text": text}})

    def change(self, name, text, start=None, end=None):
        """Replaces the whole text, or a range of (line, character) pairs."""
        self.versions[name] += 1
        change = {"text": text}
        if start:
            change["range"] = {key: {"line": line, "character": character} for key, (line, character) in
                               (("start", start), ("end", end or start))}
        self.tell("textDocument/didChange", {"textDocument": {**self.document(name)["textDocument"], "version": self.versions[name]},
                                             "contentChanges": [change]})

    def diagnostics(self, name):
        """Those of the file's last version, as soon as they come."""
        uri = (self.folder / name).as_uri()
        while self.published.get(uri, {}).get("version") != self.versions[name]:
            self.receive()
        return self.published[uri]["diagnostics"]

    def at(self, method, name, line, character, **more):
        return self.ask(f"textDocument/{method}", {**self.document(name), "position": {"line": line, "character": character}, **more})

    def settle(self, name):
        """Waits for the whole check, as a hover does."""
        self.at("hover", name, 0, 0)
