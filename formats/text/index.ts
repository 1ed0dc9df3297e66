import { KNOWN_FORMATS } from '../catalogue';
import { WEB_FORMATS } from '../web';
import { app } from './app';
import { containerAround } from './container';
import { csv } from './csv';
import { ENVELOPES } from './envelopes';
import { json } from './json';
import { logfmt } from './logfmt';
import { ltsv } from './ltsv';
import { syslogAround } from './syslog';
import type { TextFormat } from './text-format';

const REQUESTS = [...KNOWN_FORMATS, ...WEB_FORMATS];

const syslog = syslogAround([...REQUESTS, json]);

/** Formats around other formats. They are tried first, since an inner format may overlook a prefix. */
export const CONTAINER_FORMATS: TextFormat[] = ENVELOPES.map((envelope) =>
  containerAround(envelope, [...REQUESTS, json, syslog, logfmt, ltsv, app]),
);

/** The most specific first: of two that read a file about equally well, the earlier wins. */
export const TEXT_FORMATS: TextFormat[] = [json, ltsv, csv, syslog, logfmt, app];
