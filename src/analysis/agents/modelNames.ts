const RELEASE_DATE = /[-@](?:\d{4}-\d\d-\d\d|\d{8})$/;

export const withoutVendor = (model: string): string => model.slice(model.lastIndexOf('/') + 1);

/** `heron-large` for `vendor/heron-large-2026-01-31`. */
export const shortModelName = (model: string): string => withoutVendor(model).replace(RELEASE_DATE, '');
