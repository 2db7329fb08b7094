/** The service that a call went to. */
export const PEER_KEYS = ['server.service.name', 'service.peer.name', 'peer.service'];

/**
 * The names that OpenTelemetry's semantic conventions have given one attribute, the newest first. Keys that were split,
 * or whose values changed in kind, are left out.
 */
const SPELLINGS: readonly (readonly string[])[] = [
  PEER_KEYS,
  ['http.request.method', 'http.method'],
  ['http.response.status_code', 'http.status_code'],
  ['url.full', 'http.url'],
  ['url.scheme', 'http.scheme'],
  ['user_agent.original', 'http.user_agent'],
  ['client.address', 'http.client_ip'],
  ['network.peer.address', 'net.sock.peer.addr', 'net.peer.ip'],
  ['network.peer.port', 'net.sock.peer.port'],
  ['network.protocol.name', 'net.protocol.name'],
  ['network.protocol.version', 'net.protocol.version'],
  ['db.system.name', 'db.system'],
  ['db.namespace', 'db.name'],
  ['db.query.text', 'db.statement'],
  ['db.operation.name', 'db.operation'],
  ['db.collection.name', 'db.sql.table', 'db.mongodb.collection', 'db.cassandra.table', 'db.cosmosdb.container'],
  ['db.response.status_code', 'db.cosmosdb.status_code'],
  ['rpc.system.name', 'rpc.system'],
  ['rpc.status_code', 'rpc.response.status_code'],
  ['messaging.system.name', 'messaging.system'],
  ['messaging.destination.name', 'messaging.destination'],
  ['messaging.operation.type', 'messaging.operation'],
  ['messaging.consumer.group.name', 'messaging.kafka.consumer.group'],
  ['code.file.path', 'code.filepath'],
  ['code.line.number', 'code.lineno'],
  ['deployment.environment.name', 'deployment.environment'],
  ['otel.scope.name', 'otel.library.name'],
  ['otel.scope.version', 'otel.library.version'],
  ['gen_ai.provider.name', 'gen_ai.system'],
  ['gen_ai.usage.input_tokens', 'gen_ai.usage.prompt_tokens'],
  ['gen_ai.usage.output_tokens', 'gen_ai.usage.completion_tokens'],
  ['gen_ai.usage.cache_write.input_tokens', 'gen_ai.usage.cache_creation.input_tokens'],
];

const BY_KEY = new Map(SPELLINGS.flatMap((keys) => keys.map((key) => [key, keys] as const)));

/** Every name of the attribute that `key` names, the newest first. */
export const spellingsOf = (key: string): readonly string[] => BY_KEY.get(key) ?? [key];

export const currentKey = (key: string): string => BY_KEY.get(key)?.[0] ?? key;
