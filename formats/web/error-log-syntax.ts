// The parts of the lines of Apache's and nginx's error logs, which their readers and templates share.

export const NGINX_START =
  /^(?:(\d{4})\/(\d\d)\/(\d\d) (\d\d):(\d\d):(\d\d) \[([a-z]{4,6})\] (\d+)#(\d+): (?:\*(\d+) )?|nginx: \[([a-z]{4,6})\] )/;

export const NGINX_CONTEXT = /, client: ([^\s,]{1,64}), server: ([^\s,]*)/;

export const NGINX_DETAIL = /, (request|subrequest|upstream|host|referrer|login): "/g;

export const APACHE_START =
  /^\[(?:[A-Z][a-z]{2} ([A-Z][a-z]{2}) ([ \d]?\d) (\d\d):(\d\d):(\d\d)(?:\.(\d+))? (\d{4})|(\d{4}-[^\]]{14,32}))\] \[(?:([\w-]*):)?([a-z]{4,6})\d?\] ?(?:\[pid (\d+)(?::tid (\d+))?\] ?)?/;

/** Apache writes these before it has opened its log. */
export const APACHE_EARLY = /^(?:\(\d+\)[^:]{1,80}: )?AH\d{5}: /;

export const APACHE_CLIENT = /\[(?:client|remote) ([^\s\]]{1,255})\] ?/;
