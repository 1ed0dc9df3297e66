// The part of the Spark Connect protocol that Sluice speaks. A test checks it against Spark's own descriptors.
import protobuf from 'protobufjs/light';
import type { IType } from 'protobufjs/light';

/** Each field's number and type. `[]` marks a repeated one. */
type Fields = Record<string, [number, string]>;

const caller = (observed?: number, clientType = 4): Fields => ({
  session_id: [1, 'string'],
  user_context: [2, 'UserContext'],
  client_type: [clientType, 'string'],
  ...(observed && { client_observed_server_side_session_id: [observed, 'string'] }),
});

/** In the package `spark.connect`. */
export const MESSAGES: Record<string, Fields> = {
  UserContext: { user_id: [1, 'string'] },
  Plan: { root: [1, 'Relation'], command: [2, 'Command'] },
  Relation: { sql: [10, 'SQL'], local_relation: [11, 'LocalRelation'] },
  SQL: { query: [1, 'string'] },
  LocalRelation: { data: [1, 'bytes'], schema: [2, 'string'] },
  Command: { create_dataframe_view: [3, 'CreateDataFrameViewCommand'] },
  CreateDataFrameViewCommand: { input: [1, 'Relation'], name: [2, 'string'], replace: [4, 'bool'] },

  ExecutePlanRequest: {
    ...caller(8),
    plan: [3, 'Plan'],
    request_options: [5, 'ExecutePlanRequest.RequestOption[]'],
    operation_id: [6, 'string'],
  },
  'ExecutePlanRequest.RequestOption': { reattach_options: [1, 'ReattachOptions'] },
  ReattachOptions: { reattachable: [1, 'bool'] },
  ExecutePlanResponse: {
    arrow_batch: [2, 'ExecutePlanResponse.ArrowBatch'],
    response_id: [13, 'string'],
    result_complete: [14, 'ExecutePlanResponse.ResultComplete'],
    execution_progress: [18, 'ExecutePlanResponse.ExecutionProgress'],
  },
  'ExecutePlanResponse.ArrowBatch': { row_count: [1, 'int64'], data: [2, 'bytes'] },
  'ExecutePlanResponse.ResultComplete': {},
  'ExecutePlanResponse.ExecutionProgress': {
    stages: [1, 'ExecutePlanResponse.ExecutionProgress.StageInfo[]'],
  },
  'ExecutePlanResponse.ExecutionProgress.StageInfo': {
    num_tasks: [2, 'int64'],
    num_completed_tasks: [3, 'int64'],
    done: [5, 'bool'],
  },
  ReattachExecuteRequest: { ...caller(6), operation_id: [3, 'string'], last_response_id: [5, 'string'] },
  ReleaseExecuteRequest: {
    ...caller(7),
    operation_id: [3, 'string'],
    release_all: [5, 'ReleaseExecuteRequest.ReleaseAll'],
  },
  'ReleaseExecuteRequest.ReleaseAll': {},
  ReleaseExecuteResponse: {},
  InterruptRequest: { ...caller(7, 3), interrupt_type: [4, 'enum'], operation_id: [6, 'string'] },
  InterruptResponse: { interrupted_ids: [2, 'string[]'] },

  ConfigRequest: { ...caller(8), operation: [3, 'ConfigRequest.Operation'] },
  'ConfigRequest.Operation': { set: [1, 'ConfigRequest.Set'] },
  'ConfigRequest.Set': { pairs: [1, 'KeyValue[]'], silent: [2, 'bool'] },
  KeyValue: { key: [1, 'string'], value: [2, 'string'] },
  ConfigResponse: { server_side_session_id: [4, 'string'] },
  ReleaseSessionRequest: caller(undefined, 3),
  ReleaseSessionResponse: {},

  FetchErrorDetailsRequest: { ...caller(5), error_id: [3, 'string'] },
  FetchErrorDetailsResponse: { errors: [2, 'FetchErrorDetailsResponse.Error[]'] },
  'FetchErrorDetailsResponse.Error': { message: [2, 'string'] },
};

/** gRPC's own way to say more of a failure: google.rpc.Status, with an ErrorInfo among its details. */
const STATUS_MESSAGES: Record<string, Fields> = {
  Status: { details: [3, 'Any[]'] },
  Any: { type_url: [1, 'string'], value: [2, 'bytes'] },
  ErrorInfo: { metadata: [3, 'KeyValue[]'] },
};

export const INTERRUPT_TYPE_OPERATION_ID = 3;

export const SERVICE = 'spark.connect.SparkConnectService';

/** Each method's request and response. */
export const METHODS = {
  ExecutePlan: ['ExecutePlanRequest', 'ExecutePlanResponse'],
  ReattachExecute: ['ReattachExecuteRequest', 'ExecutePlanResponse'],
  ReleaseExecute: ['ReleaseExecuteRequest', 'ReleaseExecuteResponse'],
  Interrupt: ['InterruptRequest', 'InterruptResponse'],
  Config: ['ConfigRequest', 'ConfigResponse'],
  ReleaseSession: ['ReleaseSessionRequest', 'ReleaseSessionResponse'],
  FetchErrorDetails: ['FetchErrorDetailsRequest', 'FetchErrorDetailsResponse'],
} as const;

export interface Stage {
  num_tasks?: number;
  num_completed_tasks?: number;
  done?: boolean;
}

export interface ExecuteResponse {
  arrow_batch?: { row_count?: number; data: Uint8Array };
  response_id?: string;
  result_complete?: object;
  execution_progress?: { stages: Stage[] };
}

/** The responses of the unary methods. */
export interface Replies {
  ReleaseExecute: object;
  Interrupt: { interrupted_ids: string[] };
  Config: { server_side_session_id?: string };
  ReleaseSession: object;
  FetchErrorDetails: { errors: { message?: string }[] };
}

const flat = (name: string): string => name.replaceAll('.', '_');

function declare(fields: Fields): IType {
  const declared = Object.entries(fields).map(([name, [id, type]]) => {
    const item = flat(type.replace('[]', '').replace(/^enum$/, 'int32'));
    return [name, { id, type: item, ...(type.endsWith('[]') && { rule: 'repeated' }) }];
  });
  return { fields: Object.fromEntries(declared) };
}

const root = protobuf.Root.fromJSON({
  nested: Object.fromEntries(
    Object.entries({ ...MESSAGES, ...STATUS_MESSAGES }).map(([name, fields]) => [
      flat(name),
      declare(fields),
    ]),
  ),
});

export function encode(message: string, value: object): Buffer {
  const bytes = root.lookupType(message).encode(value).finish();
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function decode<T>(message: string, bytes: Uint8Array): T {
  const type = root.lookupType(message);
  return type.toObject(type.decode(bytes), { longs: Number, arrays: true }) as T;
}

/** What Spark notes beside a failure, such as `errorClass`. Null if the failure did not come from Spark. */
export function decodeErrorInfo(status: Uint8Array): Record<string, string | undefined> | null {
  const { details } = decode<{ details: { type_url?: string; value: Uint8Array }[] }>('Status', status);
  const info = details.find((detail) => detail.type_url?.endsWith('/google.rpc.ErrorInfo'));
  if (!info) return null;
  const { metadata } = decode<{ metadata: { key: string; value?: string }[] }>('ErrorInfo', info.value);
  return Object.fromEntries(metadata.map(({ key, value }) => [key, value]));
}
