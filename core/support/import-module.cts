// The bundle is run as a script, where `import()` cannot load anything. This file stays outside it.

function importModule(url: string): Promise<Record<string, unknown>> {
  return import(url);
}

export = importModule;
