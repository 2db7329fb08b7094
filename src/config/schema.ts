import * as z from 'zod/mini';
import { STORE_TYPES } from '../sources/kinds';
import { isSafeUrl } from '../trace/safeUrl';

// prettier-ignore
export const LOOKBACKS = [
  '5m', '15m', '30m', '1h', '2h', '3h', '6h', '12h', '24h', '2d', '3d', '5d', '7d', '2w', '3w', '4w',
] as const;

const LINK_TYPES = ['tags', 'attributes', 'process', 'resource', 'logs', 'events', 'traces'] as const;

export type LinkType = (typeof LINK_TYPES)[number];

/** What a JS config may give in place of a template string. */
export interface TemplateFunction {
  parameters: string[];
  template: (values: Record<string, string | number | boolean>) => unknown;
}

type Predicate = (value: unknown) => unknown;

const UNSAFE_URL = 'must be an http, https, mailto or relative URL';
const NOT_ACTED_ON = 'Accepted, but not acted on.';

function about<Schema extends z.ZodMiniType>(description: string, schema: Schema): Schema {
  z.globalRegistry.add(schema, { description });
  return schema;
}

const setting = <Schema extends z.ZodMiniType>(
  description: string,
  schema: Schema,
  fallback: z.core.util.NoUndefined<z.output<Schema>>,
) => about(description, z._default(schema, fallback));

const optional = <Schema extends z.ZodMiniType>(description: string, schema: Schema) =>
  about(description, z.optional(schema));

const flag = (description: string, fallback: boolean) => setting(description, z.boolean(), fallback);

/** An object whose keys all have defaults or are optional, so that it merges with its defaults. */
const section = <Shape extends z.core.$ZodShape>(description: string, shape: Shape) =>
  about(description, z.prefault(z.object(shape), {} as z.input<z.ZodMiniObject<Shape>>));

const text = z.string();
const count = z.int().check(z.gte(1, 'must be at least 1'));
const amount = z.number().check(z.gte(0, 'must not be negative'));
const url = z.string().check(z.refine(isSafeUrl, UNSAFE_URL));

function isStoreUrl(address: string): boolean {
  try {
    const { protocol, username, password, search, hash } = new URL(address, 'http://page/');
    return /^https?:$/.test(protocol) && !(username || password || search || hash);
  } catch {
    return false;
  }
}

const storeUrl = z
  .string()
  .check(z.refine(isStoreUrl, 'must be an http, https or relative URL, with no password or query'));
const period = z.string().check(z.regex(/^\d+[smhdw]$/, 'must be a number and a unit (s, m, h, d or w), such as "2d"'));

const callable = z.custom<Predicate>((value) => typeof value === 'function');
const regExp = z.custom<RegExp>((value) => value instanceof RegExp);

const templateFunction = z.custom<TemplateFunction>((value) => {
  const { parameters, template } = Object(value) as Partial<TemplateFunction>;
  return typeof template === 'function' && z.array(text).safeParse(parameters).success;
});

