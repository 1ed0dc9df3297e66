import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeFilter } from '../../../core/filter/describe';
import { parseFilter } from '../../../core/filter/parse';
import { FilterError } from '../../../core/filter/tokens';
import { isRelative } from '../../../core/filter/tree';
import { quote } from '../../../core/filter/write';

const raw = String.raw;
const span = { from: Date.parse('2025-03-04T09:00Z'), to: Date.parse('2025-03-04T11:00Z') + 1 };
const fields = 'time level status method path user bytes duration message error file line c share'.split(' ');
const context = { fields, zone: 'UTC', span };
const parse = (text: string) => parseFilter(text, context);
/** Each line of a table holds two texts, with `⇒` between them. */
const table = (text) =>
  text.raw[0]
    .trim()
    .split('\n')
    .map((line) => line.split('⇒').map((cell) => cell.trim()));

it.each(table`
  status >= 500                              ⇒ status>=500
  status>= 500 level =error                  ⇒ status>=500 level:error
  Status == 500 user <> bob                  ⇒ status:500 user!=bob
  status:>=500 share:<0.5                    ⇒ status>=500 share<0.5
  status: 404                                ⇒ status:404
  user: bob                                  ⇒ user:bob OR "user: bob"
  path =~ ^/api user !~ bot                  ⇒ path~^/api -user~bot
  path=~bob message:<b>                      ⇒ path="~bob" message:"<b>"
  status:404 or status:500                   ⇒ status:404 OR status:500
  status = 404 Or timeout                    ⇒ status:404 OR timeout
  a or b or status:500 or c1 or d            ⇒ a OR b OR status:500 OR c1 OR d
  (status:404 x) or y                        ⇒ (status:404 x) OR y
  "a b" or "c d"                             ⇒ "a b" OR "c d"
  level:error and not timeout                ⇒ level:error -timeout
  not status:200 not(user:a or user:b)       ⇒ -status:200 -(user:a OR user:b)
  a && b || !d                               ⇒ a b OR -d
  status:404||status:500&&!user:a            ⇒ status:404 OR status:500 -user:a
  (a)&&(b) ! status:200                      ⇒ a b -status:200
  path:/a&&b                                 ⇒ path:"/a&&b"
  status:404 not found                       ⇒ status:404 "not" "found"
  status in (404, 5xx)                       ⇒ status:404,5xx
  method NOT IN('GET', "a b") x              ⇒ -method:GET,"a b" x
  status in [404,500]                        ⇒ status:404,500
  status:(404 OR 500)                        ⇒ status:404,500
  status:404, 500                            ⇒ status:404,500
  user=bob, level=warn                       ⇒ user=bob level:warn
  'a b' “c d” ‘e f’ „g h“                    ⇒ "a b" "c d" "e f" "g h"
  user:'o'brien' 'it\'s'                     ⇒ user:"o'brien" "it's"
  "C:\my files\"                             ⇒ "C:\\my files\\"
  time>2025-03-04 10:00:30 x                 ⇒ time>2025-03-04T10:00:30 x
  time >= 2025-03-04 10:00:30,250            ⇒ time>=2025-03-04T10:00:30.250
  (time<2025-03-04 10:00 -0500)              ⇒ time<2025-03-04T15:00Z
  time>2025-03-04 10:00:30 PM                ⇒ time>2025-03-04T22:00:30
  time>2025-03-04 10:00 CET                  ⇒ time>2025-03-04T09:00Z
  time:04/Mar/2025:10:00:30 +0100            ⇒ time:2025-03-04T09:00:30Z
  time:Mar  4 10:00                          ⇒ time:2025-03-04T10:00
  time:2025-03-04,2025-03-05 10:00           ⇒ time:"2025-03-04","2025-03-05T10:00"
  time:2025-03-04 12                         ⇒ time:2025-03-04 "12"
  time>2025-03-04T10:00 -404                 ⇒ time>2025-03-04T10:00 -"404"
  level:critical level>=W                    ⇒ level:fatal level>=warn
  duration>1sec duration<1m30s               ⇒ duration>1000 duration<90000
  duration > 1.5 s bytes>10 MB               ⇒ duration>1500 bytes>10000000
  duration>100 slow                          ⇒ duration>100 "slow"
`)('reads %s as %s', (typed, meant) => {
  expect(parse(typed)).toEqual(parse(meant));
});

