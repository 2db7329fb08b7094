const listed = (words: string): string[] => words.trim().split(/\s+/);

const TECHNOLOGY = `
  a2a activemq adk akka amqp android anthropic apache asgi aspnet aspnetcore aws azure bash bedrock boto cassandra
  celery claude clickhouse cohere cosmosdb couchbase couchdb cpp cql csv db2 deepseek django dns docker dotnet dubbo
  dynamodb ec2 ecs elasticsearch envoy erlang express fastapi fastify flask gcp gemini gin glob go golang google graphql
  grep groq grpc h2 hbase hibernate html http http2 https ios ipv4 ipv6 istio jaeger java javascript jdbc jetty jms js
  json jsonrpc jvm jwt k8s kafka kinesis kubernetes lambda langchain langfuse langgraph linux logfire mariadb mcp
  memcached microsoft mistral mongo mongodb mqtt mssql mysql nats neo4j nestjs netty nextjs nginx nodejs npm oauth oauth2
  okhttp ollama openai openinference opensearch opentelemetry opentracing oracle otel otlp pdf pg php postgres
  postgresql prisma protobuf psycopg psycopg2 pubsub pulsar py pydantic python quic rabbitmq rails redis rocketmq ruby
  rust s3 servicebus servlet smtp sns spoor spring sql sqlalchemy sqlite sqlite3 sqlserver sqs ssl swift tcp thrift tls
  tomcat traceloop udp undici unix urllib urllib3 valkey vercel vertex w3c webjs websocket wsgi xml xray zipkin`;

const SHORT_FORMS = `
  ack addr ai api app arch arg async attr auth cmd com config conn cpu ctx db dir distro doc env err exec faas func gc
  gen guid id idx info init io ip lang lc lib llm ls max meta millis mime min ms msg nano net ns num op org os param pid
  proto repo req res rpc sdk sec sku src stderr stdout svc sync tmp ttft ttl tx ui uid uri url util utc uuid v www x`;

const GRAMMAR = `
  a about after all an and any are as at be before by can each first for from has if in into is it last my new next no
  non not of off old on one only or other out over per post pre should the to too two up via was when with without`;

