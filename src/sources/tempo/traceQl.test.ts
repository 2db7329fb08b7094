import { expect, test } from 'vitest';
import { toTraceQl } from './traceQl';

test.each([
  [{}, '{}'],
  [{ service: 'web', operation: 'GET /' }, '{ resource.service.name = "web" && name = "GET /" }'],
  [{ minDuration: '1.5s', maxDuration: '2d' }, '{ duration >= 1500ms && duration <= 172800s }'],
  [{ minDuration: '0.5us', maxDuration: '0' }, '{ duration >= 500ns }'],
  [{ tags: { error: 'true', 'span.kind': 'server' } }, '{ status = error && kind = server }'],
  [{ tags: { 'http.status_code': '500' } }, '{ (.http.status_code = "500" || .http.status_code = 500) }'],
  [{ tags: { hit: 'false' } }, '{ (.hit = "false" || .hit = false) }'],
  [{ tags: { zip: '007', big: '99999999999999999999' } }, '{ .zip = "007" && .big = "99999999999999999999" }'],
  [{ service: 'web', withErrors: true }, '{ resource.service.name = "web" } && { status = error }'],
])('%j is %s', (query, traceQl) => expect(toTraceQl(query)).toBe(traceQl));

test.each([
  [{ service: 'a" } || { true' }, String.raw`{ resource.service.name = "a\" } || { true" }`],
  [{ operation: 'C:\\temp\n' }, String.raw`{ name = "C:\\temp\n" }`],
  [{ tags: { 'a = 1 || .b"\\': '1 || true' } }, String.raw`{ ."a = 1 || .b\"\\" = "1 || true" }`],
  [{ tags: { 'span.kind': 'server || true' } }, '{ .span.kind = "server || true" }'],
  [{ tags: { n: '1\n' } }, String.raw`{ .n = "1\n" }`],
])('the text in %j stays text', (query, traceQl) => expect(toTraceQl(query)).toBe(traceQl));
