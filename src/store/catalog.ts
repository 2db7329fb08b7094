import { api, queryJob } from './api';

/** The server's services and their operations, sorted by name. */
export const { useServicesQuery, useOperationsQuery } = api.injectEndpoints({
  endpoints: (build) => ({
    services: build.query<string[], void>({
      queryFn: (_, { signal }) => queryJob('listServices', null, { signal }),
    }),
    operations: build.query<string[], string>({
      queryFn: (service, { signal }) => queryJob('listOperations', service, { signal }),
    }),
  }),
});
