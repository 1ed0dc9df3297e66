import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { FileDescriptorProto } from 'protobufjs/ext/descriptor';
import { expect, test } from 'vitest';
import { INTERRUPT_TYPE_OPERATION_ID, MESSAGES, METHODS, SERVICE } from '../../spark/client/protocol';
import { installSpark } from './install.mjs';

// Each generated module holds its descriptor as one literal, which can be had without Python's protobuf.
const EXTRACT = `
import ast, glob, sys
for path in glob.glob(sys.argv[1] + '/*_pb2.py'):
    for node in ast.walk(ast.parse(open(path).read())):
        if isinstance(node, ast.Call) and getattr(node.func, 'attr', '') == 'AddSerializedFile':
            print(node.args[0].value.hex())
`;

const folder = join(installSpark(), 'sql', 'connect', 'proto');
const files = execFileSync('python3', ['-c', EXTRACT, folder], { encoding: 'utf8' })
  .trim()
  .split('\n')
  .map((hex) =>
    FileDescriptorProto.toObject(FileDescriptorProto.decode(Buffer.from(hex, 'hex')), {
      arrays: true,
      enums: String,
    }),
  );

const named = (messages, prefix = '') =>
  messages.flatMap((message) => [
    [prefix + message.name, message],
    ...named(message.nestedType, `${prefix}${message.name}.`),
  ]);
const sparks = new Map(named(files.flatMap((file) => file.messageType)));
const short = (name) => name.replace('.spark.connect.', '');

function declarationOf({ number, type, typeName, label }) {
  const item = type === 'TYPE_MESSAGE' ? short(typeName) : type.replace('TYPE_', '').toLowerCase();
  return [number, label === 'LABEL_REPEATED' ? `${item}[]` : item];
}

test("every declared field has the number and type that Spark's descriptors give it", () => {
  const theirs = Object.keys(MESSAGES).map((name) => [
    name,
    sparks.has(name) &&
      Object.fromEntries(sparks.get(name).field.map((field) => [field.name, declarationOf(field)])),
  ]);
  expect(Object.fromEntries(theirs)).toMatchObject(MESSAGES);
  expect(sparks.get('InterruptRequest').enumType[0].value).toContainEqual({
    name: 'INTERRUPT_TYPE_OPERATION_ID',
    number: INTERRUPT_TYPE_OPERATION_ID,
  });
});

test("every declared method takes and gives what Spark's service does", () => {
  const file = files.find(({ service }) => service.length > 0);
  const [{ name, method }] = file.service;
  expect(`${file.package}.${name}`).toBe(SERVICE);
  const theirs = method.map((each) => [each.name, [short(each.inputType), short(each.outputType)]]);
  expect(Object.fromEntries(theirs)).toMatchObject(METHODS);
});
