import { checkHostVersion, type HostRange } from "@adtproto/project/internal";

const VITE: HostRange = { name: "Vite", lowest: "6.0.0", below: "9.0.0" };

/**
 * `reported` is what Vite tells its plugins, which it does from version 7. Vite is imported only
 * without that, since a framework may run a copy that this package cannot reach.
 * @throws DiagnosticError if the version is not supported.
 */
export async function checkViteVersion(reported: string | undefined): Promise<void> {
  checkHostVersion(VITE, reported ?? (await import("vite")).version);
}

/**
 * Catches a tool such as Vitest 2 that runs its own Vite 5, while a newer one is installed.
 * @throws DiagnosticError if the resolved config lacks what Vite 6 added.
 */
export function checkEnvironmentApi(config: { environments?: object }): void {
  if (config.environments === undefined) checkHostVersion(VITE, undefined);
}
