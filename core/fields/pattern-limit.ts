// This file is both TypeScript and AssemblyScript.

/** A pattern is made of this many characters of a line, at most. */
export const LONGEST_READ = 400;
