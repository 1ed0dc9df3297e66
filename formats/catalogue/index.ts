// Known formats, as data: what their writers mean by values that do not say it themselves.
import type { TextFormat } from '../text/text-format';
import { formatOfKnown } from './known-lines';
import { APPLICATIONS } from './lines/applications';
import { CLOUDS } from './lines/clouds';
import { PROXIES } from './lines/proxies';
import { SERVERS } from './lines/servers';
import { SYSTEMS } from './lines/systems';

export const KNOWN_LINES = [...PROXIES, ...CLOUDS, ...SERVERS, ...SYSTEMS, ...APPLICATIONS];

/** Formats of lines. They are tried before the general ones. */
export const KNOWN_FORMATS: TextFormat[] = KNOWN_LINES.map(formatOfKnown);
