// Proxies and routers that people run themselves.
import type { KnownLines } from '../known-lines';
import { count, quoted, raw, REST, TEN, url, URL_VALUES, word, words } from './pieces';

const ENVOY_START = raw`^\[(?<time>[^\]]+)\] "(?:- - -|(?<request>[^"]*))" (?<status>\d+) ${word('response_flags')}`;
const ENVOY_MIDDLE =
  raw`${count('bytes_received')} ${count('bytes')} ${count('duration')} ${count('upstream_service_time')} ` +
  raw`"(?:-|(?<forwarded>[^"]*))" "(?<agent>.{0,2000}?)" "(?<request_id>[^"]*)" "(?<host>[^"]*)" "(?<upstream_host>[^"]*)"`;
/** What Istio adds, which differs between its versions. */
const ISTIO_DETAILS =
  raw`(?: (?!\d+ )${word('response_code_details')} ${word('connection_termination_details')}| "(?<mixer_status>[^"]*)")?` +
  raw`(?: "(?<upstream_transport_failure_reason>[^"]*)")?`;
const ISTIO_END =
  raw`(?: ${words('upstream_cluster upstream_local_address downstream_local_address')} (?<peer>[\d.]+:\d+|\[\S+|-)` +
  raw`(?: ${word('requested_server_name')}(?: ${word('route_name')})?)?)?`;

const envoy: KnownLines = {
  name: 'envoy',
  title: 'Envoy or Istio access log',
  gate: /^\[\d{4}-[\d:.T+Z-]{15,32}\] "/,
  pattern: [`${ENVOY_START}${ISTIO_DETAILS} ${ENVOY_MIDDLE}${ISTIO_END}${REST}`],
  values: { client: '{forwarded|peer}', x_forwarded_for: '{forwarded}', downstream_remote_address: '{peer}' },
  durationUnit: 'ms',
  // A TCP connection has no status, and fails only by its flags.
  error: [
    { field: 'status', matches: raw`^[4-9]\d\d$` },
    { field: 'response_flags', matches: raw`\b(?:UH|UF|UO|NR|NC|URX)\b` },
  ],
  samples: [
    {
      text: `[${TEN}] "PUT /cart?id=7 HTTP/2" 503 UC 120 95 1800 - "192.0.2.1, 198.51.100.2" "Demo (x)" "a1" "shop.test" "203.0.113.9:80"`,
      expect: {
        time: TEN,
        client: '192.0.2.1',
        path: '/cart',
        status: 503,
        bytes: 95,
        duration: 1800,
        error: true,
      },
    },
    {
      text: `[${TEN}] "GET /cart HTTP/1.1" 200 - via_upstream - "-" 0 640 12 11 "-" "Demo" "a2" "cart:80" "203.0.113.9:80" inbound|80|| 127.0.0.6:4100 203.0.113.9:80 192.0.2.2:5100 - default`,
      expect: { client: '192.0.2.2', bytes: 640, duration: 12, route_name: 'default', error: false },
    },
    {
      text: `[${TEN}] "- - -" 0 UF,URX "-" "-" 0 0 9000 - "-" "-" "-" "-" "203.0.113.9:5432" outbound|5432||db - 203.0.113.8:5432 192.0.2.2:5101 - -`,
      expect: { method: null, duration: 9000, error: true },
    },
  ],
};

const squid: KnownLines = {
  name: 'squid',
  title: 'Squid access log',
  gate: /^\d{9,10}\.\d{3} /,
  pattern: [
    raw`^${word('time')} +(?<duration>-?\d+) ${word('client')} (?<result>[A-Z_]+)/(?<status>\d{3}) ${count('bytes')} ` +
      raw`${word('method')} ${url(' ')} ${word('user')} (?<hierarchy>[A-Z_-]+)/${word('peer')} ${word('content_type')}${REST}`,
  ],
  values: URL_VALUES,
  durationUnit: 'ms',
  samples: [
    {
      text: '1772359200.000    310 192.0.2.1 TCP_DENIED/403 3900 GET http://shop.test/cart?id=7 ann HIER_NONE/- text/html',
      expect: {
        time: TEN,
        duration: 310,
        status: 403,
        bytes: 3900,
        host: 'shop.test',
        path: '/cart',
        user: 'ann',
      },
    },
    {
      text: '1772359200.000 120500 192.0.2.2 TCP_TUNNEL/200 7100 CONNECT shop.test:443 - HIER_DIRECT/203.0.113.9 -',
      expect: { method: 'CONNECT', url: 'shop.test:443', path: null, duration: 120500 },
    },
  ],
};

