// Content delivery networks and the load balancers of clouds.
import type { KnownLines } from '../known-lines';
import { count, raw, REST, TEN, url, URL_VALUES, word, words } from './pieces';

const cells = (names: string): string =>
  names
    .split(/\s+/)
    .map((name) => raw`(?<${name}>[^\t]*)`)
    .join(raw`\t`);

const cloudFront: KnownLines = {
  name: 'cloudfront-realtime',
  title: 'CloudFront real-time log',
  gate: /^\d{10}\.\d{3}\t/,
  // A configuration may leave out any field. Only one that has the first twenty is known.
  pattern: [
    raw`^${cells('time client')}\t(?<time_to_first_byte>[\d.-]+)\t(?<status>\d{1,3})\t${count('bytes')}\t(?<method>[A-Z-]+)\t` +
      raw`(?<scheme>https?|wss?|grpcs)\t${cells('host path cs_bytes x_edge_location x_edge_request_id x_host_header')}\t` +
      raw`(?<duration>[\d.-]+)\t${cells('protocol')}\t(?<c_ip_version>IPv[46])\t${cells('agent referrer cs_cookie')}\t[^\t]*` +
      raw`(?:\t${cells(`x_edge_response_result_type x_forwarded_for ssl_protocol ssl_cipher x_edge_result_type
        fle_encrypted_fields fle_status sc_content_type sc_content_len sc_range_start sc_range_end c_port
        x_edge_detailed_result_type c_country`)})?(?:\t(?<rest_of_line>.*))?$`,
  ],
  types: { agent: 'percent-encoded' },
  durationUnit: 's',
  samples: [
    {
      text: '1772359200.000 192.0.2.1 0.010 504 640 GET https shop.test /cart?id=7 80 OSL50-P1 YTE= d1.cdn.test 1.800 HTTP/2.0 IPv4 Demo%20One - - id=7 Error'.replaceAll(
        ' ',
        '\t',
      ),
      expect: {
        time: TEN,
        client: '192.0.2.1',
        status: 504,
        bytes: 640,
        query: 'id=7',
        duration: 1800,
        agent: 'Demo One',
      },
    },
  ],
};

const networkBalancer: KnownLines = {
  name: 'nlb',
  title: 'AWS Network Load Balancer log',
  gate: /^tls \d\.\d /,
  pattern: [
    raw`^tls ${word('version')} (?<utc>[\d:.T-]+)Z? ${words('elb listener')} \[?(?<client>[\da-fA-F.:]+)\]?:(?<client_port>\d+) ` +
      raw`${word('destination')} ${count('duration')} ${words(`tls_handshake_time received_bytes bytes incoming_tls_alert
        chosen_cert_arn chosen_cert_serial tls_cipher tls_protocol_version tls_named_group host`)}` +
      raw`(?: ${words('alpn_fe_protocol alpn_be_protocol alpn_client_preference_list')})?${REST}`,
  ],
  values: { time: '{utc}Z' },
  durationUnit: 'ms',
  samples: [
    {
      text: 'tls 2.0 2026-03-01T10:00:00 net/shop/a1 b2 192.0.2.1:4100 203.0.113.9:443 1800 9 120 640 - - - TLS_AES_128_GCM_SHA256 tlsv13 - shop.test h2 h2 "h2"',
      expect: { time: TEN, client: '192.0.2.1', duration: 1800, bytes: 640, host: 'shop.test' },
    },
  ],
};

const akamai: KnownLines = {
  name: 'akamai',
  title: 'Akamai DataStream log',
  gate: /^(?:\d{1,9}[ \t]){1,3}[\da-f.]{1,40}[ \t]\d{10}\b/,
  // The fields and their order can be chosen. This is the order in which they are offered.
  pattern: [
    raw`^(?:${count('version')}\s(?:${count('stream_id')}\s)?)?${count('cp')}\s${words('request_id time', raw`\s`)}\s` +
      raw`${count('bytes')}\s${word('client')}\s(?<status>\d{1,3})\s(?<protocol>HTTP\S*)\s${word('host')}\s(?<method>[A-Z]+)\s` +
      raw`(?:-|/?(?<below>\S*))(?:\s(?<port>\d+)\s${count('content_length')}\s${words('content_type agent', raw`\s`)})?` +
      raw`(?:\s(?<rest_of_line>.*))?$`,
  ],
  values: URL_VALUES,
  types: { agent: 'form-encoded', request_id: 'text' },
  samples: [
    {
      text: '1 700 81000 4e1f 1772359200.000 640 192.0.2.1 503 HTTPS shop.test GET cart/7 443 640 text/html Demo%2F1+One 0',
      expect: {
        time: TEN,
        bytes: 640,
        client: '192.0.2.1',
        status: 503,
        path: '/cart/7',
        agent: 'Demo/1 One',
      },
    },
  ],
};

const bunny: KnownLines = {
  name: 'bunny',
  title: 'Bunny CDN log',
  gate: /^[A-Z-]{1,12}\|\d{1,3}\|\d{13}\|/,
  pattern: [
    raw`^(?<cache_status>[^|]+)\|(?<status>\d+)\|(?<time>\d+)\|(?<bytes>\d+)\|(?<pull_zone>\d+)\|(?<client>[^|]*)\|` +
      raw`(?<referrer>[^|]*)\|${url('|')}\|(?<edge_location>[^|]*)\|(?<agent>[^|]*)\|(?<request_id>[^|]*)\|` +
      raw`(?<country>[^|]*)(?:\|(?<rest_of_line>.*))?$`,
  ],
  values: URL_VALUES,
  types: { request_id: 'text' },
  samples: [
    {
      text: 'MISS|404|1772359200000|640|81|192.0.2.0|https://shop.test/|https://cdn.test/logo.png?v=2|NO|Demo One|4e1f|SE',
      expect: {
        time: TEN,
        status: 404,
        bytes: 640,
        client: '192.0.2.0',
        host: 'cdn.test',
        path: '/logo.png',
        country: 'SE',
      },
    },
  ],
};

export const CLOUDS = [cloudFront, networkBalancer, akamai, bunny];
