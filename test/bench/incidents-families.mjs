// The logs of the accuracy benchmark. Each family has its plans, and makes of a plan its files and the right answer.
import { APP_KINDS, PAIR_KINDS, plantedAppLog, plantedPair } from './incidents-apps.mjs';
import { KINDS, plantedLog, SIZES, SPARSE_SIZES, STRENGTHS } from './incidents-logs.mjs';

/** Every size with every kind and strength, and `quiet` logs of each size without an incident. */
const plansOf = (sizes, kinds, quiet, more = () => ({})) =>
  Object.values(sizes)
    .flatMap((size) => [
      ...kinds.flatMap((kind) => STRENGTHS.map((strength) => ({ ...size, kind, strength }))),
      ...Array(quiet).fill(size),
    ])
    .map((plan, at) => ({ ...plan, ...more(at) }));

const lasting = () => ({ isLasting: true });
const halfLasting = (at) => ({ isLasting: at % 2 === 1 });

function web(plan) {
  const { text, ...truth } = plantedLog(plan);
  const isCause = truth.cause && (({ causes }) => causes[0]?.value === truth.cause);
  return { ...truth, files: { 'access.log': text }, isCause };
}

function app(plan) {
  const { text, ...truth } = plantedAppLog(plan);
  const isCause = ({ causes, symptoms }) =>
    String(causes[0]?.value).includes(truth.cause) &&
    symptoms.some(({ error }) => error?.name.includes(truth.cause)) === truth.isNew;
  return { ...truth, files: { 'app.log': text }, isCause };
}

/** The first cause is the route or the exception, and the sentence that ties the files has both right. */
function pair(plan) {
  const { access, app, ...truth } = plantedPair(plan);
  const isCause = ({ causes, tie }) =>
    (causes[0]?.value === truth.route || String(causes[0]?.value).includes(truth.cause)) &&
    tie?.route === truth.route &&
    tie.error.includes(truth.cause) &&
    tie.isNew === truth.isNew;
  return { ...truth, files: { 'access.log': access, 'app.log': app }, isCause };
}

/** A total stop that never ends is only the end of a log, and a sparse log has no silences. */
const isVisible = ({ kind, strength, isLasting, rate }) =>
  kind !== 'outage' || (rate > 1 && !(isLasting && strength === 'strong'));

export const FAMILIES = {
  spikes: { plans: plansOf(SIZES, KINDS, 10), make: web },
  steps: { plans: plansOf(SIZES, KINDS, 0, lasting).filter(isVisible), make: web },
  errors: { plans: plansOf(SIZES, APP_KINDS, 10, halfLasting), make: app },
  sparse: {
    plans: [
      ...plansOf(SPARSE_SIZES, KINDS, 10, halfLasting).filter(isVisible),
      ...plansOf(SPARSE_SIZES, APP_KINDS, 10, halfLasting).map((plan) => ({ ...plan, isApp: true })),
    ],
    make: (plan) => (plan.isApp ? app : web)(plan),
  },
  pairs: { plans: plansOf(SIZES, PAIR_KINDS, 5, halfLasting), make: pair },
};
