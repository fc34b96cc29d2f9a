/** C or C++ to compile: a file, a header that is looked for along the include path, or text that is in no file. */
export type Source = { name: string } & ({ path: string } | { header: string } | { text: string });