const proxyManager: KnownLines = {
  name: 'nginx-proxy-manager',
  title: 'Nginx Proxy Manager access log',
  gate: /^\[\d\d\/\w{3}\/[\d:]{13} [+-]\d{4}\] [A-Z\d-]/,
  pattern: [
    raw`^\[(?<time>[^\]]+)\] (?:(?<upstream_cache_status>[A-Z-]+) (?<upstream_status>[\d-]+(?:(?:,| :) [\d-]+)*) )?` +
      raw`(?<status>\d{3}) - ${words('method scheme host')} "(?<path>[^"]*)" \[Client (?<client>[^\]]+)\] ` +
      raw`\[Length ${count('bytes')}\] \[Gzip (?<gzip_ratio>[^\]]*)\](?: \[Sent-to (?<sent_to>\S*)\])? ` +
      `${quoted('agent')} ${quoted('referrer')}${REST}`,
  ],
  samples: [
    {
      text: '[01/Mar/2026:11:00:00 +0100] MISS 502, 200 200 - GET https shop.test "/cart?id=7" [Client 192.0.2.1] [Length 640] [Gzip 2.5] [Sent-to cart] "Demo" "-"',
      expect: {
        time: TEN,
        status: 200,
        upstream_status: '502, 200',
        client: '192.0.2.1',
        query: 'id=7',
        bytes: 640,
      },
    },
    {
      text: '[01/Mar/2026:10:00:00 +0000] 404 - GET http old.test "/" [Client 2001:db8::1] [Length 150] [Gzip -] "Demo" "-"',
      expect: { status: 404, host: 'old.test', client: '2001:db8::1' },
    },
  ],
};

const cloudFoundry: KnownLines = {
  name: 'cloud-foundry',
  title: 'Cloud Foundry router log',
  gate: /^(?: {0,8}\S{20,35} \[RTR\/\d+\] +OUT )?\S{1,260} - \[\d{4}-/,
  pattern: [
    raw`^(?: *\S+ \[(?<source>RTR/\d+)\] +OUT )?${word('host')} - \[(?<time>[^\]]+)\] ${quoted('request')} ` +
      raw`(?:(?<status>\d+)|"-") ${count('bytes_received')} ${count('bytes')} ${quoted('referrer')} ${quoted('agent')} ` +
      raw`"(?<peer>[^"]*)" "(?<backend>[^"]*)" x_forwarded_for:"(?:-|(?<forwarded>[^"]*))"` +
      raw`(?: x_forwarded_proto:"(?<x_forwarded_proto>[^"]*)")?(?: vcap_request_id:"(?<vcap_request_id>[^"]*)")?` +
      raw` response_time:(?:(?<duration>[\d.]+)|"-")(?: gorouter_time:(?:(?<gorouter_time>[\d.]+)|"-"))?` +
      raw`(?: app_id:"(?<app_id>[^"]*)")?(?: app_index:"(?<app_index>[^"]*)")?${REST}`,
  ],
  values: { client: '{forwarded|peer}', x_forwarded_for: '{forwarded}', remote_address: '{peer}' },
  durationUnit: 's',
  samples: [
    {
      text: `shop.test - [${TEN}] "PUT /cart HTTP/1.1" 502 120 67 "-" "Demo" "203.0.113.1:4100" "203.0.113.9:61000" x_forwarded_for:"192.0.2.1, 203.0.113.1" x_forwarded_proto:"https" vcap_request_id:"a1" response_time:1.800000 gorouter_time:0.000300 app_id:"b2" app_index:"0" x_cf_routererror:"endpoint_failure"`,
      expect: { time: TEN, host: 'shop.test', client: '192.0.2.1', status: 502, bytes: 67, duration: 1800 },
    },
    {
      text: `   2026-03-01T11:00:00.00+0100 [RTR/2] OUT shop.test - [${TEN}] "GET / HTTP/1.1" 200 0 640 "-" "Demo" "192.0.2.2:4100" "-" x_forwarded_for:"-" response_time:0.012`,
      expect: { time: TEN, client: '192.0.2.2', bytes: 640, duration: 12 },
    },
  ],
};

export const PROXIES = [envoy, squid, proxyManager, cloudFoundry];
