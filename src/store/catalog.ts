import { api, queryJob } from './api';
import { baseUrl } from './environment';

/** The server's services and their operations, sorted by name. */
export const { useServicesQuery, useOperationsQuery } = api.injectEndpoints({
  endpoints: (build) => ({
    services: build.query<string[], void>({
      queryFn: (_, { signal }) => queryJob('listServices', { baseUrl }, { signal }),
    }),
    operations: build.query<string[], string>({
      queryFn: (service, { signal }) => queryJob('listOperations', { baseUrl, service }, { signal }),
    }),
  }),
});
