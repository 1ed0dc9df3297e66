// The records of AWS, Azure, Google Cloud and content delivery networks.
import type { KnownRecords } from '../known-records';
import { TEN } from '../lines/pieces';

const GATEWAY_FIELDS = {
  client: 'clientip',
  method: 'httpmethod',
  target: 'originalrequesturiwithargs',
  path: 'requesturi',
  protocol: 'httpversion',
  status: 'httpstatus',
  bytes: 'sentbytes',
  duration: 'timetaken',
  agent: 'useragent',
  host: 'originalhost host',
};
const GATEWAY_COLUMNS =
  'serverstatus serverresponselatency clientresponsetime backendsslprotocol sslprotocol';

const gateway2: KnownRecords = {
  title: 'Azure Application Gateway',
  signs: ['transactionid', 'serverrouted', 'serverstatus', 'originalrequesturiwithargs'].map(
    (key) => `${key} httpstatus timetaken requesturi`,
  ),
  fields: { ...GATEWAY_FIELDS, query: 'requestquery' },
  columns: GATEWAY_COLUMNS,
  unit: 's',
  samples: [
    {
      text: `{"timeStamp":"${TEN}","properties":{"clientIP":"192.0.2.1","httpMethod":"PUT","requestUri":"/cart","serverStatus":"500","httpStatus":502,"sentBytes":640,"timeTaken":20}}`,
      expect: { time: TEN, client: '192.0.2.1', path: '/cart', status: 502, bytes: 640, duration: 20000 },
    },
  ],
};

const gateway1: KnownRecords = {
  title: 'Azure Application Gateway v1',
  signs: ['sslenabled instanceid httpstatus timetaken', 'requestquery instanceid httpstatus timetaken'],
  fields: GATEWAY_FIELDS,
  // It holds the gateway's own routing notes.
  columns: 'requestquery',
  unit: 'ms',
  samples: [
    {
      text: `{"time":"${TEN}","properties":{"instanceId":"Role_IN_1","httpMethod":"GET","requestUri":"/cart","requestQuery":"SERVER-STATUS=200","httpStatus":200,"timeTaken":20,"sslEnabled":"on"}}`,
      expect: { status: 200, duration: 20, query: null },
    },
  ],
};

/** A query's result, with too few columns to show the version. */
const gatewayExcerpt: KnownRecords = {
  ...gateway2,
  signs: ['sentbytes requesturi', 'timegenerated', 'operationname', 'instanceid'].map(
    (keys) => `${keys} httpstatus timetaken`,
  ),
  samples: [
    {
      text: `"TimeGenerated [UTC]",requestUri_s,httpStatus_d,timeTaken_d\n${TEN},/cart,504,1.8`,
      expect: { time: TEN, path: '/cart', status: 504, duration: 1800 },
    },
  ],
};

