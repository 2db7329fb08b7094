import { expect, test } from 'vitest';
import { failureReason } from './failureReason';

const attributed = (values) => ({
  attributes: Object.entries(values).map(([key, value]) => ({ key, type: 'string', value })),
});
const reasonOf = (values, ...events) => failureReason({ ...attributed(values), events: events.map(attributed) });
const described = (message) => reasonOf({ 'otel.status_description': message });

const PYTHON = 'Traceback (most recent call last):\n  File "app.py", line 3, in run\n    alerts()\n    ^^^^^^^^\n';

test.for([
  ['Python', `${PYTHON}RuntimeError: down\n`, 'RuntimeError: down'],
  ['Python after a repr', `RuntimeError('down')${PYTHON}\n\nRuntimeError: down`, 'RuntimeError: down'],
  ['Python after other words', `Tool failed:\n${PYTHON}KeyError: 'id'`, "Tool failed: KeyError: 'id'"],
  ['Python without a message', `${PYTHON}asyncio.CancelledError`, 'asyncio.CancelledError'],
  ['Python, chained', `${PYTHON}KeyError: 1\n\nDuring handling, another:\n\n${PYTHON}OSError: full`, 'OSError: full'],
  ['Python, cut off', `Job failed ${PYTHON}`, 'Job failed'],
  ['Python, quoted', JSON.stringify(`${PYTHON}OSError: full`).slice(1, -1), 'OSError: full'],
  [
    'a Python group',
    '  + Exception Group Traceback (most recent call last):\n  |   File "a.py", line 1, in f\n  | ExceptionGroup: 1 error\n' +
      '  +-+------ 1 ------\n    | Traceback (most recent call last):\n    |   File "a.py", line 2, in g\n    | OSError: full\n    +------',
    'OSError: full',
  ],
  [
    'Java',
    'java.io.IOException: full\n\tat java.base/a.B.write(B.java:7)\nCaused by: x\n\t... 3 more',
    'java.io.IOException: full',
  ],
  ['Java on one line', 'IOException: full at a.B.write(B.java:7) at a.C.run(C.java:9)', 'IOException: full'],
  ['Node', 'TypeError: no id\n    at async Cart.add (/app/cart.js:4:9)\n    at next (x.js:1:1)', 'TypeError: no id'],
  ['Node, anonymous', 'Error: no id\n    at file:///app/cart.js:4:9', 'Error: no id'],
  ['Go', 'panic: nil map\n\ngoroutine 7 [running]:\nmain.add()\n\t/app/main.go:12 +0x1d', 'panic: nil map'],
  ['Go, wrapped', 'read cart: timeout\nmain.(*Cart).Read\n\t/app/cart.go:31\nmain.main', 'read cart: timeout'],
  [
    '.NET',
    'System.TimeoutException: Too slow.\r\n   at Shop.Cart.Add(String id) in C:\\Cart.cs:line 4',
    'System.TimeoutException: Too slow.',
  ],
  ['.NET on one line', 'Too slow.    at Shop.Cart.Add(String id)    at Shop.Main()', 'Too slow.'],
  ['Ruby', "no method\n\tfrom app.rb:3:in 'run'", 'no method'],
  ['PHP', 'No cart in /a.php:3\nStack trace:\n#0 {main}', 'No cart in /a.php:3'],
])('leaves out the frames of %s', ([, message, reason]) => expect(described(message)).toBe(reason));

test.for([
  'syntax error at or near "FROM"\nLINE 1: SELECT FROM',
  'Unexpected token\n  at line 3, column 4',
  'Refused at gateway (10.0.0.1:443)',
  'Expired at 12:30:01',
  'No file C:\\new\\table.txt',
  'goroutine 7 leaked',
])('keeps all of %s', (message) => expect(described(message)).toBe(message));

test('passes over a message that is only frames, and reads a stack where there is nothing else', () => {
  const exception = { event: 'exception', 'exception.message': 'down' };
  expect(reasonOf({ 'otel.status_description': PYTHON }, exception)).toBe('down');
  expect(reasonOf({}, { event: 'exception', 'exception.stacktrace': `${PYTHON}OSError: full` })).toBe('OSError: full');
});

test.for([
  ['rpc.grpc.status_code', 14],
  ['rpc.grpc.status_code', 1],
  ['rpc.response.status_code', 'UNAVAILABLE'],
  ['rpc.status_code', 'UNAVAILABLE'],
  ['rpc.connect_rpc.error_code', 'aborted'],
  ['rpc.jsonrpc.error_code', -32601],
  ['db.response.status_code', '40P01'],
  ['db.response.status_code', '208'],
  ['http.status_code', 503],
  ['http.response.status_code', 503],
])('%s=%s is a reason', ([key, value]) => expect(reasonOf({ [key]: value })).toBe(`${key}=${value}`));

test.for([
  ['rpc.response.status_code', 'OK'],
  ['rpc.grpc.status_code', 0],
  ['db.response.status_code', '00000'],
  ['http.response.status_code', 200],
  ['error.type', '_OTHER'],
  ['tool.output', 'Done'],
])('%s=%s is none', ([key, value]) => expect(reasonOf({ [key]: value })).toBe(''));

test('a tool that is only marked as failed gives its result', () => {
  expect(reasonOf({ 'tool.is_error': true, 'tool.output': 'Denied' })).toBe('Denied');
});
