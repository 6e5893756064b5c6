// The grammars, in the tokenizer that VS Code uses, on the samples that every editor must colour alike.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

import { manifest } from "./manifest";

const { grammars, languages } = manifest.contributes;
const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({ createOnigScanner, createOnigString })),
  loadGrammar(scope) {
    const path = grammars.find(({ scopeName }) => scopeName === scope)?.path;
    return Promise.resolve(path === undefined ? null : parseRawGrammar(readFileSync(path, "utf8"), path));
  },
});

const colours = Object.entries({
  comment: /^comment/,
  operator: /^keyword\.operator/,
  keyword: /^(keyword|storage)/,
  name: /^entity\.name/,
  string: /^string/,
  number: /^constant\.numeric/,
  variable: /^variable/,
});

/** The text, with each coloured run written as `«colour run»`. */
async function marked(extension: string, text: string): Promise<string> {
  const id = languages.find(({ extensions }) => extensions.includes(extension))?.id;
  const grammar = await registry.loadGrammar(grammars.find(({ language }) => language === id)?.scopeName ?? "");
  assert.ok(grammar);
  let state = INITIAL;
  return text.replace(/.+/g, (line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    let result = "";
    let last: string | undefined;
    for (const { startIndex, endIndex, scopes } of tokens) {
      const colour = colours.find(([, pattern]) => pattern.test(scopes.at(-1) ?? ""))?.[0];
      if (colour !== last) result += (last ? "»" : "") + (colour ? `«${colour} ` : "");
      result += line.slice(startIndex, endIndex);
      last = colour;
    }
    return result + (last ? "»" : "");
  });
}

for (const file of readdirSync("../colours")) {
  void test(`colours of ${file}`, async () => {
    const expected = readFileSync(`../colours/${file}`, "utf8");
    assert.equal(await marked(extname(file.replace(/\.txt$/, "")), expected.replace(/«\w+ |»/g, "")), expected);
  });
}

void test("a string that is not closed ends with its line", async () => {
  assert.equal(await marked(".elf", 'f "a\n%mode'), 'f «string "a»\n«keyword %mode»');
});

for (const { id, extensions, configuration } of languages) {
  void test(`comments and words of ${id}`, async () => {
    const { comments, wordPattern } = JSON.parse(readFileSync(configuration, "utf8")) as {
      comments: { lineComment: string; blockComment?: string[] };
      wordPattern: string;
    };
    for (const comment of [`${comments.lineComment} a`, comments.blockComment?.join(" a ") ?? []].flat()) {
      for (const extension of extensions) assert.equal(await marked(extension, `${comment}\nb`), `«comment ${comment}»\nb`);
    }
    assert.deepEqual("(plus/s' a->b)".match(new RegExp(wordPattern, "g")), ["plus/s'", "a->b"]);
  });
}
