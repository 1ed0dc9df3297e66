import type { Format } from '../format';
import { combined, common } from './access';
import { alb, elb, s3 } from './aws';
import { apacheError, nginxError } from './error-logs';
import { haproxy } from './haproxy';
import { w3c } from './w3c';

/** The most specific first: of two that read a file equally well, the earlier wins. */
export const WEB_FORMATS: Format[] = [w3c, s3, combined, common, alb, elb, haproxy, nginxError, apacheError];
