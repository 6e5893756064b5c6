// Tests run in the extension's folder.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";

interface Manifest {
  main: string;
  contributes: {
    languages: { id: string; extensions: string[]; configuration: string }[];
    grammars: { language: string; scopeName: string; path: string }[];
    configuration: { properties: Record<string, { scope: string }> };
  };
}

export const manifest = JSON.parse(readFileSync("package.json", "utf8")) as Manifest;
export const program = process.env.LFDB ?? resolve("../../build/lfdb");