/** Only a literal scheme can be judged before the values are in. The finished URL is checked again. */
function hasSafeScheme(template: string): boolean {
  const scheme = /^[^:/?#]*:/.exec(template);
  return !scheme || isSafeUrl(`${scheme[0]}//host`);
}

const template = (string: z.ZodMiniString<string>) =>
  z.union([string, templateFunction], 'must be a string, or {parameters, template} in a JS config');

const matcher = <One extends z.ZodMiniType, Member extends z.ZodMiniType>(one: One, member: Member, error: string) =>
  z.union([one, z.array(member), z.null(), regExp, callable], error);

const MATCHER_ERROR = 'must be a string or a list (put a number or boolean in a list)';
const linkType = z.enum(LINK_TYPES);
const scalar = z.union([text, z.number(), z.boolean(), z.null()]);

const linkPattern = z.object({
  type: optional(
    'Where the link appears. Everywhere if left out.',
    matcher(linkType, linkType, `must be one of ${LINK_TYPES.join(', ')}, or a list of them`),
  ),
  key: optional('The attribute keys to match. All if left out.', matcher(text, scalar, MATCHER_ERROR)),
  value: optional('The attribute values to match. All if left out.', matcher(text, scalar, MATCHER_ERROR)),
  url: about('The address, with #{name} for values.', template(text.check(z.refine(hasSafeScheme, UNSAFE_URL)))),
  text: about('The tooltip or menu label, with #{name} for values.', template(z.string())),
});

const menuItem = {
  label: about('The text shown.', z.string()),
  url: optional('Without it, the label is plain text.', url),
  anchorTarget: setting('Where the link opens.', text, '_blank'),
};

const menuEntry = z.object({ ...menuItem, items: optional('Makes this entry a group.', z.array(z.object(menuItem))) });

const price = z.object({
  input: about('Input tokens that were not cached.', amount.clone()),
  output: about('Output tokens.', amount.clone()),
  cacheRead: optional('Tokens read from the cache.', amount),
  cacheWrite: optional('Tokens written to the cache.', amount),
});

const emptyState = z.partial(
  z.object({
    mainTitle: text,
    subTitle: text,
    description: text,
    info: text,
    button: z.partial(z.object({ text, onClick: z.custom<() => void>((value) => typeof value === 'function') })),
    alert: z.partial(z.object({ message: text, type: z.enum(['success', 'info', 'warning', 'error']) })),
  }),
);

export const configSchema = z.object({
  archiveEnabled: flag('Offer to archive a trace, if the server has archive storage.', true),
  criticalPathEnabled: flag('Draw the critical path.', true),
  dependencies: section('The service dependency page.', {
    menuEnabled: flag('Show its tab.', true),
    dagMaxNumServices: setting('The most edges for which the layered layout is offered.', amount, 500),
  }),
  deepDependencies: section('The deep dependency page.', { menuEnabled: flag('Show its tab.', false) }),
  disableFileUploadControl: flag('Hide the file input.', false),
  disableJsonView: flag('Hide the links to raw JSON.', false),
  forbidNewPage: flag("Keep the app's own links in the same tab.", false),
  genai: section('LLM and agent traces.', {
    prices: setting('USD per million tokens, by model name.', z.record(text, price), {}),
  }),
  linkPatterns: setting('Links made from traces and attributes.', z.array(linkPattern), []),
  menu: setting('Links and groups of links in the top bar.', z.array(menuEntry), []),
  monitor: section('The monitor page.', {
    menuEnabled: flag('Show its tab, where the server does not say whether it has a metrics store.', true),
    docsLink: setting('Its help link.', url, 'https://www.jaegertracing.io/docs/latest/spm/'),
    emptyState: optional('What it says when the server has no metrics.', emptyState),
  }),
  scripts: setting(
    'Scripts to run at start-up. Only the type "inline" is run.',
    z.array(z.object({ type: text, text: z._default(text, '') })),
    [],
  ),
  search: section('The search form.', {
    defaultLookback: setting('The period first selected.', z.enum(LOOKBACKS), '1h'),
    maxLookback: setting('The longest period offered.', z.object({ label: text, value: period }), {
      label: '2 days',
      value: '2d',
    }),
    maxLimit: setting('The most results that can be asked for.', count, 1500),
    adjustEndTime: optional('Moves the end of the period back by this much, such as "1m".', period),
  }),
  store: section('Where the traces are. Under spoor serve, its flags say that instead.', {
    type: setting('The API that it speaks.', z.enum(STORE_TYPES), 'jaeger'),
    url: setting('The address that its api/ is below, from the folder of index.html.', storeUrl, '.'),
  }),
  themes: section('Light and dark.', { enabled: flag('Offer the theme switch. False forces light.', true) }),
  topTagPrefixes: setting('Span attributes with these prefixes come first, in this order.', z.array(text), []),
  traceDiff: section('The comparison page.', { helpLink: optional('Its help link.', url) }),
  traceIdDisplayLength: setting('The length of shortened trace IDs.', count, 7),
  traceTimeline: section('The timeline.', {
    enableSidePanel: flag('Offer the side panel for span details.', true),
    defaultDetailPanelMode: setting(
      'Where span details open until the user chooses.',
      z.enum(['inline', 'sidepanel']),
      'sidepanel',
    ),
    spanPillsEnabled: flag('Show attribute badges on rows.', true),
  }),
  useOpenTelemetryTerms: flag('Say Attributes, Resource and Events instead of Tags, Process and Logs.', true),

  pathAgnosticDecorations: setting(NOT_ACTED_ON, z.array(z.unknown()), []),
  qualityMetrics: section(NOT_ACTED_ON, {
    menuEnabled: z._default(z.boolean(), false),
    menuLabel: z._default(text, 'Trace Quality'),
    apiEndpoint: z._default(text, '/api/quality-metrics'),
  }),
  traceGraph: section(NOT_ACTED_ON, { layoutManagerMemory: z.optional(z.number()) }),
  tracing: section(NOT_ACTED_ON, {
    enabled: z._default(z.boolean(), false),
    serviceName: z._default(text, 'jaeger-ui'),
    sampleRatio: z._default(z.number(), 1),
    sessionInactivityMinutes: z._default(z.number(), 30),
  }),
  tracking: section(NOT_ACTED_ON, {
    gaID: z._default(z.nullable(text), null),
    trackErrors: z._default(z.boolean(), true),
    customWebAnalytics: z._default(z.union([z.null(), callable], 'must be null, or a function in a JS config'), null),
  }),

  backendCapabilities: optional('Ignored: capabilities always come from the server.', z.unknown()),
  dependenciesMenuEnabled: optional('Deprecated name of dependencies.menuEnabled.', z.boolean()),
  gaTrackingID: optional('Deprecated name of tracking.gaID.', z.nullable(text)),
});
