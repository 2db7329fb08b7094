import { onTestFinished } from 'vitest';
import { makeFolder } from '../../testing/servers';
import { startReceiver } from '../receiver';
import { post, traceIdOf } from './requests';

export function scratchFolder(files?) {
  const folder = makeFolder(files);
  onTestFinished(folder.remove);
  return folder.path;
}

/** A receiver in this process, on free loopback ports, which closes with the test. */
export async function start(options = {}, paths = []) {
  const reports = [];
  const defaults = { host: '127.0.0.1', otlpHttpPort: 0, otlpGrpcPort: 0, maxMemory: 64, maxBody: 1 };
  const { api, close } = await startReceiver(paths, { ...defaults, ...options }, (line) => reports.push(line));
  onTestFinished(close);
  const get = async (path) => (await api.fetch(new Request(`http://localhost/api/${path}`))).json();
  const { http, grpc } = await get('receiver');
  /** In Jaeger's classic form. The trace is given by its ID or its number. */
  const spansOf = async (trace) =>
    (await get(`traces/${typeof trace === 'number' ? traceIdOf(trace) : trace}`)).data?.[0].spans ?? [];
  const messageOf = ({ fields }) => fields.find(({ key }) => key === 'message').value;
  return {
    ...{ http, grpc, api, get, close, reports, spansOf },
    send: (body, headers?) => post(`${http}/v1/traces`, body, headers),
    sendLogs: (body, headers?) => post(`${http}/v1/logs`, body, headers),
    /** Those of each span's logs. */
    messagesOf: async (trace) => (await spansOf(trace)).map(({ logs }) => logs.map(messageOf)),
  };
}