export const CLOUD_RECORDS: KnownRecords[] = [
  {
    title: 'Azure Front Door',
    signs: [
      'trackingreference timetaken',
      'pop httpstatuscode timetaken',
      'requesturi httpstatuscode responsebytes timetaken',
    ],
    fields: {
      client: 'clientip',
      method: 'httpmethod',
      target: 'requesturi',
      status: 'httpstatuscode',
      bytes: 'responsebytes',
      duration: 'timetaken',
      agent: 'useragent',
      host: 'hostname',
      protocol: 'httpversion',
    },
    columns: 'endpoint originurl originip socketip securityprotocol requestprotocol timetofirstbyte',
    unit: 's',
    samples: [
      {
        text: `{"time":"${TEN}","properties":{"trackingReference":"a1","httpMethod":"GET","requestUri":"https://shop.test:443/cart?id=7","responseBytes":"640","clientIp":"192.0.2.1","timeTaken":"1.8","httpStatusCode":"503"}}`,
        expect: { path: '/cart', query: 'id=7', status: 503, bytes: 640, duration: 1800 },
      },
    ],
  },
  gateway2,
  gateway1,
  gatewayExcerpt,
  {
    title: 'CloudFront',
    signs: [
      'xedgelocation',
      'xedgeresulttype',
      'xedgerequestid',
      'xedgeresponseresulttype',
      'timetofirstbyte scstatus',
    ],
    fields: { duration: 'timetaken' },
    columns: 'timetofirstbyte sslprotocol flestatus',
    unit: 's',
    samples: [
      {
        text: 'date,time,x-edge-location,c-ip,cs-method,cs-uri-stem,sc-status,time-taken\n2026-03-01,10:00:00,OSL50-P1,192.0.2.1,GET,/cart,200,2',
        expect: { time: TEN, status: 200, duration: 2000 },
      },
    ],
  },
  {
    title: 'CloudTrail',
    signs: ['eventsource eventname eventtime'],
    fields: {
      time: 'eventtime',
      client: 'sourceipaddress',
      user: 'useridentityusername useridentityarn',
      agent: 'useragent',
      message: 'errormessage',
    },
    nestsData: true,
    errorKey: 'errorcode',
    samples: [
      {
        text: `{"userIdentity":{"arn":"arn:aws:iam::1:user/ann","userName":"ann"},"eventTime":"${TEN}","eventSource":"iam.amazonaws.com","eventName":"CreateRole","sourceIPAddress":"192.0.2.1","requestParameters":{"path":"/ops/","durationSeconds":3600},"errorCode":"AccessDenied","errorMessage":"no"}`,
        expect: { time: TEN, user: 'ann', client: '192.0.2.1', path: null, duration: null, message: 'no' },
      },
    ],
  },
  {
    title: 'AWS WAF',
    signs: ['webaclid action', 'terminatingruleid action'],
    fields: {
      client: 'httprequestclientip',
      method: 'httprequesthttpmethod',
      path: 'httprequesturi',
      query: 'httprequestargs',
      protocol: 'httprequesthttpversion',
      host: 'httprequesthost',
      status: 'responsecodesent',
    },
    nestsData: true,
    samples: [
      {
        text: '{"timestamp":1772359200000,"webaclId":"a1","action":"BLOCK","httpRequest":{"clientIp":"192.0.2.1","uri":"/cart","args":"id=7","httpMethod":"PUT"},"captchaResponse":{"responseCode":405}}',
        expect: {
          time: TEN,
          client: '192.0.2.1',
          method: 'PUT',
          path: '/cart',
          query: 'id=7',
          status: null,
          action: 'BLOCK',
        },
      },
    ],
  },
  {
    title: 'AWS API Gateway',
    signs: ['resourcepath', 'routekey', 'responselength requestid', 'responselatency']
      .flatMap((keys) => [`${keys} requesttime`, `${keys} requesttimeepoch`])
      .concat('integrationlatency status'),
    fields: {
      time: 'requesttimeepoch requesttime',
      client: 'ip sourceip',
      path: 'path resourcepath',
      status: 'status',
      duration: 'responselatency',
      host: 'domainname',
    },
    columns: 'integrationlatency integrationstatus authorizerlatency',
    unit: 'ms',
    samples: [
      {
        text: '{"requestId":"a1","ip":"192.0.2.1","requestTime":"01/Mar/2026:10:00:00 +0000","httpMethod":"PUT","resourcePath":"/cart","status":"502","responseLength":"36","integrationLatency":"1790","responseLatency":"1800"}',
        expect: { time: TEN, path: '/cart', status: 502, bytes: 36, duration: 1800 },
      },
    ],
  },
  {
    title: 'Google Cloud Logging',
    signs: ['insertid severity', 'logname severity resourcetype'],
    fields: { level: 'severity' },
    levels: {
      100: 'debug',
      200: 'info',
      300: 'info',
      400: 'warn',
      500: 'error',
      600: 'fatal',
      700: 'fatal',
      800: 'fatal',
    },
    samples: [
      {
        text: `{"insertId":"a1","timestamp":"${TEN}","severity":400,"textPayload":"slow"}`,
        expect: { level: 'warn' },
      },
    ],
  },
  {
    title: 'Akamai DataStream',
    signs: ['reqtimesec', 'cliip reqhost'],
    fields: {
      time: 'reqtimesec',
      client: 'cliip',
      path: 'reqpath',
      query: 'querystr',
      status: 'statuscode',
      agent: 'ua',
    },
    // Each times one stage of the request.
    columns:
      'turnaroundtimemsec transfertimemsec reqendtimemsec dnslookuptimemsec tlsoverheadtimemsec maxagesec',
    samples: [
      {
        text: '{"reqTimeSec":"1772359200.000","cliIP":"192.0.2.1","statusCode":"503","reqMethod":"GET","reqPath":"/cart","queryStr":"id=7","transferTimeMSec":"1"}',
        expect: { time: TEN, client: '192.0.2.1', path: '/cart', query: 'id=7', status: 503, duration: null },
      },
    ],
  },
  {
    title: 'Cloudflare Logpush',
    signs: ['edgestarttimestamp', 'edgeresponsestatus'],
    fields: { status: 'edgeresponsestatus' },
    // A response from the cache has none of the origin's.
    columns:
      'originresponsetime originresponsedurationms originresponsestatus originresponsebytes cacheresponsestatus cacheresponsebytes securitylevel',
    samples: [
      {
        text: '{"EdgeStartTimestamp":1772359200000000000,"ClientRequestMethod":"GET","ClientRequestURI":"/cart","OriginResponseStatus":0,"EdgeResponseStatus":522,"OriginResponseTime":15000000000}',
        expect: { time: TEN, status: 522, duration: null },
      },
    ],
  },
  {
    title: 'Fastly',
    signs: ['fastlyisedge', 'fastlyserver', 'serviceid timestart'].map((keys) => `${keys} timeelapsed`),
    fields: { time: 'timestart', duration: 'timeelapsed' },
    unit: 'us',
    samples: [
      {
        text: `{"service_id":"a1","time_start":"${TEN}","time_elapsed":1800,"status":200}`,
        expect: { time: TEN, duration: 1.8 },
      },
    ],
  },
];
