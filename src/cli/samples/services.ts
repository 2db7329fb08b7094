import type { Random } from './random';
import type { Attributes } from './recorder';

const RUNTIMES = {
  nodejs: { name: 'nodejs', version: '22.11.0', sdk: '2.0.1' },
  go: { name: 'go', version: 'go1.24.3', sdk: '1.36.0' },
  java: { name: 'OpenJDK Runtime Environment', version: '21.0.7', sdk: '1.50.0' },
  python: { name: 'cpython', version: '3.12.10', sdk: '1.33.1' },
};

export const SERVICES = {
  storefront: { language: 'nodejs', version: '5.12.0', replicaSet: '7d9c5b6f4' },
  catalog: { language: 'go', version: '1.31.2', replicaSet: '58b7f9c4d' },
  cart: { language: 'go', version: '1.9.0', replicaSet: '6c4d8f7b9' },
  checkout: { language: 'java', version: '3.4.1', replicaSet: '84f6b9d5c' },
  inventory: { language: 'java', version: '2.7.3', replicaSet: '5f9d7c8b6' },
  payment: { language: 'nodejs', version: '4.0.6', replicaSet: '79b5d6c8f' },
  shipping: { language: 'python', version: '0.18.4', replicaSet: '66d8b4f97' },
  notifier: { language: 'python', version: '1.2.0', replicaSet: '9b6f5d47c' },
  assistant: { language: 'python', version: '0.6.2', replicaSet: '7c5d9f8b4' },
} as const;

export type Service = keyof typeof SERVICES;

/** What the incident begins with. */
const BAD_RELEASE = { ...SERVICES.inventory, version: '2.8.0', replicaSet: '6b8c5d9f7' };

const PODS = [
  { suffix: 'x2k8q', zone: 'eu-west-1a' },
  { suffix: 'm7vtz', zone: 'eu-west-1b' },
  { suffix: 'r4hpn', zone: 'eu-west-1c' },
];

/** The resource of one of the service's pods. */
export function pickResource(service: Service, random: Random, inIncident: boolean): Attributes {
  const { language, version, replicaSet } = inIncident && service === 'inventory' ? BAD_RELEASE : SERVICES[service];
  const { suffix, zone } = random.pick(PODS);
  return {
    'service.namespace': 'shop',
    'service.version': version,
    'deployment.environment.name': 'production',
    'cloud.availability_zone': zone,
    'k8s.pod.name': `${service}-${replicaSet}-${suffix}`,
    'process.runtime.name': RUNTIMES[language].name,
    'process.runtime.version': RUNTIMES[language].version,
    'telemetry.sdk.name': 'opentelemetry',
    'telemetry.sdk.language': language,
    'telemetry.sdk.version': RUNTIMES[language].sdk,
    'spoor.sample': true,
  };
}
