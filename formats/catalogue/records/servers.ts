// The records of proxies, routers and tools that watch requests.
import type { KnownRecords } from '../known-records';
import { TEN } from '../lines/pieces';

export const SERVER_RECORDS: KnownRecords[] = [
  {
    title: 'Envoy',
    signs: [
      'responseflags',
      'xenvoyoriginpath',
      'downstreamremoteaddress responsecode',
      'upstreamhost upstreamcluster',
    ],
    fields: {
      path: 'path xenvoyoriginpath xenvoyoriginalpath',
      status: 'responsecode',
      duration: 'duration',
    },
    columns: 'upstreamhost upstreamservicetime xenvoyupstreamservicetime',
    unit: 'ms',
    samples: [
      {
        text: `{"start_time":"${TEN}","method":"GET","x-envoy-origin-path":"/cart?id=7","response_code":503,"response_flags":"UC","duration":0}`,
        expect: { time: TEN, path: '/cart', query: 'id=7', status: 503, duration: 0 },
      },
    ],
  },
  {
    title: 'Heroku router',
    signs: ['dyno fwd', 'dyno connect service'],
    fields: { level: 'at', client: 'fwd', duration: 'service', status: 'status' },
    columns: 'code connect',
    unit: 'ms',
    samples: [
      {
        text: 'at=error code=H13 desc="Connection closed" method=PUT path="/cart" fwd="192.0.2.1,203.0.113.1" dyno=web.2 connect=1ms service=1800ms status=503 bytes=0',
        expect: { level: 'error', client: '192.0.2.1', duration: 1800, status: 503, code: 'H13' },
      },
    ],
  },
  {
    title: 'Kong',
    signs: ['latenciesrequest', 'latencieskong'],
    fields: {
      time: 'startedat',
      client: 'clientip',
      method: 'requestmethod',
      target: 'requesturi',
      status: 'responsestatus',
      bytes: 'responsesize',
      duration: 'latenciesrequest',
      host: 'requestheadershost',
      agent: 'requestheadersuseragent',
      referrer: 'requestheadersreferer',
      user: 'consumerusername',
    },
    nestsData: true,
    unit: 'ms',
    samples: [
      {
        text: '{"service":{"host":"cart","protocol":"http","created_at":1700000001},"request":{"method":"PUT","uri":"/cart?id=7","size":120},"response":{"status":502,"size":640},"latencies":{"proxy":1790,"request":1800},"client_ip":"192.0.2.1","started_at":1772359200000}',
        expect: { time: TEN, path: '/cart', status: 502, bytes: 640, duration: 1800, host: null },
      },
    ],
  },
  {
    title: 'HTTP Archive',
    signs: ['starteddatetime requesturl'],
    fields: {
      time: 'starteddatetime',
      duration: 'time',
      method: 'requestmethod',
      target: 'requesturl',
      protocol: 'requesthttpversion',
      status: 'responsestatus',
      bytes: 'responsebodysize responsetransfersize responsecontentsize',
    },
    columns: 'serveripaddress priority',
    nestsData: true,
    unit: 'ms',
    samples: [
      {
        text: `{"startedDateTime":"${TEN}","time":0.5,"request":{"method":"GET","url":"https://shop.test/cart","bodySize":0},"response":{"status":404,"bodySize":-1,"content":{"size":640}},"serverIPAddress":"203.0.113.9"}`,
        expect: { time: TEN, duration: 0.5, path: '/cart', status: 404, bytes: 640, client: null },
      },
    ],
  },
  {
    title: 'Zeek',
    signs: ['idorigh idresph'],
    fields: {
      time: 'ts',
      client: 'idorigh',
      target: 'uri',
      status: 'statuscode',
      bytes: 'responsebodylen respbytes',
      duration: 'duration',
    },
    // The first is a DNS name, and the second `tcp` or `udp`.
    columns: 'query proto statusmsg infomsg infocode',
    unit: 's',
    samples: [
      {
        text: '{"ts":1772359200.0,"id.orig_h":"192.0.2.1","id.resp_h":"203.0.113.9","method":"GET","uri":"/cart","response_body_len":640,"status_code":404}',
        expect: { time: TEN, client: '192.0.2.1', path: '/cart', bytes: 640, status: 404 },
      },
      {
        text: '{"ts":1772359200.0,"id.orig_h":"192.0.2.1","id.resp_h":"203.0.113.9","proto":"tcp","duration":18.5,"resp_bytes":640}',
        expect: { duration: 18500, bytes: 640 },
      },
    ],
  },
  {
    title: 'Caddy',
    signs: ['request.uri ts'],
    fields: { duration: 'duration latency' },
    unit: 's',
    samples: [
      {
        text: '{"level":"info","ts":1772359200.0,"request":{"method":"GET","uri":"/cart"},"duration":2,"size":640,"status":200}',
        expect: { time: TEN, duration: 2000 },
      },
    ],
  },
  {
    title: 'Traefik',
    signs: [
      'downstreamstatus duration',
      'requestmethod duration routername',
      'requestmethod duration requestpath startutc',
      'originduration duration',
    ],
    fields: { duration: 'duration' },
    columns: 'originduration originstatus',
    unit: 'ns',
    samples: [
      {
        text: `{"StartUTC":"${TEN}","RequestMethod":"GET","RequestPath":"/cart","OriginStatus":0,"DownstreamStatus":502,"Duration":90000}`,
        expect: { time: TEN, status: 502, duration: 0.09 },
      },
    ],
  },
  {
    title: 'Echo',
    signs: ['latencyhuman latency'],
    fields: { duration: 'latency' },
    unit: 'ns',
    samples: [
      {
        text: `{"time":"${TEN}","method":"GET","uri":"/cart","status":200,"latency":90000,"latency_human":"90µs"}`,
        expect: { duration: 0.09 },
      },
    ],
  },
];