it.each(
  table`
    not found
    this or that and more
    can't open users' files
    'tis gone
    Layer3.java:21 protocol.c:45
    C:\temp\new
    \\server\share
    SQLException: pool exhausted
    Error: connection refused
    ERROR:root:failed
    error:0A000086:SSL
    status: failed
    Used: 5 Errors: none Message:
    agent = smith
    exit code: -1
    retries=3 cost:5 name="a
    "key":"value"
    {"level":"error","msg":"a b"}
    at Object.<anonymous> java.util.List<String>
    at a.B.run(Native Method)
    (see above
    main () :) :(
    "GET /a
    a -> b --force != !!! a||b
    done &&
    https://example.com/a?b=c file:///tmp/a mailto:a@example.com
    fe80::1 fd00:1:2::3 [::1]:8080 aa:bb:cc:dd:ee:ff 10:00:30
    PROGRA~1 is: here
    logged in (twice
    user <ann@example.com> path ~/logs user => bob path ::1
  `.flat(),
)('searches for the words of %s', (text) => {
  expect(parse(text)).toEqual(parse(text.split(' ').map(quote).join(' ')));
});

it.each([
  ['staus:500', /Did you mean "status"/],
  ['staus >= 500', /Did you mean "status"/],
  ['levle: error', /Did you mean "level"/],
  ['latency>500', /no field "latency"/],
  ['level = errr', /Did you mean "error"/],
  ['error:ture', /Did you mean "true"/],
  ['status >=', /value must follow/],
  ['status in (404, 500', /never closed/],
  ['status in ()', /no values/],
  ['(status:404 or status:500', /never closed/],
  ['time>10:00', /not a time/],
  ['time>-15', /not a time/],
  ['time>03/04/2025 10:00:00', /not a time/],
])('refuses %s', (text, reason) => {
  expect(() => parse(text)).toThrow(reason);
});

describe('a relative time', () => {
  it.each([
    ['time>-15m', '>=', '2025-03-04T10:45Z'],
    ['time >= -1h30m', '>=', '2025-03-04T09:30Z'],
    ['time:-90 seconds', '>=', '2025-03-04T10:58:30Z'],
    ['time<-2d', '<', '2025-03-02T11:00Z'],
  ])('%s counts back from the last entry', (text, comparison, time) => {
    expect(parse(text).tests).toMatchObject([{ comparison, value: Date.parse(time) }]);
    expect(isRelative(parse(`a OR -(${text})`))).toBe(true);
  });

  it('is told from a fixed one', () => expect(isRelative(parse('time>2025-03-04'))).toBe(false));
});

it.each(table`
  status >= 500 -curl      ⇒ status is at least 500, and the text lacks “curl”.
  (a OR status:4xx) bytes>2kb ⇒ (the text has “a”, or status is from 400 to 499), and bytes is above 2,000 bytes.
  -level:warn,error        ⇒ level is not “warn” nor “error”.
  a or b                   ⇒ the text has “a”, and the text has “or”, and the text has “b”. Among words, “or” is a word too. The operator is OR.
  tenant:7                 ⇒ the text has “tenant:7”. There is no field “tenant”, so that is text.
  has:agent                ⇒ agent has a value. This log has no agent.
  method=post              ⇒ method is exactly “post”. After =, letter case counts. After a colon it does not.
  time<-3h                 ⇒ time is before 2025-03-04 08:00:00. The log runs from 2025-03-04 09:00:00 to 2025-03-04 11:00:00 (UTC).
`)('says how %s was understood', (text, said) => {
  expect(describeFilter(parse(text), context).join(' ')).toBe(`It was read as: ${said}`);
});

it('reads and describes any mix of its own words, or points at a mistake', () => {
  const pieces = raw`status time user error staus or not and in OR && || ! - ( ) [ ] ' " “ \ : = > ~ , 500 -15m -9999999w 2025-03-04 10:00`;
  const texts = fc.array(fc.constantFrom(...pieces.split(' '), ' ', ' ', ' ', ' ', ' '), { minLength: 1 });
  const property = fc.property(texts, (parts) => {
    const text = parts.join('');
    try {
      const filter = parse(text);
      if (text.trim()) expect(describeFilter(filter, context)[0]).toMatch(/^It was read as/);
    } catch (error) {
      expect(error).toBeInstanceOf(FilterError);
      expect(error.span.to).toBeLessThanOrEqual(text.length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
