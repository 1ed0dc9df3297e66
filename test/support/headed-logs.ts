// Seeded logs whose rows can be read only under their headers, and some others to merge them with.

const request = ({ below, pick }, second) => {
  const iso = new Date(Date.UTC(2025, 2, 4, 10) + second * 1000).toISOString();
  return {
    iso,
    date: iso.slice(0, 10),
    clock: iso.slice(11, 19),
    client: `192.0.2.${below(9)}`,
    path: pick(['/', '/cart', '/api/orders']),
    status: pick([200, 200, 404, 500]),
    bytes: below(5000),
    taken: below(900),
    level: pick(['INFO', 'WARN', 'ERROR']),
  };
};

const IIS =
  '#Software: Microsoft Internet Information Services 10.0\n#Version: 1.0\n#Date: 2025-03-04 10:00:00';
const FIELDS = '#Fields: date time c-ip cs-method cs-uri-stem sc-status time-taken';
const usualRow = (r) => `${r.date} ${r.clock} ${r.client} GET ${r.path} ${r.status} ${r.taken}`;

/** Each is a header and a way to write a row. A file goes from one layout of its kind to another. */
const LAYOUTS = {
  iis: [
    [`${IIS}\n${FIELDS}`, usualRow],
    [
      `${IIS}\n#Fields: date time cs-method cs-uri-stem c-ip sc-bytes time-taken sc-status`,
      (r) => `${r.date} ${r.clock} GET ${r.path} ${r.client} ${r.bytes} ${r.taken} ${r.status}`,
    ],
  ],
  // Only the first row's fraction tells the unit.
  seconds: [[FIELDS, (r, at) => usualRow(r) + (at === 0 ? '.5' : '')]],
  milliseconds: [[FIELDS, usualRow]],
  microseconds: [[`#Software: Oracle-Web-Cache/10g\n${FIELDS}`, usualRow]],
  headerless: [
    [
      '',
      (r) =>
        `${r.date} ${r.clock} 10.0.0.5 GET ${r.path} - 443 - ${r.client} Demo/1.0 - ${r.status} 0 0 ${r.taken}`,
    ],
  ],
  dateless: ['2025-03-04', '2025-03-05'].map((day) => [
    `#Date: ${day} 10:00:00\n#Fields: time c-ip cs-uri-stem sc-status`,
    (r) => `${r.clock} ${r.client} ${r.path} ${r.status}`,
  ]),
  exchange: [
    [
      '#Software: Microsoft Exchange Server\n#Fields: date-time,connector-id,remote-endpoint,event,data',
      (r) => `${r.iso},Inbound,${r.client}:50111,>,"250 ready, go on"`,
    ],
  ],
  zeek: [
    [
      '#separator \\x09\n#path\thttp\n#fields\tts\tid.orig_h\tmethod\turi\tstatus_code\n#types\ttime\taddr\tstring\tstring\tcount',
      (r) => [`${Date.parse(r.iso) / 1000}.000000`, r.client, 'GET', r.path, r.status].join('\t'),
    ],
  ],
  csv: [
    [
      'time,level,status,message',
      (r) => `${r.iso},${r.level},${r.status},"saved${r.taken % 4 ? '' : '\nafter, all'}"`,
    ],
    ['status,path,time,bytes', (r) => `${r.status},${r.path},${r.iso},${r.bytes}`],
  ],
  titled: [['Requests of March\ntimestamp;shop;till;status', (r) => `${r.iso};north;${r.taken};${r.status}`]],
  tsv: [
    ['Date\tTime\tClient IP\tURL\tStatus', (r) => [r.date, r.clock, r.client, r.path, r.status].join('\t')],
  ],
  json: [['', (r) => JSON.stringify({ time: r.iso, level: r.level, msg: 'saved', cart: r.bytes })]],
  combined: [
    [
      '',
      (r) =>
        `${r.client} - - [04/Mar/2025:${r.clock} +0000] "GET ${r.path} HTTP/1.1" ${r.status} ${r.bytes} "-" "Demo"`,
    ],
  ],
  application: [
    ['', (r) => `${r.date} ${r.clock},000 ${r.level} saved${r.status === 500 ? '\n\tat a.B(B.java:1)' : ''}`],
  ],
};

export const HEADED_KINDS = Object.keys(LAYOUTS);

export function headedLog(kind, dice, rows = 40) {
  const lines = [];
  let [layout, second] = [null, 0];
  for (let at = 0; at < rows; at++) {
    const next = at % 10 === 0 ? dice.pick(LAYOUTS[kind]) : layout;
    if (next !== layout && next[0]) lines.push(next[0]);
    layout = next;
    lines.push(layout[1](request(dice, (second += dice.below(20))), at));
  }
  return `${lines.join('\n')}\n`.replaceAll('\n', dice.pick(['\n', '\r\n']));
}
