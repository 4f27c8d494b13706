// The files of the playground, and the link that holds them.

import { packText, unpackBytes } from "../shared/packing.js";
import type { File } from "../shared/protocol.js";

export interface Project {
  files: File[];
  isTextbook: boolean;
  /** What is in the box for trying words. */
  input: string;
}

export interface Example extends Project {
  title: string;
}

const GRAMMAR = /\.(gram|lexc|lexd|xfst|foma|twolc|twol|regex|fsa|dix|dic|att)$/;

/** The names of the files of this kind that no other file names outside a comment. */
function unnamed(files: File[], kind: RegExp): string[] {
  const codeOf = (file: File): string => file.text.replace(/^\s*[!#].*/gm, "");
  const isNamed = (file: File): boolean => files.some((other) => other !== file && codeOf(other).includes(file.name));
  return files.filter((file) => kind.test(file.name) && !isNamed(file)).map((file) => file.name);
}

/** What would be given to `lemmaton compile`. */
export function sourcesOf(files: File[]): string[] {
  return unnamed(files, GRAMMAR);
}

export function testsOf(files: File[]): File[] {
  const names = unnamed(files, /\.tsv$/);
  return files.filter((file) => names.includes(file.name));
}

export function toLink({ files, isTextbook, input }: Project): Promise<string> {
  return packText(JSON.stringify({ files, isTextbook, input }));
}

export async function fromLink(packed: string): Promise<Project> {
  const found = JSON.parse(new TextDecoder().decode(await unpackBytes(packed))) as Project;
  const files = found.files.map((file) => ({ name: String(file.name), text: String(file.text) }));
  if (files.length === 0) {
    throw new Error("it has no files");
  }
  return { files, isTextbook: Boolean(found.isTextbook), input: String(found.input) };
}
