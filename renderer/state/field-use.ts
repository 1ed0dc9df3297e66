import type { StoreApi } from 'zustand';
import type { LogId, LogStatus } from '../../core/api/engine';
import type { FieldSurvey, FieldUse, Row } from '../../core/api/queries';
import type { Ability } from '../../core/api/spark';
import { surveyOf } from '../../core/fields/survey';
import { engine } from '../connection';
import type { Picks } from './default-fields';
import { pickColumns, pickFacets } from './first-sight';
import type { Pacer } from './pacer';

/** What is known of how a log uses its fields. */
export interface FieldUseState extends Picks {
  /** Of the first rows that were shown, so it is there as soon as they are. */
  glance: FieldSurvey | null;
  /** Of the whole log. It waits for the panels. */
  survey: FieldSurvey | null;
}

export const NO_FIELD_USE: FieldUseState = {
  glance: null,
  survey: null,
  awaitsSurvey: true,
  pickedColumns: [],
  pickedFacets: [],
};

export const usageOf = ({ survey, glance }: FieldUseState, field: string): FieldUse | undefined =>
  (survey ?? glance)?.fields.find(({ name }) => name === field);

interface Watched extends FieldUseState {
  status: LogStatus | null;
  revision: number;
  fields: string[];
  sampleRows: Row[];
}

/** The part of an `OpenLog` that is needed here. */
interface WatchedLog {
  id: LogId;
  closed: boolean;
  state: Watched;
  store: Pick<StoreApi<Watched>, 'subscribe'>;
  pacer: Pacer;
  can(ability: Ability): boolean;
  set(change: Partial<FieldUseState>): void;
  until(test: (state: Watched) => boolean): Promise<void>;
}

/** A log that is followed is surveyed again when it has grown by this much. */
const GROWTH = 1.1;

async function keepSurveying(log: WatchedLog): Promise<void> {
  await log.until(({ revision }) => revision > 0);
  while (log.can('survey')) {
    await log.pacer.idle();
    if (log.closed) return;
    const { fields, status, pickedFacets } = log.state;
    const survey = await engine.survey(log.id);
    log.set({
      survey,
      awaitsSurvey: false,
      pickedFacets: pickedFacets.length > 0 ? pickedFacets : pickFacets(survey, log.state.fields),
    });
    const isOutdated = (now: Watched): boolean =>
      now.status?.phase !== status?.phase ||
      (now.status?.phase !== 'reading' &&
        (now.fields !== fields || (now.status?.rows ?? 0) > survey.rows * GROWTH));
    await log.until(isOutdated);
  }
}

export function watchFieldUse(log: WatchedLog): void {
  // In the same step as the rows are stored, so that they are never drawn under other columns.
  log.store.subscribe(({ sampleRows, glance, fields }) => {
    if (glance || sampleRows.length === 0) return;
    const first = surveyOf(sampleRows, Infinity);
    log.set({ glance: first, pickedColumns: pickColumns(first, fields, sampleRows) });
  });
  // The counts are an aid, and the panels report whatever keeps the engine from answering.
  void keepSurveying(log)
    .catch(() => {})
    .then(() => log.closed || log.set({ awaitsSurvey: false }));
}
