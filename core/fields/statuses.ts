/** The statuses that logs commonly hold, with nginx's own 444 and 499. */
export const STATUS_NAMES: Record<string, string | undefined> = {
  101: 'Switching Protocols',
  200: 'OK',
  201: 'Created',
  202: 'Accepted',
  204: 'No Content',
  206: 'Partial Content',
  301: 'Moved Permanently',
  302: 'Found',
  303: 'See Other',
  304: 'Not Modified',
  307: 'Temporary Redirect',
  308: 'Permanent Redirect',
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  413: 'Content Too Large',
  414: 'URI Too Long',
  415: 'Unsupported Media Type',
  416: 'Range Not Satisfiable',
  422: 'Unprocessable Content',
  429: 'Too Many Requests',
  444: 'No Response',
  499: 'Client Closed Request',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
};

/** Rarer codes of the standard, and those of proxies and clouds. */
const OTHER_CODES =
  /^(?:10[0-3]|20[0-8]|226|30[0-8]|41\d|40\d|42[1-689]|431|440|451|46[034]|49[4-8]|50[0-8]|51[01]|52[0-7]|530|561|599)$/;

/** Whether this is a code that servers send, and not just any three digits. */
export const isHttpCode = (text: string): boolean =>
  text.length === 3 && (STATUS_NAMES[text] !== undefined || OTHER_CODES.test(text));

export const METHODS = 'GET POST PUT DELETE HEAD PATCH OPTIONS CONNECT TRACE PROPFIND'.split(' ');
