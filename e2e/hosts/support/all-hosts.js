/**
 * Whether to run the cases that repeat another with a further package manager or version. CI has
 * no time for them.
 */
export const ALL_HOSTS = Boolean(process.env.ALL_HOSTS);
