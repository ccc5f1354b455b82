// The parts of Next.js's config that are read or changed here.

export interface NextConfig {
  outputFileTracingRoot?: string | undefined;
  turbopack?: { root?: string | undefined; rules?: Record<string, TurbopackRules> } | undefined;
  webpack?: ((config: WebpackConfig, context: unknown) => unknown) | null | undefined;
  watchOptions?: { pollIntervalMs?: number | undefined } | undefined;
  compiler?: { runAfterProductionCompile?: AfterCompile | undefined } | undefined;
}

export type AfterCompile = (build: { distDir: string }) => Promise<void>;

export type TurbopackRules = TurbopackRule | TurbopackRule[];

export interface TurbopackRule {
  loaders?: unknown[];
  as?: string;
  condition?: unknown;
}

export interface WebpackConfig {
  module: { rules: unknown[] };
}