const WORDS = `
  abort accept access account acquire action active activity ad adapter add additional address admin agent aggregate
  alert allow amount analytics analyze annotation answer append application apply approve archive area argument array
  article ask asset assign assistant association attach attachment attempt attribute audit authenticate authentication
  author authorization authorize auto availability available backend background backoff backup bad baggage balance bank
  base basket batch begin bill binary bind birth block blob body book boot branch broker browser bucket buffer build
  bundle busy button byte cache calculate call callback caller campaign cancel capture card carrier cart catalog
  category cause chain change channel charge chat check checkout checkpoint child children choice chunk city class clean
  cleanup clear click client clock close cloud cluster code collect collection collector color column command comment
  commit company compile complete completion component compose compress compute condition configuration confirm
  confirmation conflict connect connection console consume consumer contact container content context control controller
  conversation convert cookie copy core correlation cost count counter country coupon create created creation credential
  credit cron currency current cursor custom customer dashboard data database datasource date day deadline debug
  decision decode decrypt default definition delay delete deliver delivery denied dependency deploy deployment depth
  dequeue description deserialize destination detail device direction directory disable disconnect discount disk
  dispatch dispatcher distance document domain done down download downstream draft driver drop duration edge edit effort
  element email embed emit empty enable encode encrypt end endpoint engine enqueue enrich entity entry environment
  ephemeral error escape establish estimate evaluate evaluation event evict exception exchange executable execute
  execution executor exist exit expire export expression extension external extract factory fail failure fallback fast
  fatal fault feature feed fetch field file filename filepath filter final find finish flag flavor flow flush folder
  follow follower form format forward found frame framework fraud frequency frontend full function gateway generate
  generation get graph group guard guardrail handle handler handshake hash head header health healthz heartbeat helper
  history hit home hook host hostname identity idle image import inbound incoming index inference ingest ingress egress
  input insert instance instruction instrument instrumentation integration interaction interceptor interface internal
  interval invalid inventory invocation invoice invoke issue item iteration job join key kind label language latency
  layer layout leader ledger legacy length level library like limit line lineno link list listen listener live load
  loader local locale location lock log logger login logout lookup loop machine mail main manager manifest map mark
  match media member memory menu merge message metadata method metric middleware migrate migration miss mobile mock mode
  model module monitor mount mutation name namespace native nearest network node note notification notify number object
  observation observe offer offset ok open operation option order origin original outbound outcome outgoing output owner
  pack package page parameter parent parse parser part partition password patch path pay payload payment peer penalty
  pending permission persist phase phone photo pick ping pipeline place plan planner platform plugin pod point policy
  poll pool port position prefetch prefix prepare presence preview previous price primary priority private probe
  procedure process processor produce producer product profile progress project promotion prompt property protocol
  provider proxy public publish publisher pull purchase push put quantity query question queue quota quote range rank
  rate ratio raw reactive read reader ready reason receipt receive receiver recipient recommend recommendation record
  redirect ref reference refresh refund region register registry reject relay release remote remove render replica reply
  report repository request require rerank reranker resend reservation reserve reset resolve resolver resource respond
  response restore result resume retrieval retrieve retriever retry return reuse review revision risk role rollback root
  route router routine row rule run runnable runner runtime sale sample sampler save scan schedule scheduler schema
  scheme scope score screen script search second security seed segment select send sender sequence serialize serve
  server service session set setup severity shard share ship shipment shop sign signal signature signup size skill skip
  sleep slot slow snapshot sock socket sort source span spawn split stack stacktrace stage start startup state statement
  static statistic status step stock stop storage store stream string subagent subject submit subscribe subscriber
  subscription success suggest summarize summary supplier support system table tag target task tax team telemetry
  temperature template tenant test text thread threshold throttle thumbnail ticket tier time timeline timeout timer
  timestamp title token tool top topic total trace tracer tracestate track transaction transcode transfer transform
  translate transport trigger turn type unique unit unknown unlock update upgrade upload upsert upstream usage use user
  username valid validate validation value variable variant vector vendor verify version video view visit volume wait
  wallet warehouse warm warn warning watch weather web webhook weight window work worker workflow workspace write writer
  zone`;

/** Words that programs are written in. None is a person's name, and none tells more of a system than its kind. */
const VOCABULARY = new Set([TECHNOLOGY, SHORT_FORMS, GRAMMAR, WORDS].flatMap(listed));

/** The stems that a word may have, were it a plural or a form of a verb. */
function stemsOf(word: string): string[] {
  const stem = /^(.{3,}?)(?:ing|ed|es)$/.exec(word)?.[1];
  const ofVerb = stem ? [stem, `${stem}e`, stem.replace(/(.)\1$/, '$1'), stem.replace(/i$/, 'y')] : [];
  return [word, word.replace(/(?<=..)s$/, ''), ...ofVerb];
}

const isKnownWord = (word: string): boolean =>
  /^v\d{1,2}$/i.test(word) || stemsOf(word.toLowerCase()).some((stem) => VOCABULARY.has(stem));

/** Splits camel case: `getHTTPStatus` has three words. */
export const camelWordsOf = (part: string): string[] => part.split(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/);

/** Whether a run of letters and digits is a word of the vocabulary, or some of them in camel case. */
export const isKnownPart = (part: string): boolean => isKnownWord(part) || camelWordsOf(part).every(isKnownWord);

const MAX_PARTS = 12;

/** Whether a name such as `order_items` or `cart.GetItems` has only words of the vocabulary. */
export function isKnownName(name: string): boolean {
  const parts = name.split(/[._-]/).filter(Boolean);
  return parts.length > 0 && parts.length <= MAX_PARTS && parts.every(isKnownPart);
}
