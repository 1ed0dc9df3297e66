// The ESLint rule for rooms.mjs. no-restricted-imports would do, but it does not see import().
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RENDERER_LAYERS, ROOMS } from './rooms.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const BELONGS_TO = {
  node: (name) => name.startsWith('node:') || isBuiltin(name),
  electron: (name) => /^electron(?:\/|$)/.test(name),
  react: (name) => name.startsWith('react'),
};

const partsOf = (file) => relative(ROOT, file).split(sep);
const layerOf = (entry) => RENDERER_LAYERS.findIndex((layer) => layer.includes(entry.replace(/\.\w+$/, '')));

function rendererProblem(from, to) {
  const unlisted = [from, to].find((entry) => layerOf(entry) < 0);
  if (unlisted) return `renderer/${unlisted} has no layer in scripts/rooms.mjs`;
  return layerOf(to) > layerOf(from) && `renderer/${to} is in a layer above renderer/${from}`;
}

function problemWith(file, specifier, typesOnly) {
  const [room, entry] = partsOf(file);
  const { imports, types = [], without = [] } = ROOMS[room];
  if (!specifier.startsWith('.')) {
    const missing = without.find((platform) => BELONGS_TO[platform](specifier));
    return missing && `${room}/ must run without ${missing}`;
  }
  const [target, targetEntry = 'index'] = partsOf(resolve(dirname(file), specifier));
  if (target === room) return room === 'renderer' && rendererProblem(entry, targetEntry);
  if (imports.includes(target) || target === 'package.json') return null;
  if (types.includes(target)) return !typesOnly && `${room}/ may only \`import type\` from ${target}/`;
  return `${room}/ may not import ${target}/; see scripts/rooms.mjs`;
}

export const layersRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check(node, typesOnly = false) {
      const specifier = node?.value ?? node?.quasis?.[0].value.cooked;
      const message = specifier && problemWith(context.filename, specifier, typesOnly);
      if (message) context.report({ node, message });
    }
    return {
      ImportDeclaration: ({ source, importKind }) => check(source, importKind === 'type'),
      'ExportAllDeclaration, ExportNamedDeclaration': ({ source, exportKind }) =>
        check(source, exportKind === 'type'),
      ImportExpression: ({ source }) => check(source),
      TSImportType: ({ source }) => check(source, true),
      'CallExpression[callee.name="require"]': (call) => check(call.arguments[0]),
    };
  },
};
