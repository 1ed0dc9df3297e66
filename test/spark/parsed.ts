// Reads one log on the cluster and here, and gives both in the same form.
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { connect } from '../../spark/client/connect';
import { parseLog } from '../../spark/parse/parse-log';
import { unmarked } from '../../spark/parsed-table';
import { root, withLog } from '../support/engine';

const FACTS = [
  'fields',
  'aliases',
  'zone',
  'rows',
  'repaired',
  'unparsed',
  'from',
  'to',
  'files',
  'warnings',
];
const factsOf = (status) => Object.fromEntries(FACTS.map((name) => [name, status[name]]));

export async function onCluster(paths, request = {}, { settings = {}, ...options } = {}) {
  const session = await connect({ address: process.env.SLUICE_TEST_SPARK });
  try {
    await session.configure(settings);
    const work = { signal: new AbortController().signal, report() {} };
    const table = await parseLog(session, { paths: [paths].flat(), ...request }, work, { root, ...options });
    const standard = [...STANDARD_FIELDS.keys(), 'raw'];
    const names = [...standard, ...table.ownColumns.keys()];
    const columns = [...standard.map((name) => `\`${name}\``), ...table.ownColumns.values()];
    const { rows } = await session.query(`SELECT id, ${columns} FROM ${table.view}`);
    const fieldsOf = ([, ...cells]) =>
      Object.fromEntries(
        cells.flatMap((cell, at) =>
          cell === null ? [] : [[names[at], at < standard.length ? cell : unmarked(cell)]],
        ),
      );
    return { facts: factsOf(table), rows: rows.sort((a, b) => a[0] - b[0]).map(fieldsOf) };
  } finally {
    await session.close();
  }
}

export function here(paths, request = {}) {
  const read = async ({ status, rows }) => {
    const known = new Set([...STANDARD_FIELDS.keys(), ...status.fields]);
    const all = (await rows({ limit: 100_000 })).sort((a, b) => a.id - b.id);
    return {
      facts: factsOf({
        ...status,
        // A cluster does not tell how each file was read, nor doubt single lines.
        files: status.files.map((file) => ({ ...file, reading: undefined })),
        warnings: status.warnings
          .filter((text) => !text.startsWith('Some lines ') || text.includes('UTF-8'))
          .map((text) => text.replace(/ It concerns .*/, '')),
      }),
      rows: all.map(({ fields, raw }) => ({
        ...Object.fromEntries(Object.entries(fields).filter(([name]) => known.has(name))),
        raw,
      })),
    };
  };
  return withLog(paths, read, { request });
}
