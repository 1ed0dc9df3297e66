import { describe, expect, it } from 'vitest';
import { dialectOf } from '../../../formats/catalogue/dialects';

describe('the dialect of some keys', () => {
  it.each([
    [['requestUri', 'httpStatus', 'timeTaken', 'serverStatus'], 'timetaken'],
    [
      [
        'time',
        'properties.requestUri',
        'properties.httpStatus',
        'properties.timeTaken',
        'properties.serverStatus',
      ],
      'propertiestimetaken',
    ],
    [['requestUri_s', 'httpStatus_d', 'timeTaken_d', 'serverStatus_s'], 'timetakend'],
  ])('names them as they are given in %j', (keys, duration) => {
    expect(dialectOf(keys)).toMatchObject({ unit: 's', keys: { [duration]: 'duration' } });
  });

  it('leaves alone a key of the same name outside the wrapper', () => {
    const { keys } = dialectOf(['time', 'entry.startedDateTime', 'entry.time', 'entry.request.url']);
    expect(keys).toEqual({ entrystarteddatetime: 'time', entrytime: 'duration', entryrequesturl: 'target' });
  });

  it.each([
    'time level msg',
    'time request_uri request_method status request_time',
    'ts level msg request_uri duration',
    'timestamp httpMethod requestUri httpStatus timeTaken',
    'time RequestMethod RequestPath StatusCode Elapsed',
    'created subject priority message',
    'a.dyno b.fwd',
    'constructor __proto__',
  ])('is none for %s', (keys) => {
    expect(dialectOf(keys.split(' '))).toBeNull();
  });
});
